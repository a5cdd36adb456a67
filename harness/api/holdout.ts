// Measures overfitting: prices are fitted to some of the customers, and tried on the others.

import { auditAnyPrices } from '../../model/audit.js';
import { project, withDomain } from '../../model/domain.js';
import { withElasticity } from '../../model/elasticity.js';
import { InputError } from '../../model/errors.js';
import { headcount, type Instance } from '../../model/instance.js';
import type { Pricing } from '../../model/pricing.js';
import type { Random } from '../../model/random.js';
import { toNumber } from '../../model/rational.js';
import { type Split, splitCustomers } from '../../model/split.js';
import { uniformMargin } from '../../solvers/approximation/uniform.js';
import { withoutTick } from '../../solvers/reductions/ticks.js';
import type { PosedProblem } from '../options/problem.js';
import type { Refit } from './forecast.js';
import type { Holdout } from './solve-result.js';

/** Fewer customers than this for each item bring a warning. It is a rule of thumb. */
const MIN_CUSTOMERS_PER_ITEM = 5;
/** An instance with fewer items is taken for an example, and not for a sample. */
const MIN_ITEMS = 10;

export function holdOut(instance: Instance, share: number, random: Random): Split {
  const split = splitCustomers(instance, share, random);
  if (split) return split;
  throw new InputError(
    `--holdout ${share} would leave one of the two groups without a customer. Give a share nearer to 0.5, or more customers`,
  );
}

/** Unlike in a forecast, the uniform price need not keep to any limits, and today's prices are taken as they are. */
export async function holdoutOf(
  { current, paid }: PosedProblem,
  { sample, rest }: Split,
  refit: Refit,
): Promise<Holdout> {
  const { pricing, demand } = await refit(rest);
  const heldOut = paid?.elasticity ? withElasticity(sample, paid.elasticity).instance : sample;
  const perCustomer = (prices: Pricing): { fitted: number; heldOut: number } => ({
    fitted: toNumber(auditAnyPrices(demand, prices).profit) / headcount(rest),
    heldOut: toNumber(auditAnyPrices(heldOut, prices).profit) / headcount(sample),
  });
  const unrestricted = withDomain(demand, { belowCost: undefined, limits: undefined, rules: undefined });
  return {
    ...perCustomer(pricing),
    uniform: perCustomer(project(unrestricted, uniformMargin(withoutTick(unrestricted)))),
    ...(current && { current: perCustomer(current) }),
    fittedCustomers: headcount(rest),
    heldOutCustomers: headcount(sample),
  };
}

export function overfittingWarning(instance: Instance, measured: boolean): string | undefined {
  const items = instance.items.length;
  // Fractional counts are weights, which say nothing about the size of the sample.
  const customers = instance.countScale > 1 ? instance.rows.counts.length : headcount(instance);
  if (customers >= MIN_CUSTOMERS_PER_ITEM * items || (items < MIN_ITEMS && !measured)) return undefined;
  const [few, many] = [customers, items].map((count) => count.toLocaleString('en-US'));
  const guard = instance.model === 'single-minded' ? ', and --solver regularized guards against it' : '';
  return `${few} customers are few for ${many} items, so the prices are likely to be overfitted: they may earn much less from other customers.${measured ? '' : ` --folds 5 measures this${guard}.`}`;
}
