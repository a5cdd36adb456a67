// Stands between a mechanism and its customers. It takes the offer first, settles the sale in exact
// arithmetic, and only then passes on what the mechanism may learn.
import { audit } from '../../model/audit.js';
import { buildInstance, selectCustomers } from '../../model/build.js';
import { totalsOf } from '../../model/customers/bundles.js';
import { ExactSum } from '../../model/exact-sum.js';
import { type Instance, range } from '../../model/instance.js';
import { freePricing, type Pricing } from '../../model/pricing.js';
import { buys } from '../../model/purchase.js';
import { add, type Rational, rational } from '../../model/rational.js';
import { type Highway, highwayOf } from '../../model/structure/highway.js';
import type {
  BoundedInformation,
  MechanismContext,
  OnlineMechanism,
  SealedBidMechanism,
  Seller,
} from '../../solvers/mechanisms/mechanism.js';

/**
 * Prices are posted as floats, and a bundle costs the decimal of so many digits that is nearest to their sum.
 * That depends on the offer alone, and on nothing about the customers to come.
 */
const DIGITS = 13;
/** The largest power of ten that a float holds exactly. */
const MAX_PLACES = 22;
const POWERS = Array.from({ length: MAX_PLACES + 1 }, (_, places) => 10n ** BigInt(places));
const FACTORS = POWERS.map(Number);

/** The price of a customer's bundle is `amount / denominator`. */
export interface Sale {
  readonly amount: number | bigint;
  readonly denominator: bigint;
  readonly bought: boolean;
}

export interface Environment {
  serve(customer: number): Sale;
  profit(): Rational;
  promise?: Seller<never>['promise'];
}

export function onlineEnvironment(
  instance: Instance,
  mechanism: OnlineMechanism,
  info: BoundedInformation,
  context: MechanismContext,
): Environment {
  const { values, valueScale } = instance;
  const highway = mechanism.longestRoad ? highwayOf(instance) : undefined;
  const seller = sellerOf(
    mechanism,
    highway ? { ...info, items: inHighwayOrder(info.items, highway) } : info,
    context,
  );
  const takings = POWERS.map(() => new ExactSum());
  const { begin, end } = highway ?? instance;
  const members = highway ? range(info.items.length) : instance.members;
  return {
    serve(e) {
      const prices = seller.post();
      // A copy: a view would lead to the other customers' bundles.
      const bundle: number[] = [];
      let total = 0;
      for (let k = begin[e]; k < end[e]; k++) {
        const item = members[k];
        bundle.push(item);
        total += prices[item] >= 0 ? prices[item] : Number.NaN;
      }
      if (!Number.isFinite(total)) throw new RangeError('it posted a price that is no number of 0 or more');
      const places = Math.max(0, Math.min(MAX_PLACES, DIGITS - 1 - Math.floor(Math.log10(total))));
      const amount = Math.round(total * FACTORS[places]);
      // Decimals of up to 15 digits compare as their nearest floats do.
      const price = amount / FACTORS[places];
      const value = values[e] / valueScale;
      const bought = buys(price, value);
      if (bought) takings[places].add(amount, 1);
      seller.tell(bundle, value, bought ? price : undefined);
      return { amount, denominator: POWERS[places], bought };
    },
    profit: () => takings.map((sum, places) => rational(sum.total(), POWERS[places])).reduce(add),
    promise: seller.promise,
  };
}

interface Informed extends Pick<Seller<never>, 'post' | 'promise'> {
  tell(bundle: readonly number[], value: number, paid?: number): void;
}

function sellerOf(mechanism: OnlineMechanism, info: BoundedInformation, context: MechanismContext): Informed {
  const informing = <Feedback>(
    seller: Seller<Feedback>,
    feedback: (...sale: Parameters<Informed['tell']>) => Feedback,
  ): Informed => ({
    post: () => seller.post(),
    tell: (bundle, value, paid) => seller.learn(feedback(bundle, value, paid)),
    promise: seller.promise?.bind(seller),
  });
  const { items, largestBundle } = info;
  if (mechanism.sees === 'customer')
    return informing(mechanism.open({ items, largestBundle }, context), (bundle, value) => ({
      bundle,
      value,
    }));
  if (mechanism.sees === 'purchase')
    return informing(mechanism.open(info, context), (bundle, _, paid) =>
      paid === undefined ? undefined : bundle,
    );
  return informing(mechanism.open(info, context), (_bundle, _value, paid) => paid ?? 0);
}

function inHighwayOrder(items: readonly string[], { positions }: Highway): string[] {
  const ordered = [...items];
  for (const [item, segment] of positions.entries()) ordered[segment] = items[item];
  return ordered;
}

/** @param next gives the bidders' rows, in the order in which they will be served */
export function sealedBidEnvironment(
  instance: Instance,
  mechanism: SealedBidMechanism,
  next: () => number,
  context: MechanismContext,
): Environment {
  const halves = [0, 1].map(() => new Float64Array(instance.values.length));
  for (let split = mechanism.split(context), row = next(); row >= 0; row = next())
    halves[split()][instance.rows.customers[row]]++;
  const [second, first] = halves.map((counts) => {
    const chosen = range(counts.length).filter((e) => counts[e] > 0);
    if (chosen.length === 0) return fixedPrices(instance, freePricing(instance));
    const half = {
      ...selectCustomers(instance, chosen),
      counts: Float64Array.from(chosen, (e) => counts[e]),
      countScale: 1,
    };
    return fixedPrices(instance, mechanism.price(buildInstance(half), context));
  });
  const split = mechanism.split(context);
  return {
    serve: (e) => (split() === 0 ? first : second).serve(e),
    profit: () => add(first.profit(), second.profit()),
  };
}

export function fixedPrices(instance: Instance, pricing: Pricing): Environment {
  const { denominator } = pricing;
  const totals = totalsOf(instance, pricing);
  const buying = audit(instance, pricing).buys;
  const takings = new ExactSum();
  return {
    serve(e) {
      if (buying[e]) takings.add(totals[e], 1);
      return { amount: totals[e], denominator, bought: buying[e] === 1 };
    },
    profit: () => rational(takings.total(), denominator),
  };
}
