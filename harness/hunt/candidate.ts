// An instance that is being searched over, and the small changes that the search makes to it.

import { buildInstance } from '../../model/build.js';
import { isUnitDemand } from '../../model/customers/index.js';
import type { Instance } from '../../model/instance.js';
import { numberedItems } from '../../model/names.js';
import type { CustomerModel } from '../../model/problem.js';
import { type Random, randomInteger } from '../../model/random.js';

/** The largest price of the witness, and the largest count. Their products stay exact in floating point. */
const MAX_VALUE = 1e6;
const MAX_COUNT = 1e6;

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
}

/** What a search may use. */
export interface SearchSpace extends Pick<Instance, 'network'> {
  /** Left out for `single-minded`. */
  readonly model?: CustomerModel;
  readonly items: number;
  readonly customers: number;
  /** The bundles of the solver's class. */
  readonly bundles: readonly (readonly number[])[];
}

/** A unit-demand customer gets one value for all their items. The network is kept only while all its links are. */
export function instanceOf(
  { items, customers }: Candidate,
  { model, network }: Pick<SearchSpace, 'model' | 'network'>,
): Instance {
  const [begin, end] = [new Int32Array(customers.length), new Int32Array(customers.length)];
  const [values, counts] = [new Float64Array(customers.length), new Float64Array(customers.length)];
  const members: number[] = [];
  for (const [e, { bundle, value, count }] of customers.entries()) {
    begin[e] = members.length;
    end[e] = members.push(...bundle);
    values[e] = value;
    counts[e] = count;
  }
  return buildInstance({
    model,
    itemValues: isUnitDemand(model)
      ? Float64Array.from(customers.flatMap(({ bundle, value }) => bundle.map(() => value)))
      : undefined,
    network: network?.from.length === items ? network : undefined,
    items: numberedItems(items),
    members: Int32Array.from(members),
    begin,
    end,
    contiguous: false,
    values,
    counts,
    valueScale: 1,
    countScale: 1,
  });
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

function tied(candidate: Candidate, { model }: SearchSpace): Candidate {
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
  return Math.max(least, Math.min(most, changed === number ? number + Math.sign(factor - 1) : changed));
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
  const roll = random();
  if (roll < MOVES.count) return changed({ count: rescaled(count, random, 1, MAX_COUNT) });
  if (roll < MOVES.value && !witness)
    return changed({ value: rescaled(value, random, 1, MAX_VALUE * space.items) });
  if (roll < MOVES.value && witness) {
    const item = randomInteger(random, 0, witness.length - 1);
    const next = tied(
      {
        ...candidate,
        witness: witness.with(item, rescaled(witness[item], random, 0, MAX_VALUE)),
      },
      space,
    );
    return random() < 0.5
      ? next
      : {
          ...next,
          customers: next.customers.map((customer, k) =>
            worth(customer, customers[k].value * customers[k].count),
          ),
        };
  }
  if (roll < MOVES.remove && customers.length > 1)
    return { ...candidate, customers: customers.toSpliced(e, 1) };
  const [customer] = tied(
    {
      ...candidate,
      customers: [
        { bundle: pick(random, space.bundles), value: rescaled(value, random, 1, MAX_VALUE), count },
      ],
    },
    space,
  ).customers;
  if (roll < MOVES.replace || customers.length >= space.customers)
    return changed(worth(customer, value * count));
  return { ...candidate, customers: [...customers, worth(customer, value * count * random())] };
}

/** With the count at which the customer's value adds up to about this much. */
function worth(customer: CandidateCustomer, total: number): CandidateCustomer {
  return {
    ...customer,
    count: Math.max(1, Math.min(MAX_COUNT, Math.round(total / Math.max(1, customer.value)))),
  };
}
