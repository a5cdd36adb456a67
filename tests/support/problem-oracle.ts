// The best prices for the problems of problem-grid.ts, by enumeration. It shares no code with the product.
import { determinant, subsets } from './other-models.js';

export const isSigned = (model) => model === 'discount' || model === 'coupon';
export const product = (lists) =>
  lists.reduce((all, list) => all.flatMap((head) => list.map((last) => [...head, last])), [[]]);

function alternativesOf({ alternatives, bundle, value, values }) {
  return (
    alternatives ?? values?.map((own, k) => ({ bundle: [bundle[k]], value: own })) ?? [{ bundle, value }]
  );
}
const ALTERNATIVES = new WeakMap();

/** The profit of the prices `numerators / denominator`, in tenths. */
export function profitAt({ model, customers, itemCosts }, numerators, denominator = 1) {
  if (!ALTERNATIVES.has(customers)) ALTERNATIVES.set(customers, customers.map(alternativesOf));
  const all = ALTERNATIVES.get(customers);
  let profit = 0;
  for (let c = 0; c < customers.length; c++) {
    let [first, second, margin] = [-Infinity, 0, 0];
    for (const { bundle, value } of all[c]) {
      let [price, cost] = [0, 0];
      for (const item of bundle) {
        price += numerators[item];
        cost += itemCosts[item] * denominator;
      }
      const utility = value * denominator - price;
      if (utility < 0) continue;
      const own = (model === 'coupon' ? Math.max(0, price) : price) - cost;
      const [a, b] = model === 'min-buying' ? [-price, utility] : [utility, price];
      if ((a - first || b - second || own - margin) > 0) [first, second, margin] = [a, b, own];
    }
    profit += customers[c].count * margin;
  }
  return profit / denominator;
}

export function isWithin(ends, floors, numerators, denominator = 1) {
  return numerators.every(
    (price, i) =>
      price >= Math.max(ends[i].min, floors[i]) * denominator && price <= ends[i].max * denominator,
  );
}

export function keepsRules({ rules }, numerators, denominator = 1) {
  return rules.every(({ lesser, greater, step, isEqual }) => {
    const slack = numerators[greater] - numerators[lesser] - step * denominator;
    return isEqual ? slack === 0 : slack >= 0;
  });
}

export function bestOnTick(problem) {
  const { customers, itemCosts, tick = 1, endings, rules, ends, floors, model } = problem;
  const amounts = [
    ...customers.flatMap(alternativesOf).map(({ value }) => value),
    ...itemCosts,
    ...problem.today,
  ];
  const top =
    Math.max(...amounts.map(Math.abs)) +
    4 +
    tick * (endings ? 10 * ends.length : 1) +
    rules.reduce((sum, { step }) => sum + Math.abs(step) + tick, 0);
  const reach = isSigned(model) ? ends.length * top : top;
  const steps = ends.map(({ min, max }, i) => {
    const [from, to] = [
      Math.ceil(Math.max(min, floors[i], -reach) / tick),
      Math.floor(Math.min(max, reach) / tick),
    ];
    return Array.from({ length: to - from + 1 }, (_, k) => (from + k) * tick).filter(
      (price) => !endings || endings.includes(price % 10),
    );
  });
  const prices = steps.map(() => 0);
  const bestFrom = (item) => {
    if (item === steps.length) return keepsRules(problem, prices) ? profitAt(problem, prices) : -Infinity;
    let best = -Infinity;
    for (prices[item] of steps[item]) best = Math.max(best, bestFrom(item + 1));
    return best;
  };
  return bestFrom(0);
}

/** Each vertex is also moved by up to n steps of this fraction of a tenth, as a supremum need not be attained. */
const FINE = 2 ** 20;

/** The best profit near the points at which n of the planes meet where a customer changes their mind or a range ends. */
export function bestAnywhere(problem, ends = problem.ends) {
  const { items, customers, floors, model } = problem;
  const plane = (plus, minus, total) => [
    ...items.map((_, i) => plus.filter((own) => own === i).length - minus.filter((own) => own === i).length),
    2 * total,
  ];
  const planes = [
    ...problem.rules.map(({ lesser, greater, step }) => plane([greater], [lesser], step)),
    ...ends.flatMap(({ min, max }, i) =>
      [0, Math.max(min, floors[i]), max].filter(Number.isFinite).map((end) => plane([i], [], end)),
    ),
    ...customers
      .map(alternativesOf)
      .flatMap((alternatives) =>
        alternatives.flatMap(({ bundle, value }, a) => [
          plane(bundle, [], value),
          ...(model === 'coupon' ? [plane(bundle, [], 0)] : []),
          ...alternatives
            .slice(0, a)
            .map((other) => plane(bundle, other.bundle, model === 'min-buying' ? 0 : value - other.value)),
        ]),
      ),
  ];
  const moves = product(items.map(() => (problem.costs === 'no costs' ? [0] : [-2, -1, 0, 1, 2, 3])));
  const seen = new Set();
  let best = -Infinity;
  for (const rows of subsets([...new Map(planes.map((row) => [row.join(), row])).values()], items.length)) {
    const minor = (column) =>
      determinant(rows.map((row) => items.map((_, j) => row[j === column ? items.length : j])));
    const pivot = minor(-1);
    if (pivot === 0) continue;
    const [point, denominator] = [items.map((_, j) => Math.sign(pivot) * minor(j)), 2 * Math.abs(pivot)];
    const key = point.map((price) => price / denominator).join();
    if (
      seen.has(key) ||
      !isWithin(ends, floors, point, denominator) ||
      !keepsRules(problem, point, denominator)
    )
      continue;
    seen.add(key);
    for (const move of moves) {
      const moved = point.map((price, i) => price * FINE + move[i] * denominator);
      if (isWithin(ends, floors, moved, denominator * FINE) && keepsRules(problem, moved, denominator * FINE))
        best = Math.max(best, profitAt(problem, moved, denominator * FINE));
    }
  }
  return best;
}

/** The optimum among the prices that may be charged, and among those that the released `upperBound` covers. */
export function optimaOf(problem) {
  const { tick, ends, costs, model } = problem;
  const roundsLimits = tick && (costs !== 'below cost' || isSigned(model));
  const inward = ends.map(({ min, max }) => ({
    min: Math.ceil(min / tick) * tick,
    max: Math.floor(max / tick) * tick,
  }));
  const any = bestAnywhere(problem, roundsLimits ? inward : ends);
  return { any, allowed: tick || problem.endings ? bestOnTick(problem) : any };
}
