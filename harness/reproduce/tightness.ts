// Shows that the paper's bounds are nearly tight: each algorithm's ratio on its tight family, against the quantity in
// its guarantee. The optima are planted, so these instances are far larger than those of the claims.

import type { TightPoint } from '../../formats/run/reproduction.js';
import { completeParameters, generateInstance } from '../../generators/index.js';
import { tightHighway } from '../../generators/tight-highway.js';
import { tightHypergraph } from '../../generators/tight-hypergraph.js';
import { scaledPricing } from '../../model/pricing.js';
import { toNumber } from '../../model/rational.js';
import { mean } from '../../model/statistics.js';
import { provedByValues } from '../../solvers/bounds/value-bound.js';
import type { Executor } from '../run/executor.js';
import type { Evidence } from './findings.js';
import { Sampler } from './samples.js';

const SIZES = { full: { items: 20_000, runs: 40 }, quick: { items: 3000, runs: 20 } };
const BUNDLE_SIZES = [2, 3, 4, 6, 8];
const ROAD_LENGTHS = [7, 15, 31, 63, 127, 255, 511, 1023, 2047, 4095];

const CURVES = [
  { claim: 'theorem-3.1', family: tightHypergraph, quantity: 'k', values: [2] },
  { claim: 'theorem-4.1', family: tightHypergraph, quantity: 'k', values: BUNDLE_SIZES },
  { claim: 'theorem-6.1', family: tightHighway, quantity: 'n', values: ROAD_LENGTHS },
] as const;

/** A curve ends at the first instance that the solver gives no answer for. That is no fault, as no claim is about its speed. */
export async function tightnessOf(
  evidence: readonly Evidence[],
  executor: Executor,
  quick: boolean,
): Promise<TightPoint[]> {
  const { items, runs } = SIZES[quick ? 'quick' : 'full'];
  const curves = CURVES.map(async ({ claim: id, family, quantity, values }) => {
    const points: TightPoint[] = [];
    const { claim, plan } = evidence.find((own) => own.claim.id === id) ?? {};
    if (!claim || !plan) return points;
    const [{ solver }] = claim.cases;
    for (const at of values) {
      const parameters = completeParameters(family, quantity === 'k' ? { items, k: at } : { items: at });
      const instance = generateInstance(family, parameters, 1);
      const planted = provedByValues(instance, scaledPricing(instance, family.planted?.(parameters) ?? []));
      if (!planted) throw new Error(`the planted prices of ${family.id} are not optimal`);
      const optimum = toNumber(planted);
      const sampler = new Sampler(
        `${family.id}-${at}`,
        instance,
        plan,
        executor,
        undefined,
        Promise.resolve([optimum, optimum]),
      );
      const { value: sample } = await sampler
        .samples(solver, [sampler.isRandomized(solver) ? runs : 1])
        .next();
      if (!sample || sample.draws.length === 0) break;
      const { draws } = sample;
      const ratio = mean(draws.map(({ profit }) => profit)) / optimum;
      const guarantee = claim.cases.find(({ only }) => only?.(sample) ?? true)?.check.boundOf?.(sample);
      if (guarantee === undefined) throw new Error(`${id} has no case for ${quantity} = ${at}`);
      points.push({
        solver,
        family: family.id,
        quantity,
        at,
        items: instance.items.length,
        runs: draws.length,
        ratio,
        guarantee,
      });
    }
    return points;
  });
  return (await Promise.all(curves)).flat();
}
