// Shows that the paper's bounds are nearly tight: each algorithm's ratio on its tight family, against the quantity in
// its guarantee. The optima are planted, so these instances are far larger than those of the claims.

import type { Finding, TightPoint } from '../../formats/run/reproduction.js';
import { completeParameters, generateInstance } from '../../generators/index.js';
import { tightHighway } from '../../generators/tight-highway.js';
import { tightHypergraph } from '../../generators/tight-hypergraph.js';
import { scaledPricing } from '../../model/pricing.js';
import { toNumber } from '../../model/rational.js';
import { mean } from '../../model/statistics.js';
import { provedByValues } from '../../solvers/bounds/value-bound.js';
import type { Sample, Test } from '../claims/checks.js';
import type { Executor } from '../run/executor.js';
import type { Evidence } from './findings.js';
import { Sampler } from './samples.js';

const SIZES = { full: { items: 20_000, runs: 40 }, quick: { items: 3000, runs: 20 } };
const BUNDLE_SIZES = [2, 3, 4, 6, 8];
const ROAD_LENGTHS = [7, 15, 31, 63, 127, 255, 511, 1023, 2047, 4095];

/** A mean below this share of the guarantee is taken again, over so many times as many runs. */
const SUSPECT = { share: 0.75, factor: 25 };
/** The probability that a point wrongly breaks its claim. It is negligible beside that of the claims' intervals. */
const ERROR = 1e-6;

const CURVES = [
  { claim: 'theorem-3.1', family: tightHypergraph, quantity: 'k', values: [2] },
  { claim: 'theorem-4.1', family: tightHypergraph, quantity: 'k', values: BUNDLE_SIZES },
  { claim: 'theorem-6.1', family: tightHighway, quantity: 'n', values: ROAD_LENGTHS },
] as const;

/** A test on a tight instance that a case of a claim has failed. */
export interface Breach extends Pick<Finding, 'id' | 'case'> {
  readonly test: Test;
}

/** A curve ends at the first instance that the solver gives no answer for. No claim is about its time or memory. */
export async function tightnessOf(
  evidence: readonly Evidence[],
  executor: Executor,
  quick: boolean,
): Promise<{ points: TightPoint[]; breaches: Breach[] }> {
  const breaches: Breach[] = [];
  const { items, runs } = SIZES[quick ? 'quick' : 'full'];
  const curves = CURVES.map(async ({ claim: id, family, quantity, values }) => {
    const points: TightPoint[] = [];
    const { claim, plan } = evidence.find((own) => own.claim.id === id) ?? {};
    if (!claim || !plan) return points;
    const [{ solver }] = claim.cases;
    for (const at of values) {
      const given = quantity === 'k' ? { items, k: at } : { items: at };
      const parameters = completeParameters(family, given);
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
      const isRandomized = sampler.isRandomized(solver);
      const samples = sampler.samples(solver, isRandomized ? [runs, SUSPECT.factor * runs] : [1]);
      const ratioOf = ({ draws }: Sample): number => mean(draws.map(({ profit }) => profit)) / optimum;
      const { value: first } = await samples.next();
      if (!first || first.draws.length === 0) break;
      const own = claim.cases.find(({ only }) => only?.(first) ?? true);
      const guarantee = own?.check.boundOf?.(first);
      if (!own || guarantee === undefined) throw new Error(`${id} has no case for ${quantity} = ${at}`);
      const isSuspect = ratioOf(first) < SUSPECT.share * guarantee;
      const sample = (isSuspect && (await samples.next()).value) || first;
      const { draws } = sample;
      if (draws.length === 0) break;
      const ratio = ratioOf(sample);
      const flags = Object.entries(given).map(([key, value]) => `--${key} ${value}`);
      const name = `the family ${family.id} with ${flags.join(' ')}`;
      const test = own.check.test({ ...sample, instance: name, deterministic: !isRandomized }, ERROR);
      if (test.verdict === 'violated') breaches.push({ id, case: own.label ?? null, test });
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
  return { points: (await Promise.all(curves)).flat(), breaches };
}

/** A solver may be wrong only on large instances, which nothing but the tight families tries. */
export function withBreaches(finding: Finding, breaches: readonly Breach[]): Finding {
  const { test } = breaches.find((own) => own.id === finding.id && own.case === finding.case) ?? {};
  if (!test || finding.verdict === 'violated') return finding;
  const { ratio = Infinity, range, instance } = test;
  return {
    ...finding,
    verdict: 'violated',
    failedOn: instance,
    worst: Math.min(finding.worst ?? Infinity, ratio),
    interval: finding.interval && [...range],
  };
}
