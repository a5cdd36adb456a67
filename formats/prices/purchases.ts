// Who buys what at given prices: a line for each row of the instance, in the order given.

import { alternativesFor, alternativesOf } from '../../model/alternatives.js';
import { totalsOf } from '../../model/customers/bundles.js';
import { choicesOf, paymentOf } from '../../model/customers/index.js';
import { bundleOf, type Instance } from '../../model/instance.js';
import type { Pricing } from '../../model/pricing.js';
import { formatRational, type Rational, rational } from '../../model/rational.js';
import { oddStations } from '../../model/structure/tree.js';
import { NO_ENTRY } from '../../model/unit-demand.js';
import { unitNames } from '../instance/bundles/quantities.js';
import type { Reading } from '../io/options.js';
import { formatCsv } from '../table/csv.js';
import { formatScaled } from '../table/numerals.js';
import { shownPrice } from './prices.js';

/** An interval of more items than this is named by its first and last item. */
const MAX_LISTED_ITEMS = 3;
const COLUMNS = ['bundle', 'value', 'count', 'price', 'buys'];
/** The text is formatted this many rows at a time. */
const ROWS_PER_PIECE = 1000;

export interface PurchaseRow {
  readonly bundle: string;
  readonly value: string;
  readonly count: string;
  readonly price: Rational;
  readonly buys: boolean;
}

export function bundleName(instance: Instance, customer: number): string {
  const { items, begin, end, contiguous, network } = instance;
  if (instance.joinsPrevious) {
    const all = alternativesOf(instance);
    const named = (a: number): string =>
      `${bundleName(all.bundles, a)} for ${formatScaled(all.bundles.values[a], instance.valueScale)}`;
    return alternativesFor(all, customer).map(named).join(' or ');
  }
  if (network) {
    // Trips in both directions are one customer, so the name gives no direction.
    const ends = oddStations(network, bundleOf(instance, customer));
    return ends.map((station) => network.stations[station]).join(' <-> ');
  }
  if (contiguous && end[customer] - begin[customer] > MAX_LISTED_ITEMS)
    return `${items[begin[customer]]} ... ${items[end[customer] - 1]}`;
  return unitNames(instance, customer).join('|');
}

export function* purchasesOf(
  instance: Instance,
  pricing: Pricing,
  buys: readonly boolean[],
): Generator<PurchaseRow> {
  const offerTo = offersOf(instance, pricing);
  for (const [row, e] of instance.rows.customers.entries()) {
    const { name, value, price } = offerTo(e);
    yield {
      bundle: name,
      value: formatScaled(value, instance.valueScale),
      count: formatScaled(instance.rows.counts[row], instance.countScale),
      price,
      buys: buys[row],
    };
  }
}

/**
 * Gives what a customer decides on, with its value in the instance's unit and its price. That is the alternative that
 * they buy, or else the one whose price exceeds its value by the least.
 */
export function offersOf(
  instance: Instance,
  pricing: Pricing,
): (customer: number) => { name: string; value: number; price: Rational } {
  const all = alternativesOf(instance);
  const { bundles } = all;
  const [totals, choices, payment] = [
    totalsOf(bundles, pricing),
    choicesOf(instance, pricing),
    paymentOf(instance),
  ];
  const excess = (a: number): bigint =>
    BigInt(totals[a]) * BigInt(instance.valueScale) - BigInt(bundles.values[a]) * pricing.denominator;
  return (e) => {
    const a =
      choices[e] === NO_ENTRY
        ? alternativesFor(all, e).reduce((b, c) => (excess(c) < excess(b) ? c : b))
        : choices[e];
    return {
      name: bundleName(bundles, a),
      value: bundles.values[a],
      price: rational(BigInt(payment(totals[a])), pricing.denominator),
    };
  };
}

function cellsOf({ bundle, value, count, price, buys }: PurchaseRow): (string | number)[] {
  return [bundle, value, count, formatRational(shownPrice(price)), Number(buys)];
}

/** The purchases, and behind them the user's own columns if the instance was read from a table. */
export function* purchasesCsv(purchases: Iterable<PurchaseRow>, reading?: Reading): Generator<string> {
  const source = reading?.source;
  if (!source) {
    yield formatCsv([COLUMNS]);
    for (const purchase of purchases) yield formatCsv([cellsOf(purchase)]);
    return;
  }
  // A scan cannot pause, so the text waits in buffers, which are compact and lie outside the heap.
  const pieces: Buffer[] = [];
  const remaining = purchases[Symbol.iterator]();
  let kept: number[] | undefined;
  let batch: (string | number)[][] = [];
  source.scan((cells) => {
    if (kept) {
      batch.push([...cellsOf(remaining.next().value), ...kept.map((c) => cells[c] ?? '')]);
    } else {
      kept = cells.flatMap((title, c) => (source.standard.includes(String(title)) ? [] : [c]));
      batch.push(distinctTitles([...COLUMNS, ...kept.map((c) => String(cells[c]) || `column_${c + 1}`)]));
    }
    if (batch.length < ROWS_PER_PIECE) return;
    pieces.push(Buffer.from(formatCsv(batch)));
    batch = [];
  });
  for (const piece of pieces) yield piece.toString();
  yield formatCsv(batch);
}

/** Puts `input_` before each title that an earlier column has, such as the user's own `price`. */
function distinctTitles(titles: readonly string[]): string[] {
  const taken = new Set<string>();
  return titles.map((title) => {
    let free = title;
    while (taken.has(free.toLowerCase())) free = `input_${free}`;
    taken.add(free.toLowerCase());
    return free;
  });
}
