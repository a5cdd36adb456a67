// The charts of a solution's prices.
import type { TopLevelSpec } from 'vega-lite';
import { type Rational, toNumber } from '../../model/rational.js';
import { byRevenue, type ItemSales, type ShownSolution } from '../analysis/solution.js';
import { decimalOf, formatMoney, type MoneyStyle } from '../money.js';
import { counted, formatNumber } from '../words.js';
import { type Figure, HEIGHT, type Panel, tooltipOf } from './figure.js';

/** Up to this many items get a bar each. More are summarised. */
export const MAX_BARS = 30;
/** A summary shows this many of the items with the most revenue. */
const TOP_ITEMS = 12;
/** A highway of up to this many segments is drawn whole, in the order of its segments. */
const MAX_SEGMENTS = 2000;
/** Prices are counted in at most this many bands, and the lowest band takes all that lie below. */
const MAX_BANDS = 14;
/** The bands of each power of ten begin at these multiples of it. */
const BAND_STARTS = [1, 2, 5];
/** The height that a horizontal bar takes up, in pixels. */
const BAR_HEIGHT = 22;
/** The number at the end of a bar, which keeps a short bar readable beside a long one. */
const LABEL = { type: 'text', align: 'left', dx: 7 } as const;
/** Leaves room for the number at the end of the longest bar, in pixels. */
const PADDING = { left: 5, top: 5, bottom: 5, right: 30 };

export const BLUE = '#0077bb';
export const ORANGE = '#ee7733';

export function moneyTitle(what: string, { currency }: MoneyStyle): string {
  return currency ? `${what} (${currency.symbol})` : what;
}

export function isDrawnAsHighway({ instance: { contiguous, items, network } }: ShownSolution): boolean {
  return contiguous && !network && items.length > 2 && items.length <= MAX_SEGMENTS;
}

export function pricesFigure(solution: ShownSolution, sales: readonly ItemSales[]): Figure {
  const isHighway = isDrawnAsHighway(solution);
  if (!isHighway && sales.length > MAX_BARS)
    return {
      id: 'prices',
      title: 'Revenue and prices',
      caption: "An item's revenue is its price times the units sold. The price bands widen as prices rise.",
      panels: [revenuePanel(sales, solution.money), bandsPanel(sales, solution.money)],
    };
  return {
    id: 'prices',
    title: isHighway ? 'Prices along the highway' : 'Prices by item',
    caption: barsCaption(solution),
    panels: [pricesPanel(solution, sales, isHighway)],
  };
}

export function barsCaption({ instance, result }: ShownSolution): string {
  const sentences = [
    `${instance.network ? 'A link' : 'An item'} without a bar is free.`,
    result.current && "A diamond is today's price.",
    instance.costs && "A black mark is the item's cost, and an orange bar is a loss leader.",
  ];
  return sentences.filter(Boolean).join(' ');
}

/** The data of one item's bar. The amounts place the marks, and the texts are shown. */
export interface PriceBar {
  readonly item: string;
  readonly amount: number;
  readonly todayAmount: number;
  readonly costAmount: number;
  readonly labelAt: number;
  readonly label: string;
  readonly price?: string;
  readonly today?: string;
  readonly cost?: string;
}

export function barsOf({ instance, money }: ShownSolution, sales: readonly ItemSales[]): PriceBar[] {
  const { costs, valueScale } = instance;
  const shown = (amount?: Rational): string | undefined => amount && formatMoney(amount, money);
  return sales.map(({ item, price, today }, i) => {
    const amounts = {
      amount: toNumber(price),
      todayAmount: today ? toNumber(today.price) : 0,
      costAmount: (costs?.[i] ?? 0) / valueScale,
    };
    return {
      item,
      ...amounts,
      labelAt: Math.max(...Object.values(amounts)),
      // A bare number beside the mark for today's price or the cost would be read as that amount.
      label: `${today ? 'new ' : costs ? 'price ' : ''}${shown(price)}`,
      price: shown(price),
      today: shown(today?.price),
      cost: shown(costs && decimalOf(amounts.costAmount)),
    };
  });
}

export function barTooltip({ instance, result }: ShownSolution): object[] {
  return tooltipOf(
    'item',
    'price',
    ...(result.current ? ['today'] : []),
    ...(instance.costs ? ['cost'] : []),
  );
}

/**
 * The bars, with the marks for costs and today's prices.
 * @param at the encoding that places an amount
 * @param shape what the bars need if their other axis has no bands
 */
