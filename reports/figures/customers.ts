// The chart of the price of each customer's bundle against that customer's value.

import type { TopLevelSpec } from 'vega-lite';
import { offersOf } from '../../formats/prices/purchases.js';
import { isUnitDemand } from '../../model/customers/index.js';
import { range } from '../../model/instance.js';
import { rational, toNumber } from '../../model/rational.js';
import { buyersOf, type ShownSolution } from '../analysis/solution.js';
import { formatMoney } from '../money.js';
import { counted } from '../words.js';
import { type Figure, HEIGHT, tooltipOf } from './figure.js';
import { BLUE, moneyTitle, ORANGE } from './prices.js';

/** The chart shows an evenly spaced sample of at most this many customers. */
const MAX_POINTS = 2500;
/** A tooltip shows this many characters of a bundle's name. */
const MAX_BUNDLE_WIDTH = 80;
/** The axes are logarithmic if the largest amount is more than this many times the median. */
const MAX_LINEAR_SPREAD = 10;
/** Logarithmic axes span at most this many powers of ten, and are linear from there down to 0. */
const MAX_POWERS = 8;

export function customersFigure(solution: ShownSolution): Figure {
  const { instance, pricing, money } = solution;
  const { values, counts, valueScale, countScale } = instance;
  const [offerTo, buys] = [offersOf(instance, pricing), buyersOf(solution)];
  const stride = Math.ceil(values.length / MAX_POINTS);
  const points = Array.from(
    range(values.length).filter((e) => e % stride === 0),
    (e) => {
      const { name, price, ...offer } = offerTo(e);
      const value = rational(BigInt(offer.value), BigInt(valueScale));
      return {
        bundle: name.slice(0, MAX_BUNDLE_WIDTH),
        x: toNumber(value),
        y: toNumber(price),
        value: formatMoney(value, money),
        price: formatMoney(price, money),
        people: counts[e] / countScale,
        outcome: buys[e] ? 'buys' : 'does not buy',
      };
    },
  );
  const amounts = points.flatMap(({ x, y }) => [x, y]).sort((a, b) => a - b);
  const logarithmic = logarithmicAxis(amounts);
  const position = (field: string, title: string): object => ({
    field,
    type: 'quantitative',
    title: moneyTitle(title, money),
    ...logarithmic,
  });
  const [x, y] = [
    position('x', "the customer's value"),
    position('y', `their ${isUnitDemand(instance.model) ? 'item' : 'bundle'}'s price`),
  ];
  const outcome = (range: string[]) => ({
    field: 'outcome',
    type: 'nominal',
    scale: { domain: ['buys', 'does not buy'], range },
  });
  const [from, to] = logarithmic?.scale.domain ?? [0, values[0] / valueScale];
  const spec = {
    data: { values: points },
    height: HEIGHT + 80,
    layer: [
      {
        data: { values: [from, to].map((end) => ({ x: end, y: end })) },
        mark: { type: 'line', color: '#777', strokeDash: [4, 3], strokeWidth: 1 },
        encoding: { x, y },
      },
      {
        mark: { type: 'point', filled: true, opacity: 0.65 },
        encoding: {
          x,
          y,
          color: outcome([BLUE, ORANGE]),
          shape: outcome(['circle', 'cross']),
          size: {
            field: 'people',
            type: 'quantitative',
            scale: { range: points.some(({ people }) => people !== points[0].people) ? [20, 300] : [20, 45] },
            legend: null,
          },
          tooltip: tooltipOf('bundle', 'value', 'price', 'people', 'outcome'),
        },
      },
    ],
  } as TopLevelSpec;
  return {
    id: 'customers',
    title: 'Price against value',
    caption: `Customers on or under the dashed line buy. The nearer to it they are, the more of their value they pay. A larger point stands for more people.${logarithmic ? ' Both axes are logarithmic.' : ''}`,
    panels: [
      {
        name: `${stride > 1 ? `One in ${stride} of ` : ''}${counted(values.length, 'kind of customer', 'kinds of customer')}`,
        spec,
      },
    ],
  };
}

/** For amounts in rising order that a linear axis would squeeze into a corner. Both axes share it, so the diagonal stays straight. */
function logarithmicAxis(amounts: readonly number[]) {
  const positive = amounts.filter((amount) => amount > 0);
  const most = amounts[amounts.length - 1];
  if (amounts[0] < 0 || positive.length === 0 || most <= MAX_LINEAR_SPREAD * positive[positive.length >> 1])
    return undefined;
  const highest = Math.floor(Math.log10(most));
  const lowest = Math.max(Math.floor(Math.log10(positive[0])), highest - MAX_POWERS);
  const ticks = Array.from(range(highest - lowest + 1), (step) => Number(`1e${lowest + step}`));
  const fromZero = amounts[0] < ticks[0];
  return {
    scale: fromZero
      ? { type: 'symlog', constant: ticks[0], domain: [0, most], nice: false }
      : { type: 'log', domain: [ticks[0], most], nice: false },
    axis: { values: fromZero ? [0, ...ticks] : ticks, labelExpr: "format(datum.value, ',~r')" },
  };
}
