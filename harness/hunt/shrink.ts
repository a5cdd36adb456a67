// Makes a bad instance easier to read: fewer customers and items, plain names and rounder numbers. It tries each kind of
// change in turn, keeps those after which the instance is still bad enough, and repeats that until none is kept.

import { range } from '../../model/instance.js';
import type { Candidate, CandidateCustomer, SearchSpace } from './candidate.js';
import { tied } from './candidate.js';

type Model = Pick<SearchSpace, 'model'>;
type Change = (candidate: Candidate) => Candidate;

/** Two customers or two items are merged only where there are at most this many, as all pairs are tried. */
const MAX_MERGED = 24;
const MAX_ROUNDS = 6;
const DIVISORS = [1e6, 1024, 1000, 100, 32, 10, 5, 3, 2, 2];

/** @param isLate ends it early */
export async function shrink(
  start: Candidate,
  model: Model,
  isBad: (candidate: Candidate) => Promise<boolean>,
  isLate: () => boolean,
): Promise<Candidate> {
  let candidate = start;
  for (let round = 0, before: Candidate | undefined; round < MAX_ROUNDS && candidate !== before; round++) {
    before = candidate;
    for (const changes of [plainer, fewerCustomers, fewerItems, rounder]) {
      for (const change of changes(() => candidate, model)) {
        const next = merged(change(candidate));
        const isNew = next.customers.length > 0 && JSON.stringify(next) !== JSON.stringify(candidate);
        if (isLate()) return candidate;
        if (isNew && (await isBad(next))) candidate = next;
      }
    }
  }
  return candidate;
}

function* plainer(): Generator<Change> {
  yield (candidate) => candidate;
  yield (candidate) => ({ ...candidate, names: undefined });
  yield (candidate) => ({ ...candidate, inSixteenths: undefined });
}

/** Drops runs of customers of falling length, and then lets one customer take over the revenue of another. */
function* fewerCustomers(now: () => Candidate): Generator<Change> {
  const size = (): number => now().customers.length;
  for (let length = size() >> 1; length > 0; length >>= 1)
    for (let e = size() - length; e >= 0; e -= length)
      yield (candidate) => ({ ...candidate, customers: candidate.customers.toSpliced(e, length) });
  for (let e = size() - 1; e >= 0 && size() <= MAX_MERGED; e--) {
    for (let other = 0, count = size(); other < count && size() === count; other++) {
      const { customers } = now();
      const [gone, kept] = [customers[e], customers[other]];
      if (other === e || kept.value === 0) continue;
      const heir = { ...kept, count: kept.count + Math.round((gone.count * gone.value) / kept.value) };
      yield (candidate) => ({ ...candidate, customers: customers.with(other, heir).toSpliced(e, 1) });
    }
  }
}

/** Drops the items that nobody wants, then each item, and then merges it into another. */
function* fewerItems(now: () => Candidate, model: Model): Generator<Change> {
  const isWanted = (item: number): boolean => now().customers.some(({ bundle }) => bundle.includes(item));
  yield (candidate) =>
    [...range(candidate.items)]
      .filter((item) => !isWanted(item))
      .reduceRight((rest, item) => without(rest, item), candidate);
  for (let item = now().items - 1; item >= 0; item--) {
    const count = now().items;
    yield (candidate) => without(candidate, item);
    if (now().items === count && now().witness) yield (candidate) => tied(without(candidate, item), model);
    for (let heir = 0; heir < count && count <= MAX_MERGED && now().items === count; heir++)
      if (heir !== item && isWanted(item)) yield (candidate) => tied(without(candidate, item, heir), model);
  }
}

/** @param heir the item that its customers want in its place */
function without(candidate: Candidate, item: number, heir?: number): Candidate {
  const customers = candidate.customers.map((customer) => {
    const wanted = new Set(customer.bundle.flatMap((own) => (own === item ? (heir ?? []) : own)));
    return {
      ...customer,
      bundle: Array.from(wanted, (own) => (own > item ? own - 1 : own)).sort((a, b) => a - b),
    };
  });
  return {
    ...candidate,
    items: candidate.items - 1,
    witness: candidate.witness?.toSpliced(item, 1),
    names: candidate.names?.toSpliced(item, 1),
    customers: customers.filter(({ bundle }) => bundle.length > 0),
  };
}

/** Scales all counts, prices of the witness or values down, and then rounds each to 1 or to one or two digits. */
function* rounder(now: () => Candidate, model: Model): Generator<Change> {
  const ofCustomers = (key: 'count' | 'value') => ({
    get: ({ customers }: Candidate): readonly number[] => customers.map((customer) => customer[key]),
    set: (candidate: Candidate, numbers: readonly number[]): Candidate => ({
      ...candidate,
      customers: candidate.customers.map((customer, e) => ({ ...customer, [key]: numbers[e] })),
    }),
  });
  const ofWitness = {
    get: ({ witness = [] }: Candidate): readonly number[] => witness,
    set: (candidate: Candidate, witness: readonly number[]): Candidate =>
      candidate.witness ? tied({ ...candidate, witness }, model) : candidate,
  };
  for (const { get, set } of [ofCustomers('count'), ofWitness, ofCustomers('value')]) {
    for (const divisor of DIVISORS)
      yield (candidate) =>
        set(
          candidate,
          get(candidate).map((number) => number && Math.max(1, Math.round(number / divisor))),
        );
    for (let k = 0; k < get(now()).length; k++) {
      const number = get(now())[k];
      for (const simpler of [
        Math.min(1, number),
        ...[1, 2].map((digits) => Number(number.toPrecision(digits))),
      ]) {
        if (get(now())[k] !== number || simpler === number) break;
        yield (candidate) => set(candidate, get(candidate).with(k, simpler));
      }
    }
  }
}

/** With identical customers as one, in the order of their bundles. */
function merged(candidate: Candidate): Candidate {
  const kinds = new Map<string, CandidateCustomer>();
  for (const customer of candidate.customers) {
    const key = `${customer.bundle.map((item) => String(item).padStart(3))} ${customer.value}`;
    kinds.set(key, { ...customer, count: customer.count + (kinds.get(key)?.count ?? 0) });
  }
  return {
    ...candidate,
    customers: [...kinds.keys()].sort().map((key) => kinds.get(key) as CandidateCustomer),
  };
}
