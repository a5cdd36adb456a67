// Small problems in every customer model under every combination of options, and the checks of what solvers say of
// them. All amounts are whole numbers of tenths.
import { expect } from 'vitest';
import { createInstance, evaluate, solve } from '../../index.js';
import { randomInteger } from '../../model/random.js';
import { isSigned, isWithin, keepsRules, optimaOf, product, profitAt } from './problem-oracle.js';

export const MODELS = ['single-minded', 'min-buying', 'envy-free', 'discount', 'coupon', 'multi-minded'];
const picksOneItem = (model) => model === 'min-buying' || model === 'envy-free';
/** Every model, with no costs, costs or loss leaders, with and without a tick, and with each way to limit prices. */
export const GRID = product([
  MODELS,
  ['no costs', 'costs', 'below cost'],
  [false, true],
  ['no limits', 'limits', 'max-change', 'both'],
]).map(([model, costs, tick, limits]) => ({ model, costs, tick, limits }));

/** Today's prices lie in the domain, so it is never empty. */
export function drawProblem(random, cell, size = 3, people = 5) {
  const draw = (low, high) => randomInteger(random, low, high);
  const { model } = cell;
  const items = Array.from({ length: size }, (_, i) => `item${i}`);
  const tick = cell.tick ? draw(1, 4) : undefined;
  const costs = items.map(() => (cell.costs === 'no costs' ? 0 : draw(0, 5)));
  const floors = costs.map((cost) => (isSigned(model) ? -Infinity : cell.costs === 'below cost' ? 0 : cost));
  const today = floors.map(
    (floor) => Math.ceil((Math.max(floor, -3) + draw(0, 6)) / (tick ?? 1)) * (tick ?? 1),
  );
  // Coarse values give many ties, and leave the last digit to the costs, the limits or the tick.
  const grain = [1, 1, 2, 10][draw(0, 3)];
  const valueNear = (price) => Math.ceil(Math.max(0, price + draw(-4, 5)) / grain) * grain;
  const drawCustomer = () => {
    const mask = draw(1, 2 ** size - 1);
    const units = () => (cell.quantities && !picksOneItem(model) ? draw(1, 3) : 1);
    const bundle = [...items.keys()].flatMap((item) => ((mask >> item) & 1 ? Array(units()).fill(item) : []));
    const count = draw(random() < 0.1 ? 0 : 1, 3);
    return picksOneItem(model)
      ? { bundle, values: bundle.map((item) => valueNear(today[item])), count }
      : { bundle, value: valueNear(bundle.reduce((sum, item) => sum + today[item], 0)), count };
  };
  const drawChooser = () => {
    const drawn = Array.from({ length: draw(1, 3) }, drawCustomer);
    return {
      alternatives: [...new Map(drawn.map((own) => [own.bundle.join(), own])).values()],
      count: drawn[0].count,
    };
  };
  const customers =
    model === 'multi-minded'
      ? Array.from({ length: draw(1, people - 1) }, drawChooser)
      : Array.from({ length: draw(1, people) }, drawCustomer);
  const isLimited = cell.limits === 'limits' || cell.limits === 'both';
  const limits = today.map((price) => ({
    min:
      isLimited && random() < 0.6 ? Math.max(isSigned(model) ? -Infinity : 0, price - draw(0, 4)) : undefined,
    max: isLimited && random() < 0.6 ? price + draw(0, 4) : undefined,
  }));
  const change = cell.limits === 'max-change' || cell.limits === 'both' ? [0.5, 1, 2][draw(0, 2)] : undefined;
  const move = (price) => (change ? change * Math.abs(price) : Infinity);
  const ends = limits.map(({ min = -Infinity, max = Infinity }, i) => ({
    min: Math.max(min, today[i] - move(today[i])),
    max: Math.min(max, today[i] + move(today[i])),
  }));
  const rules = Array.from({ length: cell.rules ? draw(1, 3) : 0 }, () => {
    const lesser = draw(0, size - 1);
    const [greater, isEqual] = [(lesser + draw(1, size - 1)) % size, random() < 0.2];
    return { lesser, greater, isEqual, step: today[greater] - today[lesser] - (isEqual ? 0 : draw(0, 2)) };
  });
  const endings =
    cell.endings && !isSigned(model) ? [...new Set(today.map((price) => price % 10))] : undefined;
  return {
    ...cell,
    rules,
    endings,
    model,
    items,
    customers,
    tick,
    itemCosts: costs,
    floors,
    today,
    ranges: limits,
    change,
    ends,
  };
}

const money = (tenths) => (tenths === undefined ? undefined : tenths / 10);

export function instanceOf({ model, items, customers }) {
  const wish = ({ bundle, value }) => ({
    bundle: Object.fromEntries(
      bundle.map((item) => [items[item], bundle.filter((own) => own === item).length]),
    ),
    value: money(value),
  });
  return createInstance({
    model,
    items,
    customers: customers.map(({ alternatives, bundle, value, values, count }) =>
      values
        ? { values: Object.fromEntries(bundle.map((item, k) => [items[item], money(values[k])])), count }
        : { ...(alternatives ? { alternatives: alternatives.map(wish) } : wish({ bundle, value })), count },
    ),
  });
}

