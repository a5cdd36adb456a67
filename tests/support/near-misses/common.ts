// What all the algorithms share: an instance in whole numbers, the faults in reading it, and small instances.

export const range = (length) => Array.from({ length }, (_, i) => i);
export const total = (amounts) => amounts.reduce((sum, amount) => sum + amount, 0n);
// biome-ignore lint/complexity/useMathMinMax: the amounts are bigints
export const larger = (a, b) => (a > b ? a : b);
// biome-ignore lint/complexity/useMathMinMax: the amounts are bigints
export const smaller = (a, b) => (a < b ? a : b);
export const free = (n) => new Array(n).fill(0n);
export const longest = (rows) => rows.reduce((k, row) => Math.max(k, row.bundle.length), 1);
export const shortest = (rows) => rows.reduce((k, row) => Math.min(k, row.bundle.length), longest(rows));

/** The first of the candidates with the highest score. */
export function best(candidates, score) {
  let [winner, record] = [undefined, undefined];
  for (const candidate of candidates) {
    const own = score(candidate);
    if (record === undefined || own > record) [winner, record] = [candidate, own];
  }
  return winner;
}

export function grouped(list, keyOf) {
  const groups = new Map();
  for (const entry of list) {
    const key = keyOf(entry);
    if (groups.has(key)) groups.get(key).push(entry);
    else groups.set(key, [entry]);
  }
  return [...groups.values()];
}

/** The decimals that the numbers print as, in whole multiples of one over `scale`. */
function whole(numbers) {
  if (numbers.every(Number.isInteger)) return { scale: 1n, amounts: numbers.map(BigInt) };
  const parts = numbers.map((number) => {
    const [mantissa, exponent] = number.toExponential().split('e');
    const [head, tail = ''] = mantissa.split('.');
    return [BigInt(head + tail), tail.length - Number(exponent)];
  });
  const places = parts.reduce((most, [, own]) => Math.max(most, own), 0);
  return {
    scale: 10n ** BigInt(places),
    amounts: parts.map(([digits, own]) => digits * 10n ** BigInt(places - own)),
  };
}

/** The customers as rows in falling order of value, whose bundles are rising indices of items. */
function read({ items, customers }, fault) {
  const index = new Map(items.map((item, i) => [item, i]));
  const paying = customers.filter(({ value, count }) => value > 0 && count > 0);
  const values = whole(paying.map(({ value }) => (fault.value ? fault.value(value) : value)));
  const counts = whole(paying.map(({ count }) => (fault.count ? fault.count(count) : count)));
  const all = paying.map(({ bundle }, e) => ({
    bundle: bundle.map((item) => index.get(item)).sort((a, b) => a - b),
    value: values.amounts[e],
    count: counts.amounts[e],
  }));
  const rows = fault.keep ? fault.keep(all) : all;
  return { n: items.length, names: items, rows, scale: values.scale, person: counts.scale };
}

/** An algorithm with a fault, as the function of a plugin's solver. */
export function plugin(algorithm, fault = {}) {
  return (instance, context) => {
    const market = read(instance, fault);
    const prices = market.rows.length > 0 ? algorithm(market, fault, context) : free(market.n);
    return prices.map((price) => (price > 0n ? `${price}/${market.scale}` : 0));
  };
}

/** Whichever of the lists of prices earns most. */
export function mostProfitable({ n, rows }, candidates, fault) {
  const score = (prices) =>
    total(
      rows.map(({ bundle, value, count }) => {
        const cost = bundle.reduce((sum, i) => sum + prices[i], 0n);
        if (cost > value || cost === 0n) return 0n;
        return fault.bySales ? count : cost * count;
      }),
    );
  return best(candidates, score) ?? free(n);
}

export const item = (i) => `i${String(i).padStart(3, '0')}`;

/**
 * An instance from rows of the form [indices of items, value, count]. It comes with prices that charge each row's
 * value on its first item, where a later row overrules an earlier one, unless `prices` gives others by index.
 */
export function planted(rows, prices = Object.fromEntries(rows.map(([[first], value]) => [first, value]))) {
  const { data } = unpriced(rows);
  return { data, prices: Object.fromEntries(data.items.map((name, i) => [name, prices[i] ?? 0])) };
}

/** The same without prices, for an instance that `exact` solves at once. */
export function unpriced(rows) {
  const items = range(Math.max(...rows.flatMap(([bundle]) => bundle)) + 1).map(item);
  const customers = rows.map(([bundle, value, count = 1]) => ({ bundle: bundle.map(item), value, count }));
  return { data: { items, customers } };
}

/** Rows whose values double and whose counts halve. One price earns less than 2/s of their total. */
export const scales = (s, bundleOf) => range(s).map((i) => [bundleOf(i), 2 ** i, 2 ** (s - 1 - i)]);

/** One rich customer and a crowd want the same bundle, and nearly all the money is the crowd's. */
export const crowd = (bundle, value = 1) =>
  planted([
    [bundle, 100 * value, 1],
    [bundle, value, 10_000],
  ]);

export const NO_COUNTS = { count: () => 1 };
export const NO_SINGLES = { keep: (rows) => rows.filter((row) => row.bundle.length > 1) };
export const WHOLE_VALUES = { value: Math.floor };
export const TOP_OF_BUNDLE = {
  keep: (rows) => grouped(rows, (row) => row.bundle.join()).map(([top]) => top),
};

/** The entries for one algorithm. A miss is [what is wrong, fault, instance, fields to override]. */
export function family(solver, claim, algorithm, misses) {
  return {
    correct: { claim, solver, solve: plugin(algorithm) },
    misses: misses.map(([wrong, fault, build, fields]) => ({
      name: `${solver} ${wrong}`,
      claim,
      solver,
      solve: plugin(algorithm, fault),
      instance: () => build().data,
      prices: () => build().prices,
      ...fields,
    })),
  };
}
