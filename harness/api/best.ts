// How far given prices are from the best, as `evaluate --best --json` gives it.

import { faultOf } from '../../model/audit.js';
import { withCosts } from '../../model/costs.js';
import { allowsNegativePrices } from '../../model/customers/index.js';
import { withDomain } from '../../model/domain.js';
import type { Instance } from '../../model/instance.js';
import type { Pricing } from '../../model/pricing.js';
import { compare, formatRational, max, rational, subtract, toNumber } from '../../model/rational.js';
import { exactOf } from '../../reports/analysis/solution.js';
import { boundOf } from '../../reports/money.js';
import type { Evaluation } from './evaluate.js';
import type { SolveResult } from './solve-result.js';

export interface Best {
  /** `optimal` only when `profit` is proved to be the optimum. */
  readonly status: 'optimal' | 'feasible';
  /** The best profit known, which is that of the given prices if they are allowed and the solver found no better. */
  readonly profit: number;
  readonly exactProfit: string;
  readonly upperBound: number;
  /** Whether the profit and the bound allow prices below cost. */
  readonly belowCost: boolean;
  /** The optimum less the profit of the given prices lies in this range. */
  readonly shortfall: { readonly atLeast: number; readonly atMost: number };
  /** Null unless the optimum is proved. */
  readonly exactShortfall: string | null;
}

/** @param rivals the problem that was solved. If the given prices are not allowed in it, they may earn more than the best */
export function compareWithBest(
  evaluation: Pick<Evaluation, 'exactProfit'>,
  { allowed, ...solved }: Pick<SolveResult, 'allowed' | 'exactProfit'>,
  rivals: Instance,
  pricing: Pricing,
): Best {
  const given = exactOf(evaluation.exactProfit);
  const found = faultOf(rivals, pricing)
    ? exactOf(solved.exactProfit)
    : max(exactOf(solved.exactProfit), given);
  const belowCost =
    rivals.costs !== undefined && (rivals.domain.belowCost || allowsNegativePrices(rivals.model));
  const proved = allowed.status === 'optimal';
  const bound = proved ? found : max(boundOf(allowed.upperBound), found);
  const shortfall = subtract(found, given);
  return {
    status: allowed.status,
    profit: toNumber(found),
    exactProfit: formatRational(found),
    upperBound: Math.max(allowed.upperBound, toNumber(found)),
    belowCost,
    shortfall: { atLeast: toNumber(shortfall), atMost: toNumber(subtract(bound, given)) },
    exactShortfall: proved ? formatRational(shortfall) : null,
  };
}

/** The best prices may lie below cost on request, and also if the given ones do. */
export function rivalsOf(instance: Instance, { numerators, denominator }: Pricing): Instance {
  const { costs, valueScale, domain, model } = instance;
  if (!costs || domain.belowCost || allowsNegativePrices(model)) return instance;
  const amounts = Array.from(costs, (cost) => rational(BigInt(cost), BigInt(valueScale)));
  const hasLossLeader = amounts.some(
    (cost, item) => compare(rational(numerators[item], denominator), cost) < 0,
  );
  return hasLossLeader ? withCosts(withDomain(instance, { belowCost: true }), amounts) : instance;
}