export function optionsOf(
  { items, costs, itemCosts, tick, limits, ranges, today, change, rules, endings },
  withToday = true,
) {
  const byItem = (amounts) => Object.fromEntries(items.map((item, i) => [item, amounts[i]]));
  return {
    costs: costs === 'no costs' ? undefined : byItem(itemCosts.map(money)),
    belowCost: costs === 'below cost' || undefined,
    tick: money(tick),
    limits: ['limits', 'both'].includes(limits)
      ? byItem(ranges.map(({ min, max }) => ({ min: money(min), max: money(max) })))
      : undefined,
    current: withToday || change ? byItem(today.map(money)) : undefined,
    maxChange: change && `${100 * change}%`,
    endings: endings?.map(money),
    rules:
      rules.length > 0
        ? rules.map(
            ({ lesser, greater, step, isEqual }) =>
              `${items[lesser]} + ${money(step)} ${isEqual ? '=' : '<='} ${items[greater]}`,
          )
        : undefined,
  };
}

/** Prices in tenths, as whole numbers over one denominator. */
function inTenths(exactPrices) {
  const fractions = exactPrices.map((exact) => {
    const [top, bottom = '1'] = exact.split('/');
    const [whole, places = ''] = top.split('.');
    return [10n * BigInt(whole + places), BigInt(bottom) * 10n ** BigInt(places.length)];
  });
  const gcd = (a, b) => (b === 0n ? a : gcd(b, a % b));
  const denominator = fractions.reduce((common, [, own]) => (common / gcd(common, own)) * own, 1n);
  return [fractions.map(([top, own]) => Number((top * denominator) / own)), Number(denominator)];
}

/** Far more than the rounding of floats and the fine steps, and far less than any two different profits are apart. */
export const SLACK = 1e-3;

/** Checks every claim of a result against the oracle. Returns its profit in tenths. */
export function checkResult(problem, optima, result, label) {
  const { items, tick, ends, floors, today } = problem;
  const [prices, denominator] = inTenths(items.map((item) => result.exactPrices[item]));
  const profit = profitAt(problem, prices, denominator);
  expect(isWithin(ends, floors, prices, denominator), label).toBe(true);
  expect(!tick || prices.every((price) => price % (tick * denominator) === 0), label).toBe(true);
  expect(keepsRules(problem, prices, denominator), label).toBe(true);
  expect(
    prices.every((price) => problem.endings?.includes((price / denominator) % 10) ?? true),
    label,
  ).toBe(true);
  expect(10 * result.profit, label).toBeCloseTo(profit, 9);
  for (const [{ status, upperBound, gap }, optimum] of [
    [result, optima.any],
    [result.allowed, optima.allowed],
  ]) {
    expect(profit, label).toBeLessThanOrEqual(optimum + SLACK);
    expect(10 * upperBound, label).toBeGreaterThanOrEqual(optimum - 1e-9);
    if (status === 'optimal') expect(profit, label).toBeGreaterThanOrEqual(optimum - 1e-9);
    else expect(gap, label).toBeGreaterThan(0);
  }
  expect(result.allowed.upperBound, label).toBeLessThanOrEqual(result.upperBound);
  if (result.current) expect(10 * result.current.profit, label).toBeCloseTo(profitAt(problem, today), 9);
  return profit;
}

/** Solves one problem with every optimiser. Returns whether `search` found the optimum. */
export async function checkOptimisers(problem, withToday) {
  const optima = optimaOf(problem);
  const [instance, options] = [instanceOf(problem), optionsOf(problem, withToday)];
  const hasMargins = problem.model === 'single-minded' && problem.costs !== 'below cost';
  const isGeneral =
    problem.model === 'multi-minded' || instance.hasQuantities || problem.rules.length > 0 || problem.endings;
  const isPlain = hasMargins && !isGeneral;
  const hasProgram = !isGeneral || ['single-minded', 'envy-free', 'multi-minded'].includes(problem.model);
  const isOnGrid = problem.tick || problem.endings;
  const runs = [
    { solver: 'search', work: 0.3 },
    { solver: 'auto', work: 1e-4 },
    ...(hasProgram ? [{ solver: 'auto' }, { solver: 'milp' }, { solver: 'milp-highs' }] : []),
    ...(isPlain ? [{ solver: 'exact' }, { solver: 'exact', work: 1e-4 }] : []),
  ];
  let isFound;
  for (const run of runs) {
    const result = await solve(instance, { ...options, ...run });
    const label = JSON.stringify({ problem, run, optima, result });
    const profit = checkResult(problem, optima, result, label);
    if (result.current) expect(result.current.gain, label).toBeGreaterThanOrEqual(0);
    const { exactProfit, notAllowed, brokenRules = [] } = evaluate(instance, result.exactPrices, options);
    expect([exactProfit, notAllowed, brokenRules], label).toEqual([result.exactProfit, undefined, []]);
    if (run.solver === 'search')
      isFound =
        profit >= optima.allowed - (isOnGrid || (problem.costs === 'no costs' && !isGeneral) ? SLACK : 1);
    if (run.work) continue;
    // Without a tick, a price may have to lie just above a value, and the profit then has only a supremum.
    if (isOnGrid || problem.costs === 'no costs' || hasMargins)
      expect(result.allowed.status, label).toBe('optimal');
    if (picksOneItem(problem.model) && !isGeneral)
      expect(10 * result.upperBound, label).toBeLessThanOrEqual(optima.any + SLACK);
  }
  return isFound;
}
