// Judges each claim on its random instances and its separating instances, seeks a counterexample, and runs its
// controls.

import type { ClaimVerdict, Control, Finding } from '../../formats/run/reproduction.js';
import type { Row } from '../../model/row.js';
import { distinct, maximum, mean, minimum } from '../../model/statistics.js';
import { formatRatio } from '../../reports/words.js';
import { CONTROL_SOLVERS } from '../../solvers/approximation/controls.js';
import { CONTROL_MECHANISMS } from '../../solvers/mechanisms/controls.js';
import type { Check, Sample, Test } from '../claims/checks.js';
import { isStatistical } from '../claims/checks.js';
import type { Case, Claim } from '../claims/claim.js';
import type { Plan } from '../experiment/plan.js';
import type { Executor } from '../run/executor.js';
import type { Refutation, SearchSettings } from './refutation.js';
import { refute } from './refutation.js';
import { Sampler, samplesFromRows } from './samples.js';

export interface Evidence {
  readonly claim: Claim;
  readonly plan: Plan;
  readonly rows: readonly Row[];
}

/** The confidence level of all intervals together, by the Bonferroni correction. */
export const CONFIDENCE = 0.95;

const CONTROL_NAMES = new Map([
  ['uniform', 'one uniform price'],
  ['conditional', 'no loss leaders'],
  ...[...CONTROL_SOLVERS, ...CONTROL_MECHANISMS].map(({ id, summary }) => [id, summary] as const),
]);

export async function judgeClaims(
  evidence: readonly Evidence[],
  executor: Executor,
  search: SearchSettings,
): Promise<{ tests: number; claims: Finding[] }> {
  const cases = [];
  for (const part of evidence) {
    for (const own of part.claim.cases)
      cases.push({ part, own, random: await randomSamples(part, own, own.solver, own.profitOf) });
  }
  const tests = cases
    .filter(({ own }) => isStatistical(own.check))
    .reduce(
      (sum, { own, random }) =>
        sum +
        random.length +
        Number(own.search !== undefined) +
        own.separating.length * (1 + own.controls.length),
      0,
    );
  const error = (1 - CONFIDENCE) / Math.max(1, tests);
  const claims = await Promise.all(
    cases.map(({ part, own, random }) => judgeCase(part, own, random, executor, error, search)),
  );
  return { tests, claims };
}

async function randomSamples(
  { plan, rows }: Evidence,
  { only }: Case,
  solver: string,
  profitOf?: Case['profitOf'],
): Promise<Sample[]> {
  return (await samplesFromRows(plan, rows, solver, profitOf)).filter((sample) => only?.(sample) ?? true);
}

async function judgeCase(
  evidence: Evidence,
  own: Case,
  random: readonly Sample[],
  executor: Executor,
  error: number,
  search: SearchSettings,
): Promise<Finding> {
  const { claim, plan } = evidence;
  const { check } = own;
  const samplers: Sampler[] = [];
  for (const { name, load } of own.separating)
    samplers.push(new Sampler(name, await load(), plan, executor, own.epsilon));

  const tests = random.map((sample) => check.test(sample, error));
  for (const sampler of samplers) tests.push(await testUntilClear(sampler, own.solver, check, error));

  const failed = tests.find((test) => test.verdict === 'violated')?.instance;
  const known =
    samplers.find(({ name }) => name === failed) ??
    (await plan.sources.find(({ name }) => name === failed)?.load());
  const testOn = (sampler: Sampler): Promise<Test> => testUntilClear(sampler, own.solver, check, error);
  const { tried, refuted }: Refutation = own.search
    ? await refute(evidence, own, search, executor, testOn, known?.instance)
    : {};
  if (refuted) tests.unshift(refuted.test);

  const controls: Control[] = [];
  for (const id of own.controls) {
    const rows = samplers.length === 0 ? await randomSamples(evidence, own, id) : [];
    const results = rows.map((sample) => check.test(sample, error));
    for (const sampler of samplers)
      if (verdictOf(results) !== 'violated') results.push(await testUntilClear(sampler, id, check, error));
    const decisive = results.find(({ verdict }) => verdict === 'violated') ?? closestToFailing(results);
    controls.push({
      id,
      name: CONTROL_NAMES.get(id) ?? id,
      verdict: verdictOf(results),
      instance: decisive?.instance ?? null,
      ratio: decisive?.ratio ?? null,
      bound: decisive && Number.isFinite(decisive.bound) ? decisive.bound : null,
    });
  }

  const verdict = verdictOf(tests);
  const isSeparating = controls.length > 0 && controls.every((control) => control.verdict === 'violated');
  return {
    id: claim.id,
    source: claim.source,
    case: own.label ?? null,
    claim: own.claim,
    constant: own.constant ?? null,
    ownConstant: own.ownConstant ?? false,
    measure: own.measure ?? null,
    ...figuresOf(tests, check),
    separating: own.separating.map(({ name }) => name),
    verdict: verdict === 'holds' && (!isSeparating || (own.search && !tried)) ? 'inconclusive' : verdict,
    failedOn: tests.find((test) => verdict !== 'holds' && test.verdict === verdict)?.instance ?? null,
    controls,
    searched: tried,
    counterexample: refuted?.counterexample,
  };
}

/** Each stage gets an equal part of the error, so stopping at the first clear verdict keeps the confidence. */
async function testUntilClear(sampler: Sampler, id: string, check: Check, error: number): Promise<Test> {
  const isExact = !sampler.isRandomized(id);
  let test: Test | undefined;
  for await (const sample of sampler.samples(id, isExact ? [1] : check.stages)) {
    test = check.test({ ...sample, deterministic: isExact }, error / check.stages.length);
    if (test.verdict !== 'inconclusive') break;
  }
  return test as Test;
}

function verdictOf(tests: readonly Test[]): ClaimVerdict {
  if (tests.some(({ verdict }) => verdict === 'violated')) return 'violated';
  return tests.length > 0 && tests.every(({ verdict }) => verdict === 'holds') ? 'holds' : 'inconclusive';
}

function closestToFailing(tests: readonly Test[]): Test | undefined {
  return tests
    .filter(({ range }) => range.every(Number.isFinite))
    .sort((a, b) => a.range[0] - a.bound - (b.range[0] - b.bound))[0];
}

function figuresOf(
  tests: readonly Test[],
  check: Check,
): Pick<Finding, 'bound' | 'worst' | 'mean' | 'instances' | 'interval'> {
  const ratios = tests.flatMap(({ ratio }) => ratio ?? []).filter(Number.isFinite);
  const bounds = tests.map(({ bound }) => bound).filter(Number.isFinite);
  const closest = isStatistical(check) ? closestToFailing(tests) : undefined;
  return {
    bound:
      bounds.length > 0 ? distinct([minimum(bounds), maximum(bounds)].map(formatRatio)).join(' to ') : '-',
    worst: ratios.length > 0 ? minimum(ratios) : null,
    mean: ratios.length > 0 ? mean(ratios) : null,
    instances: tests.length,
    interval: closest ? [...closest.range] : null,
  };
}
