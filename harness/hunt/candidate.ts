// An instance that is being searched over, and the small changes that the search makes to it.

import { rowsAsBundles, withAlternatives } from '../../model/alternatives.js';
import { buildInstance } from '../../model/build.js';
import { hasSeveralBundles, isUnitDemand } from '../../model/customers/index.js';
import type { Instance } from '../../model/instance.js';
import { bundleOf } from '../../model/instance.js';
import { numberedItems } from '../../model/names.js';
import type { Pricing } from '../../model/pricing.js';
import type { CustomerModel } from '../../model/problem.js';
import { type Random, randomInteger } from '../../model/random.js';

/** The largest price of the witness, and the largest count. Their products stay exact in floating point. */
export const MAX_AMOUNT = 1e6;

const SIXTEENTH = { units: 625, scale: 10_000 };

export interface CandidateCustomer {
  /** Rising. */
  readonly bundle: readonly number[];
  readonly value: number;
  readonly count: number;
}

export interface Candidate {
  readonly items: number;
  readonly customers: readonly CandidateCustomer[];
  /** Prices that every value is tied to. They then take the whole value, so the optimum is known without a solve. */
  readonly witness?: readonly number[];
  /** By default the items are numbered. */
  readonly names?: readonly string[];
  /** The values and the witness count sixteenths, which floats and decimals both hold exactly. */
  readonly inSixteenths?: boolean;
}

/** What a search may use. */
export interface SearchSpace extends Pick<Instance, 'network'> {
  /** Left out for `single-minded`. */
  readonly model?: CustomerModel;
  readonly items: number;
  readonly customers: number;
  /** By default a million. */
  readonly maxAmount?: number;
  /** The bundles of the solver's class. */
  readonly bundles: readonly (readonly number[])[];
}

/**
 * A unit-demand customer gets one value for all their items. A multi-minded one would also take each of their items alone,
 * at its price in the witness. The network is kept only while all its links are.
 */
export function instanceOf(
  candidate: Candidate,
  { model, network }: Pick<SearchSpace, 'model' | 'network'>,
): Instance {
  const { items, customers, names, witness, inSixteenths } = candidate;
  if (model && hasSeveralBundles(model)) {
    const offers = customers.flatMap((own, e) => [
      { ...own, e },
      ...(witness
        ? own.bundle.map((item) => ({ bundle: [item], value: witness[item], count: own.count, e }))
        : []),
    ]);
    const bundles = rowsAsBundles(instanceOf({ ...candidate, customers: offers }, {}));
    return withAlternatives(
      bundles,
      Int32Array.from(offers, ({ e }) => e),
      model,
    );
  }
  const [begin, end] = [new Int32Array(customers.length), new Int32Array(customers.length)];
  const [values, counts] = [new Float64Array(customers.length), new Float64Array(customers.length)];
  const members: number[] = [];
  const factor = inSixteenths ? SIXTEENTH.units : 1;
  for (const [e, { bundle, value, count }] of customers.entries()) {
    begin[e] = members.length;
    end[e] = members.push(...bundle);
    values[e] = value * factor;
    counts[e] = count;
  }
  return buildInstance({
    model,
    itemValues: isUnitDemand(model)
      ? Float64Array.from(customers.flatMap(({ bundle, value }) => bundle.map(() => value * factor)))
      : undefined,
    network: network?.from.length === items ? network : undefined,
    items: names ?? numberedItems(items),
    members: new Int32Array(members),
    begin,
    end,
    contiguous: false,
    values,
    counts,
    valueScale: inSixteenths ? SIXTEENTH.scale : 1,
    countScale: 1,
  });
}

/** The other way round, for whole values and counts. */
export function candidateOf(instance: Instance): Candidate {
  const { items, values, counts } = instance;
  const customers = Array.from(values, (value, e) => ({
    bundle: [...bundleOf(instance, e)],
    value,
    count: counts[e],
  }));
  return { items: items.length, names: items, customers };
}

export function witnessOf({ witness, inSixteenths }: Candidate): Pricing | undefined {
  return witness && { numerators: witness.map(BigInt), denominator: inSixteenths ? 16n : 1n };
}

