// Instances and streams that are built to separate a right algorithm from a plausible wrong one. Random instances
// do not: on them, even one uniform price earns most of the optimum.

import { join } from 'node:path';
import { type AnyInstanceData, createInstance } from '../../formats/instance/json/json.js';
import { readInstance } from '../../formats/instance/read.js';
import { withModel } from '../../model/customers/index.js';
import type { Instance } from '../../model/instance.js';
import { numberedItems } from '../../model/names.js';
import type { CustomerModel } from '../../model/problem.js';
import { PACKAGE_ROOT } from '../version.js';

export interface SeparatingInstance {
  /** Unique, and fit for a file's name. */
  readonly name: string;
  load(): Promise<Instance>;
}

type Customer = { bundle: string[]; value: number; count: number };

function built(name: string, data: () => AnyInstanceData): SeparatingInstance {
  return { name, load: async () => createInstance(data()) };
}

/** Items by number, counted from 1. */
function span(first: number, length: number): string[] {
  return numberedItems(length, first);
}

/** The instance that `hunt` found for this solver. */
export function worstCase(solver: string): SeparatingInstance {
  const file = join(PACKAGE_ROOT, 'experiments', 'worst-cases', `${solver}.json`);
  return { name: `worst-case-${solver}`, load: () => readInstance(file) };
}

/**
 * Customer i has the value base^i, and is as much rarer as it is richer. Item prices can take every value in full,
 * while any one price earns from little more than one scale.
 */
function acrossScales(
  name: string,
  scales: number,
  bundleAt: (i: number) => string[],
  base = 2,
): SeparatingInstance {
  return built(`${name}-on-${scales}-scales`, () => ({
    customers: Array.from({ length: scales }, (_, i) => ({
      bundle: bundleAt(i),
      value: base ** i,
      count: base ** (scales - 1 - i),
    })),
  }));
}

export function disjointBundles(size: number, scales: number, base?: number): SeparatingInstance {
  return acrossScales(`disjoint-bundles-of-${size}`, scales, (i) => span(1 + i * size, size), base);
}

/** Trips of two and of four segments in turn. */
export function tripsOfTwoLengths(scales: number): SeparatingInstance {
  return acrossScales('trips-of-2-and-4', scales, (i) => span(1 + 4 * i, i % 2 === 0 ? 2 : 4));
}

/** All bundles share a core, whose items are worth charging for on one scale only. */
export function sunflower(size: number, core: number, scales: number): SeparatingInstance {
  const petal = size - core;
  return acrossScales(`bundles-of-${size}-sharing-${core}`, scales, (i) => [
    ...span(1, core),
    ...span(1 + core + i * petal, petal),
  ]);
}

/** The sunflower of pairs with its centre as the last item, for an algorithm that always takes the same side. */
export function mirroredStar(scales: number): SeparatingInstance {
  return acrossScales('mirrored-star', scales, (i) => [String(1 + i), String(1 + scales)]);
}

export function rootedTrips(scales: number): SeparatingInstance {
  return acrossScales('rooted-trips', scales, (i) => span(1, 1 + i));
}

/** Trips of one value whose lengths double, either from one root or end to end. One price suits only one length. */
export function doublingTrips(scales: number, layout: 'nested' | 'apart'): SeparatingInstance {
  return built(`${layout}-trips-of-${scales}-lengths`, () => ({
    customers: Array.from({ length: scales }, (_, i) => {
      const first = layout === 'nested' ? 1 : 2 ** i;
      return { first, last: first + 2 ** i - 1, value: 2 ** scales };
    }),
  }));
}

/** Customer i wants an item of their own, for a value in proportion to 1/i. One price earns 1/H(m) of the optimum. */
export function harmonicValues(customers: number): SeparatingInstance {
  return built(`harmonic-values-of-${customers}`, () => ({
    customers: span(1, customers).map((item, i) => ({
      bundle: [item],
      value: Math.floor(customers ** 2 / (i + 1)),
    })),
  }));
}

/** Unit-demand customers on many scales, as in `disjointBundles`. Each would take any of some items of their own. */
export function disjointChoices(size: number, scales: number): SeparatingInstance {
  return built(`disjoint-choices-of-${size}-on-${scales}-scales`, () => ({
    model: 'envy-free',
    customers: Array.from({ length: scales }, (_, i) => ({
      values: Object.fromEntries(span(1 + i * size, size).map((item) => [item, 2 ** i])),
      count: 2 ** (scales - 1 - i),
    })),
  }));
}

