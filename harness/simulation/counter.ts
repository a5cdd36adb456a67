// Stands between a mechanism and its customers. It takes the offer first, settles the sale in exact
// arithmetic, and only then passes on what the mechanism may learn.
import { ExactSum, totalsOf } from '../../model/audit.js';
import { buildInstance, selectCustomers } from '../../model/build.js';
import { bundleOf, type Instance, range } from '../../model/instance.js';
import { freePricing, type Pricing } from '../../model/pricing.js';
import { add, type Rational, rational } from '../../model/rational.js';
import { type Road, roadOf } from '../../model/structure/road.js';
import type {
  BoundedShop,
  Means,
  OnlineMechanism,
  SealedBidMechanism,
  Seller,
} from '../../solvers/mechanisms/mechanism.js';

/** Posted prices count to this many digits below the largest value, and are rounded down from there. */
const DIGITS = 12;
/** The share of a last digit by which a float may fall short of the decimal that it stands for. */
const SHORTFALL = 0.01;

/** The price of a customer's bundle is `amount / denominator`. */
export interface Sale {
  readonly amount: number | bigint;
  readonly denominator: bigint;
  readonly bought: boolean;
}

export interface Counter {
  serve(customer: number): Sale;
  profit(): Rational;
  promise?: Seller<never>['promise'];
}

export function onlineCounter(
  instance: Instance,
  mechanism: OnlineMechanism,
  shop: BoundedShop,
  means: Means,
): Counter {
  const { values, valueScale } = instance;
  const road = mechanism.longestRoad ? roadOf(instance) : undefined;
  const seller = sellerOf(mechanism, road ? { ...shop, items: inRoadOrder(shop.items, road) } : shop, means);
  const parts = 10 ** Math.max(0, DIGITS - Math.ceil(Math.log10(Math.max(1, shop.maxValue * valueScale))));
  const denominator = BigInt(valueScale) * BigInt(parts);
  const perMoney = Number(denominator);
  const takings = new ExactSum();
  const segments = range(shop.items.length);
  return {
    serve(e) {
      const prices = seller.post();
      // A copy: a view would lead to the other customers' bundles.
      const bundle = Array.from(road ? segments.subarray(road.begin[e], road.end[e]) : bundleOf(instance, e));
      let amount = 0;
      for (const item of bundle) {
        const price = Math.floor(prices[item] * perMoney + SHORTFALL);
        if (!(price >= 0 && price < Infinity)) throw new RangeError(`it posted the price ${prices[item]}`);
        amount += price;
      }
      const bought = amount <= values[e] * parts;
      if (bought) takings.add(amount, 1);
      seller.tell(bundle, values[e] / valueScale, bought ? amount / perMoney : undefined);
      return { amount, denominator, bought };
    },
    profit: () => rational(takings.total(), denominator),
    promise: seller.promise,
  };
}

interface Informed extends Pick<Seller<never>, 'post' | 'promise'> {
  tell(bundle: readonly number[], value: number, paid?: number): void;
}

function sellerOf(mechanism: OnlineMechanism, shop: BoundedShop, means: Means): Informed {
  const informing = <Feedback>(
    seller: Seller<Feedback>,
    feedback: (...sale: Parameters<Informed['tell']>) => Feedback,
  ): Informed => ({
    post: () => seller.post(),
    tell: (bundle, value, paid) => seller.learn(feedback(bundle, value, paid)),
    promise: seller.promise?.bind(seller),
  });
  const { items, largestBundle } = shop;
  if (mechanism.sees === 'customer')
    return informing(mechanism.open({ items, largestBundle }, means), (bundle, value) => ({ bundle, value }));
  if (mechanism.sees === 'purchase')
    return informing(mechanism.open(shop, means), (bundle, _, paid) =>
      paid === undefined ? undefined : bundle,
    );
  return informing(mechanism.open(shop, means), (_bundle, _value, paid) => paid ?? 0);
}

function inRoadOrder(items: readonly string[], { positions }: Road): string[] {
  const ordered = [...items];
  for (const [item, segment] of positions.entries()) ordered[segment] = items[item];
  return ordered;
}

/** @param next gives the bidders' rows, in the order in which they will be served */
export function sealedBidCounter(
  instance: Instance,
  mechanism: SealedBidMechanism,
  next: () => number,
  means: Means,
): Counter {
  const halves = [0, 1].map(() => new Float64Array(instance.values.length));
  for (let split = mechanism.split(means), row = next(); row >= 0; row = next())
    halves[split()][instance.rows.customers[row]]++;
  const [second, first] = halves.map((counts) => {
    const chosen = range(counts.length).filter((e) => counts[e] > 0);
    if (chosen.length === 0) return fixedCounter(instance, freePricing(instance));
    const half = {
      ...selectCustomers(instance, chosen),
      counts: Float64Array.from(chosen, (e) => counts[e]),
      countScale: 1,
    };
    return fixedCounter(instance, mechanism.price(buildInstance(half), means));
  });
  const split = mechanism.split(means);
  return {
    serve: (e) => (split() === 0 ? first : second).serve(e),
    profit: () => add(first.profit(), second.profit()),
  };
}

export function fixedCounter(instance: Instance, pricing: Pricing): Counter {
  const { denominator } = pricing;
  const totals = totalsOf(instance, pricing);
  const scale = BigInt(instance.valueScale);
  const buys = Uint8Array.from(instance.values, (value, e) =>
    Number(BigInt(totals[e]) * scale <= BigInt(value) * denominator),
  );
  const takings = new ExactSum();
  return {
    serve(e) {
      if (buys[e]) takings.add(totals[e], 1);
      return { amount: totals[e], denominator, bought: buys[e] === 1 };
    },
    profit: () => rational(takings.total(), denominator),
  };
}