/** Both markets in one, the second on items of its own after those of the first. Only two witnesses make one. */
export function sideBySide(first: Candidate, second: Candidate): Candidate {
  const moved = second.customers.map((own) => ({
    ...own,
    bundle: own.bundle.map((item) => first.items + item),
  }));
  return {
    items: first.items + second.items,
    customers: [...first.customers, ...moved],
    witness: first.witness && second.witness && [...first.witness, ...second.witness],
  };
}

export function totalValue({ customers }: Candidate): number {
  return customers.reduce((sum, { value, count }) => sum + value * count, 0);
}

export function pick<T>(random: Random, list: readonly T[]): T {
  return list[randomInteger(random, 0, list.length - 1)];
}

/** @param lowest the witness's prices lie between this and thirty times as much */
export function tiedCandidate(space: SearchSpace, random: Random, lowest = 100): Candidate {
  const witness = Array.from({ length: space.items }, () => Math.round(lowest * 30 ** random()));
  const customers = Array.from({ length: Math.ceil(space.customers / 2) }, () => ({
    bundle: pick(random, space.bundles),
    value: 0,
    count: 300,
  }));
  return tied({ items: space.items, customers, witness }, space);
}

export function tied(candidate: Candidate, { model }: Pick<SearchSpace, 'model'>): Candidate {
  const { witness, customers } = candidate;
  if (!witness) return candidate;
  return {
    ...candidate,
    customers: customers.map(({ bundle, count }) => ({
      bundle,
      count,
      value: bundle
        .map((item) => witness[item])
        .reduce((a, b) => (isUnitDemand(model) ? Math.min(a, b) : a + b)),
    })),
  };
}

/** Mostly by a few percent, and now and then severalfold: worst cases have values of many sizes. */
function rescaled(number: number, random: Random, least: number, most: number): number {
  const factor = Math.exp((random() < 0.5 ? -2 : 2) * 100 ** -random());
  const changed = Math.round(number * factor);
  return Math.max(
    least,
    Math.min(Math.max(most, number), changed === number ? number + Math.sign(factor - 1) : changed),
  );
}

/** The cumulative probabilities of changing a count or a value, and of removing or replacing a customer. Otherwise one is added. */
const MOVES = { count: 0.4, value: 0.65, remove: 0.73, replace: 0.85 };

export function mutated(candidate: Candidate, space: SearchSpace, random: Random): Candidate {
  const { customers, witness } = candidate;
  const e = randomInteger(random, 0, customers.length - 1);
  const { value, count } = customers[e];
  const changed = (change: Partial<CandidateCustomer>): Candidate => ({
    ...candidate,
    customers: customers.with(e, { ...customers[e], ...change }),
  });
  const most = space.maxAmount ?? MAX_AMOUNT;
  const roll = random();
  if (roll < MOVES.count) return changed({ count: rescaled(count, random, 1, most) });
  if (roll < MOVES.value && !witness)
    return changed({ value: rescaled(value, random, 1, most * space.items) });
  if (roll < MOVES.value && witness) {
    const item = randomInteger(random, 0, witness.length - 1);
    const next = tied(
      {
        ...candidate,
        witness: witness.with(item, rescaled(witness[item], random, 0, most)),
      },
      space,
    );
    return random() < 0.5
      ? next
      : {
          ...next,
          customers: next.customers.map((customer, k) =>
            worth(customer, customers[k].value * customers[k].count, most),
          ),
        };
  }
  if (roll < MOVES.remove && customers.length > 1)
    return { ...candidate, customers: customers.toSpliced(e, 1) };
  const [customer] = tied(
    {
      ...candidate,
      customers: [{ bundle: pick(random, space.bundles), value: rescaled(value, random, 1, most), count }],
    },
    space,
  ).customers;
  if (roll < MOVES.replace || customers.length >= space.customers)
    return changed(worth(customer, value * count, most));
  return { ...candidate, customers: [...customers, worth(customer, value * count * random(), most)] };
}

/** With the count at which the customer's value adds up to about this much. */
function worth(customer: CandidateCustomer, total: number, most: number): CandidateCustomer {
  return {
    ...customer,
    count: Math.max(1, Math.min(most, Math.round(total / Math.max(1, customer.value)))),
  };
}