/** One customer wants all items, or with `orAnyOne` also any one of them for nearly as much. */
export function wholeSet(items: number, orAnyOne: boolean): SeparatingInstance {
  const singles = orAnyOne ? span(1, items).map((item) => ({ bundle: [item], value: 999 })) : [];
  return built(`all-of-${items}-items${orAnyOne ? '-or-any-one' : ''}`, () => ({
    customers: [{ alternatives: [{ bundle: span(1, items), value: 1000 }, ...singles] }],
  }));
}

/**
 * One customer values the first s items at H(s), the harmonic number. Prices of 1/s for item s take all of that, while
 * any one price earns 1.
 */
export function harmonicBundles(items: number): SeparatingInstance {
  return built(`harmonic-bundles-of-${items}`, () => {
    let value = 0;
    const alternatives = span(1, items).map((_, s) => {
      value += Math.floor(items ** 2 / (s + 1));
      return { bundle: span(1, s + 1), value };
    });
    return { customers: [{ alternatives }] };
  });
}

/** Overlapping trips of one and of six segments, with values up to 3. No one price suits both lengths. */
export function smallValuedTrips(segments: number): SeparatingInstance {
  return built(`small-values-on-${segments}-segments`, () => ({
    customers: Array.from({ length: segments / 6 }, (_, k) => [
      { first: 6 * k + 1, last: 6 * k + 1, value: 1 + (k % 3) },
      { first: 6 * k + 1, last: 6 * k + 6, value: 3, count: 2 },
      { first: 6 * k + 2, last: Math.min(6 * k + 7, segments), value: 2 },
    ]).flat(),
  }));
}

export function underModel({ name, load }: SeparatingInstance, model: CustomerModel): SeparatingInstance {
  return { name: `${name}-${model}`, load: async () => withModel(await load(), model) };
}

/** The items of a stream, and the bundles that its customers want in turn. */
export interface StreamShape {
  readonly name: string;
  readonly items: number;
  readonly bundles: readonly string[][];
  readonly customers: number;
}

/** @param rowsOf the customers of one bundle, in the order of their arrival */
function stream(
  kind: string,
  shape: StreamShape,
  rowsOf: (customers: number) => Omit<Customer, 'bundle'>[],
): SeparatingInstance {
  const { name, items, bundles, customers } = shape;
  return built(`${kind}-${name}`, () => ({
    items: span(1, items),
    customers: rowsOf(customers / bundles.length).flatMap((row) =>
      bundles.map((bundle) => ({ bundle, ...row })),
    ),
  }));
}

/** The value of a poor customer in a stream with two values. */
const LOW_VALUE = 3;
/** The value of a rich customer. It is far enough from the low value that no price suits both. */
const HIGH_VALUE = 20;

/** Two streams with the same largest value. No fixed price earns more than 3/20 of the optimum on both. */
export function lowAndHighValues(shape: StreamShape): SeparatingInstance[] {
  return [
    stream('low-values', shape, (count) => [
      { value: HIGH_VALUE, count: 1 },
      { value: LOW_VALUE, count: count - 1 },
    ]),
    stream('high-values', shape, (count) => [{ value: HIGH_VALUE, count }]),
  ];
}

/** These are price levels at ε = 0.1, and their revenues are seldom tied. */
const TRAP_VALUES = [10, 23, 54, 130];

/**
 * Every value lies just below the price that has earned most so far, unless that is the lowest. An unperturbed
 * leader therefore sells only at the lowest price. The stream does not depend on any mechanism's random choices.
 */
export function leaderTrap(shape: StreamShape, levels = TRAP_VALUES.length): SeparatingInstance {
  return stream('leader-trap', shape, (customers) => {
    const revenues = TRAP_VALUES.slice(0, levels).map(() => 0);
    return Array.from({ length: customers }, () => {
      const leader = revenues.indexOf(Math.max(...revenues));
      const level = leader > 0 ? leader - 1 : levels - 1;
      for (let j = 0; j <= level; j++) revenues[j] += TRAP_VALUES[j];
      return { value: TRAP_VALUES[level], count: 1 };
    });
  });
}

/** Bidders who are split in turn, and not at random, form one poor and one rich half. */
export function alternatingValues(shape: StreamShape): SeparatingInstance {
  return stream('alternating-values', shape, (customers) =>
    Array.from({ length: customers }, (_, t) => ({ value: t % 2 === 0 ? LOW_VALUE : HIGH_VALUE, count: 1 })),
  );
}
