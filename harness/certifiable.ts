// Which solves a certificate covers.
import { unusualModel } from '../model/customers/index.js';
import { bundleSizes, type Instance } from '../model/instance.js';
import { MAX_CERTIFICATE_SIZES } from '../model/max-sizes.js';

export const CERTIFYING_SOLVER = 'exact';
/** A solve gets this multiple of the usual time limit for a certificate, which slows it and takes only one thread. */
export const TIME_FACTOR = 3;

/** Returns the reason and its remedy, or undefined if the solve is covered. */
export function whyUncertifiable(instance: Instance, solver = CERTIFYING_SOLVER): string | undefined {
  const { entries } = MAX_CERTIFICATE_SIZES;
  if (unusualModel(instance))
    return `certificates cover only the single-minded model, and not the ${instance.model} model. Use that model, or do without one`;
  if (instance.domain.belowCost) return 'certificates do not cover prices below cost. Leave out --below-cost';
  if (instance.hasQuantities)
    return 'certificates cover only bundles of single units, and some of these hold several. Do without one';
  if (instance.domain.rules) return 'certificates do not cover rules between prices. Leave out --rules';
  if (instance.domain.endings) return 'certificates do not cover prices with endings. Leave out --endings';
  if (instance.domain.tick) return 'certificates do not cover prices on a tick. Leave out --tick';
  if (solver !== CERTIFYING_SOLVER)
    return `the solver ${solver} writes no proof. Give --solver ${CERTIFYING_SOLVER}`;
  if (bundleSizes(instance).entries > entries)
    return `the bundles have more than ${entries.toLocaleString('en-US')} items in all, which is the limit for a certificate. Use a smaller instance, or do without one`;
  return undefined;
}
