// Prices on a tick in the models for bundles, whose first variables are the prices. On a highway or a bipartite graph
// the vertices lie on the tick anyway. Elsewhere each price is tied to an integer variable.

import { project, stepOf } from '../../model/domain.js';
import type { Instance } from '../../model/instance.js';
import type { Pricing } from '../../model/pricing.js';
import { scaledPricing } from '../../model/pricing.js';
import { sidesOf } from '../../model/structure/bipartite.js';
import { highwayOf } from '../../model/structure/highway.js';
import type { MixedIntegerProgram } from '../../model/textbook-model.js';
import { unitsFor } from './model.js';

/** An engine is trusted with integer variables up to this size. With a finer tick, the prices stay continuous. */
export const MAX_STEPS = 1e5;

export function hasIntegerPrices(instance: Instance): boolean {
  const step = stepOf(instance);
  if (step === 0 || instance.itemValues || instance.values[0] > MAX_STEPS * step) return false;
  return !highwayOf(instance) && !sidesOf(instance);
}

export function withIntegerPrices(instance: Instance, program: MixedIntegerProgram): MixedIntegerProgram {
  const { valueUnit } = unitsFor(instance);
  const step = stepOf(instance) / valueUnit;
  const [variables, constraints] = [[...program.variables], [...program.constraints]];
  for (const item of instance.items.keys()) {
    const { lower = 0, upper } = variables[item];
    const offset = (instance.domain.offsets?.[item] ?? 0) / valueUnit;
    const ticks = variables.length;
    variables.push({
      name: `ticks${item + 1}`,
      objective: 0,
      lower: Math.floor(lower / step),
      upper: Math.ceil((upper + offset) / step),
      binary: false,
      integer: true,
    });
    for (const sign of [1, -1])
      constraints.push({
        name: `${sign > 0 ? 'below' : 'above'}${item + 1}`,
        variables: [item, ticks],
        coefficients: [sign, -sign * step],
        upper: -sign * offset,
      });
  }
  return { variables, constraints };
}

/** The engine's own prices, each at the nearest tick. */
export function integerPricesAt(instance: Instance, point: ArrayLike<number>): Pricing {
  const { valueUnit } = unitsFor(instance);
  const halfUp = instance.items.map((_, item) => Math.floor(point[item] * valueUnit + stepOf(instance) / 2));
  return project(instance, scaledPricing(instance, halfUp));
}
