// A solution as `solve --json` and the library give it.

import { endingsText } from '../../model/domain.js';
import type { Instance } from '../../model/instance.js';
import { pricesOf } from '../../model/pricing.js';
import { compare, formatRational, min, rational, subtract, toNumber } from '../../model/rational.js';
import { median } from '../../model/statistics.js';
import type { Forecast } from '../../reports/analysis/forecast.js';
import { quickBound } from '../../solvers/bounds/index.js';
import type { Staged } from '../../solvers/policy.js';
import { withoutTick } from '../../solvers/reductions/ticks.js';
import type { Guarantee } from '../../solvers/solver.js';
import type { PosedProblem } from '../options/problem.js';
import { type Priced, reasonOf } from '../run/outcome.js';
import { describePricing, type Evaluation } from './evaluate.js';

/** How near some prices are proved to be to the best. */
export interface Optimality {
  /** `optimal` only when proved. */
  readonly status: 'optimal' | 'feasible';
  /** A proved upper bound on the profit. */
  readonly upperBound: number;
  /** The share of `upperBound` by which the profit may fall short of the optimum. */
  readonly gap: number;
}

/** Its own status, bound and gap are among all prices within the limits and the rules, whether they keep to a tick and to endings or not. */
export interface SolveResult extends Evaluation, Optimality {
  readonly solver: string;
  /** The same among the prices that keep to those too. Without them, it repeats them. */
  readonly allowed: Optimality;
  readonly guarantee: Guarantee | null;
  /** Why the solver stopped early or withheld `optimal`, or what its bound refers to. */
  readonly note: string | null;
  /** The solver's own time. */
  readonly seconds: number;
  /** Only for a command that is not persistent, whose time includes its start-up. */
  readonly startUp?: 'included';
  /** Only if the prices lose buyers by a last digit: what they would earn with `--repair-prices`. */
  readonly repairedProfit?: number;
  /** Only if `--repair-prices` has lowered the prices: what the solver's own earn. */
  readonly unrepairedProfit?: number;
  /** The nearest floats. These can lose a sale that the exact prices make. */
  readonly prices: Record<string, number>;
  readonly exactPrices: Record<string, string>;
  /** Present only if prices may lie below cost. */
  readonly belowCost?: LossLeaders;
  /** Only where a share of the customers was held out. */
  readonly holdout?: Holdout;
  /** Only where folds were asked for. */
  readonly forecast?: Forecast;
  /** The items whose price could be different, with the same buyers paying the same. Only where that was worked out. */
  readonly undetermined?: readonly string[];
  /** For those of them where it was worked out: the least and the greatest such price, or null if there is no greatest. */
  readonly priceRanges?: Record<string, readonly [least: number, greatest: number | null]>;
  /** Only where a certificate was asked for. */
  readonly certificate?: WrittenCertificate;
}

export interface WrittenCertificate {
  readonly file: string;
  /** The bound that it proves, of which `upperBound` is the nearest float. */
  readonly exactUpperBound: string;
  /** Why it could not be written, such as a full disk. The file is then as it was before. */
  readonly error: string | null;
}

/** Prices that were fitted to some of the customers, and tried on the others. All profits are per customer. */
export interface Holdout {
  readonly fitted: number;
  readonly heldOut: number;
  /** What the best uniform price for the fitted customers earns from each group. */
  readonly uniform: { readonly fitted: number; readonly heldOut: number };
  /** The same for today's prices, if they were given. */
  readonly current?: { readonly fitted: number; readonly heldOut: number };
  /** How many customers each group has, with counts. */
  readonly fittedCustomers: number;
  readonly heldOutCustomers: number;
}

export interface LossLeaders {
  /** The items that are priced below their cost, with that cost. */
  readonly lossLeaders: Record<string, number>;
  /** What the same solver earns with no item below cost, and whether that is proved to be the most. */
  readonly profitWithout: number;
  readonly statusWithout: 'optimal' | 'feasible';
  readonly gain: number;
}

export function describeSolution(
  problem: PosedProblem,
  solver: string,
  { answer: outcome, anyPrices, baseline }: Staged<Priced>,
): SolveResult {
  const { instance } = problem;
  const { buys, choices, ...evaluation } = describePricing(problem, outcome.pricing);
  const prices = pricesOf(outcome.pricing);
  const { status, upperBound, gap } = optimalityOf(withoutTick(instance), { ...outcome, ...anyPrices });
  const allowed = optimalityOf(instance, outcome);
  const notes = [
    reasonOf({ ...outcome, status: allowed.status }),
    status !== 'optimal' && tickNote(instance),
  ];
  return {
    solver,
    status,
    ...evaluation,
    upperBound,
    gap,
    allowed,
    guarantee: outcome.guarantee ?? null,
    note: notes.filter(Boolean).join('; ') || null,
    seconds: median(outcome.samples),
    ...(outcome.startUp && { startUp: outcome.startUp }),
    ...(outcome.repairedProfit && { repairedProfit: toNumber(outcome.repairedProfit) }),
    ...(outcome.unrepairedProfit && { unrepairedProfit: toNumber(outcome.unrepairedProfit) }),
    prices: Object.fromEntries(instance.items.map((item, i) => [item, toNumber(prices[i])])),
    exactPrices: Object.fromEntries(instance.items.map((item, i) => [item, formatRational(prices[i])])),
    ...(baseline && { belowCost: lossLeadersOf(instance, outcome, baseline) }),
    buys,
    ...(choices && { choices }),
  };
}

function optimalityOf(instance: Instance, outcome: Priced): Optimality {
  const quick = quickBound(instance);
  const bound =
    outcome.certificate && outcome.upperBound ? outcome.upperBound : min(outcome.upperBound ?? quick, quick);
  const status = compare(outcome.profit, bound) === 0 ? 'optimal' : outcome.status;
  const upperBound = toNumber(bound);
  const gap = upperBound > 0 ? 1 - toNumber(outcome.profit) / upperBound : Number(status !== 'optimal');
  return { status, upperBound, gap };
}

function tickNote({ domain: { tick, limits, belowCost, endings } }: Instance): string | undefined {
  if (endings) return `every price ${endingsText(endings)}; the bound is on prices with any ending`;
  const within = limits
    ? ` within the limits${belowCost ? '' : ', which are rounded inwards to such multiples'}`
    : '';
  return tick && `prices are multiples of ${formatRational(tick)}; the bound is on any prices${within}`;
}

function lossLeadersOf(
  { items, costs = new Float64Array(), valueScale }: Instance,
  outcome: Priced,
  { answer: baseline, anyPrices }: Staged<Priced>,
): LossLeaders {
  const leaders = pricesOf(outcome.pricing).flatMap((price, item) => {
    const cost = rational(BigInt(costs[item]), BigInt(valueScale));
    return compare(price, cost) < 0 ? [[items[item], toNumber(cost)] as const] : [];
  });
  return {
    lossLeaders: Object.fromEntries(leaders),
    profitWithout: toNumber(baseline.profit),
    statusWithout: anyPrices.status,
    gain: toNumber(subtract(outcome.profit, baseline.profit)),
  };
}