export function barLayers(
  { instance, result }: ShownSolution,
  at: (field: string) => object,
  isLabelled: boolean,
  shape?: { orient: 'horizontal'; size: number },
): object[] {
  const color = { condition: { test: 'datum.amount < datum.costAmount', value: ORANGE }, value: BLUE };
  const tick = {
    type: 'tick',
    color: 'black',
    thickness: 2,
    ...(shape && { orient: 'vertical', size: shape.size }),
  };
  const diamond = { type: 'point', shape: 'diamond', fill: 'white', stroke: 'black', opacity: 1, size: 60 };
  return [
    { mark: { type: 'bar', ...shape }, encoding: { ...at('amount'), color } },
    instance.costs && { mark: tick, encoding: at('costAmount') },
    result.current && { mark: diamond, encoding: at('todayAmount') },
    isLabelled && { mark: LABEL, encoding: { ...at('labelAt'), text: { field: 'label' } } },
  ].flatMap((layer) => layer || []);
}

function pricesPanel(solution: ShownSolution, sales: readonly ItemSales[], isHighway: boolean): Panel {
  const { money } = solution;
  const bars = barsOf(solution, sales);
  const values = isHighway ? bars : bars.toSorted((a, b) => b.amount - a.amount);
  const [along, across] = isHighway ? (['x', 'y'] as const) : (['y', 'x'] as const);
  const at = (field: string): object => ({
    [across]: { field, type: 'quantitative', title: moneyTitle('price', money), axis: { tickCount: 6 } },
  });
  const spec = {
    data: { values },
    height: isHighway ? HEIGHT : BAR_HEIGHT * values.length,
    padding: PADDING,
    encoding: {
      [along]: {
        field: 'item',
        type: 'nominal',
        sort: null,
        title: isHighway ? 'segment' : null,
        axis: {
          labelOverlap: values.length > MAX_BARS,
          ticks: false,
          labelLimit: 140,
          ...(isHighway && { labelAngle: -90 }),
        },
      },
      tooltip: barTooltip(solution),
    },
    layer: barLayers(solution, at, !isHighway),
  } as TopLevelSpec;
  return { name: counted(sales.length, isHighway ? 'segment' : 'item'), spec };
}

function labelledBars(
  values: readonly { name: string; amount: number; label: string }[],
  title: string,
): TopLevelSpec {
  return {
    data: { values },
    height: BAR_HEIGHT * values.length,
    padding: PADDING,
    encoding: {
      y: { field: 'name', type: 'nominal', sort: null, title: null, axis: { ticks: false, labelLimit: 140 } },
      x: { field: 'amount', type: 'quantitative', title, axis: { tickCount: 4 } },
    },
    layer: [{ mark: { type: 'bar', color: BLUE } }, { mark: LABEL, encoding: { text: { field: 'label' } } }],
  };
}

function revenuePanel(sales: readonly ItemSales[], money: MoneyStyle): Panel {
  const values = byRevenue(sales)
    .slice(0, TOP_ITEMS)
    .map(({ item, revenue }) => ({
      name: item,
      amount: toNumber(revenue),
      label: formatMoney(revenue, money),
    }));
  return {
    name: `The ${TOP_ITEMS} of ${counted(sales.length, 'item')} with the most revenue`,
    spec: labelledBars(values, moneyTitle('revenue', money)),
  };
}

function bandsPanel(sales: readonly ItemSales[], money: MoneyStyle): Panel {
  const prices = sales.map(({ price }) => toNumber(price)).filter((price) => price > 0);
  const bands = [{ name: 'free', amount: sales.length - prices.length }];
  const edges = bandEdges(prices);
  for (let b = 1; b < edges.length; b++) {
    const [from, to] = [edges[b - 1], edges[b]];
    bands.push({
      name: `${from > 0 ? `${formatNumber(from)} to ` : ''}under ${formatNumber(to)}`,
      amount: prices.filter((price) => price >= from && price < to).length,
    });
  }
  const values = bands.map((band) => ({ ...band, label: band.amount.toLocaleString('en-US') }));
  return { name: moneyTitle('Items by price', money), spec: labelledBars(values, 'items') };
}

/** Rising edges that enclose the prices, which are all positive. */
function bandEdges(prices: readonly number[]): number[] {
  if (prices.length === 0) return [];
  const [least, most] = [Math.min, Math.max].map((pick) => prices.reduce((a, b) => pick(a, b)));
  const all: number[] = [];
  for (let power = Math.floor(Math.log10(least)) - 1; all.every((edge) => edge <= most); power++)
    all.push(...BAND_STARTS.map((start) => Number(`${start}e${power}`)));
  const edges = all.slice(
    all.findLastIndex((edge) => edge <= least),
    all.findIndex((edge) => edge > most) + 1,
  );
  return edges.length > MAX_BANDS + 1 ? [0, ...edges.slice(-MAX_BANDS)] : edges;
}
