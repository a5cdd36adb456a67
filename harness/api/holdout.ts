// Measures overfitting: prices are fitted to some of the customers, and tried on the others.
import { auditAnyPrices } from '../../model/audit.js';
import { InputError } from '../../model/errors.js';
import type { Instance } from '../../model/instance.js';
import type { Pricing } from '../../model/pricing.js';
import type { Random } from '../../model/random.js';
import { toNumber } from '../../model/rational.js';
import { splitCustomers } from '../../model/split.js';
import type { Holdout } from './solve-result.js';

/** Fewer customers than this for each item bring a warning. It is a rule of thumb. */
const MIN_CUSTOMERS_PER_ITEM = 5;
/** An instance with fewer items is taken for an example, and not for a sample. */
const MIN_ITEMS = 10;

export interface HoldoutGroups {
  readonly fitted: Instance;
  readonly heldOut: Instance;
}

export function holdOut(instance: Instance, share: number, random: Random): HoldoutGroups {
  const split = splitCustomers(instance, share, random);
  if (split) return { fitted: split.rest, heldOut: split.sample };
  throw new InputError(
    `--holdout ${share} would leave one of the two groups without a customer. Give a share nearer to 0.5, or more customers`,
  );
}

/** @param uniform the best uniform price for the fitted customers, which need not keep to any price limits */
export function describeHoldout(
  { fitted, heldOut }: HoldoutGroups,
  pricing: Pricing,
  uniform: Pricing,
): Holdout {
  const perCustomer = (prices: Pricing): { fitted: number; heldOut: number } => {
    const mean = (group: Instance): number =>
      toNumber(auditAnyPrices(group, prices).profit) / headcount(group);
    return { fitted: mean(fitted), heldOut: mean(heldOut) };
  };
  return {
    ...perCustomer(pricing),
    uniform: perCustomer(uniform),
    fittedCustomers: headcount(fitted),
    heldOutCustomers: headcount(heldOut),
  };
}

export function overfittingWarning(instance: Instance, measured: boolean): string | undefined {
  const items = instance.items.length;
  // Fractional counts are weights, which say nothing about the size of the sample.
  const customers = instance.countScale > 1 ? instance.rows.counts.length : headcount(instance);
  if (customers >= MIN_CUSTOMERS_PER_ITEM * items || (items < MIN_ITEMS && !measured)) return undefined;
  const [few, many] = [customers, items].map((count) => count.toLocaleString('en-US'));
  return `${few} customers are few for ${many} items, so the prices are likely to be overfitted: they may earn much less from other customers.${measured ? '' : ' --holdout 0.2 measures this.'}`;
}

function headcount({ counts, countScale }: Instance): number {
  return counts.reduce((sum, count) => sum + count, 0) / countScale;
}
