// Small random instances as plain data, of every structure and with awkward numbers.
import fc from 'fast-check';
import { randomInteger } from '../../model/random.js';

const digits = (most) => fc.integer({ min: 0, max: most });
const cents = (most) => digits(most).map((n) => (n / 100).toFixed(2));
const scattered = (orders) =>
  fc.tuple(fc.integer({ min: 1, max: 99 }), digits(orders)).map(([n, zeros]) => n + '0'.repeat(zeros));

/** Each is a pair of arbitraries, for values and for counts. */
export const NUMBERS = {
  ties: [digits(4).map(String), fc.constantFrom('1', '1', '2', '0')],
  plain: [fc.integer({ min: 1, max: 100 }).map(String), fc.constant('1')],
  cents: [cents(40), fc.integer({ min: 1, max: 4 }).map(String)],
  weighted: [cents(2000), cents(300)],
  nearTies: [digits(9).map((n) => String(10_000_000 + n)), fc.constantFrom('1', '2')],
  scattered: [scattered(9), scattered(7)],
};

const span = (first, last) => Array.from({ length: last - first + 1 }, (_, i) => first + i);
const interval = (n) =>
  fc.tuple(digits(n - 1), digits(n - 1)).map(([a, b]) => span(Math.min(a, b), Math.max(a, b)));
const set = (n, most) => fc.uniqueArray(digits(n - 1), { minLength: 1, maxLength: Math.min(n, most) });
const nested = (a, b) =>
  a.every((i) => b.includes(i)) || b.every((i) => a.includes(i)) || !a.some((i) => b.includes(i));
const many = (bundle, most) => fc.array(bundle, { minLength: 1, maxLength: most, size: 'max' });

/** Each gives a list of bundles over n items. */
export const SHAPES = {
  any: (n, m) => many(set(n, n), m),
  triples: (n, m) => many(set(n, 3), m),
  graph: (n, m) => many(set(n, 2), m),
  bipartite: (n, m) =>
    many(
      set(n, 2).map(([a, b]) => ((a + b) % 2 === 1 ? [a, b] : [a])),
      m,
    ),
  road: (n, m) => many(interval(n), m),
  equalLength: (n, m) =>
    digits(n - 1).chain((extra) =>
      many(
        digits(n - 1 - extra).map((first) => span(first, first + extra)),
        m,
      ),
    ),
  rooted: (n, m) =>
    many(
      digits(n - 1).map((last) => span(0, last)),
      m,
    ),
  laminar: (n, m) =>
    many(interval(n), m).map((all) =>
      all.reduce((kept, b) => (kept.every((a) => nested(a, b)) ? kept.concat([b]) : kept), []),
    ),
};

/** Half of the time the items are shuffled, so that structure has to be found. */
export function markets({
  shapes = Object.keys(SHAPES),
  numbers = Object.keys(NUMBERS),
  items = 5,
  customers = 8,
} = {}) {
  const sizes = fc
    .tuple(fc.integer({ min: 1, max: items }), fc.integer({ min: 1, max: items }))
    .map((pair) => Math.max(...pair));
  return fc.noBias(
    fc.tuple(sizes, fc.constantFrom(...shapes), fc.constantFrom(...numbers)).chain(([n, shape, kind]) => {
      const names = span(0, n - 1).map((i) => `item${i}`);
      const order = fc.oneof(fc.constant(names), fc.shuffledSubarray(names, { minLength: n }));
      const amounts = fc.array(fc.tuple(...NUMBERS[kind]), { minLength: customers, maxLength: customers });
      return fc.tuple(SHAPES[shape](n, customers), order, amounts).map(([bundles, labels, pairs]) => ({
        items: names,
        customers: bundles.map((bundle, e) => ({
          bundle: bundle.map((i) => labels[i]),
          value: pairs[e][0],
          count: pairs[e][1],
        })),
      }));
    }),
  );
}

/** The same instances on every run. */
export function sampleMarkets(count, options = {}, seed = 2007) {
  return fc.sample(markets(options), { numRuns: count, seed });
}

export function withRandomLimits(instance, random) {
  const draw = () => randomInteger(random, 0, Math.ceil(instance.values[0] / 2));
  const min = Float64Array.from(instance.items, () => (random() < 0.5 ? 0 : Math.floor(draw() * random())));
  return {
    ...instance,
    domain: { limits: { min, max: min.map((least) => (random() < 0.3 ? Infinity : least + draw())) } },
  };
}
