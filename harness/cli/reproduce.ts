import { join } from 'node:path';
import type { Command } from 'commander';
import { REPRODUCTION_FORMAT, type Reproduction } from '../../formats/run/reproduction.js';
import { choose } from '../../model/errors.js';
import { lastDigitWarning, lastDigitWarnings } from '../../reports/analysis/last-digit.js';
import { claimsText } from '../../reports/documents/reproduction.js';
import { CLAIMS } from '../claims/index.js';
import { MACHINE_SETTINGS, resolveConfig } from '../experiment/config.js';
import { type Plan, planExperiment } from '../experiment/plan.js';
import { listOf, PLUGIN, parseSettings, REPAIR_PRICES, seed, text, toggle } from '../options/settings.js';
import { CONFIDENCE, type Evidence, judgeClaims } from '../reproduce/findings.js';
import { claimReproduction, saveReproduction, saveSeparating } from '../reproduce/folder.js';
import type { SearchSettings } from '../reproduce/refutation.js';
import { tightnessOf, withBreaches } from '../reproduce/tightness.js';
import { worstCasesOf } from '../reproduce/worst-cases.js';
import { type Executor, startLocal } from '../run/executor.js';
import { type Job, solverOf } from '../run/job.js';
import { isPriced, isUnanswered, type Outcome, type Unanswered } from '../run/outcome.js';
import { freshFolder, REPORT } from '../store/run-folder.js';
import { PACKAGE_ROOT } from '../version.js';
import { defineCommand, type Flags } from './terminal/flags.js';
import { EXIT, printResult, tell, warn, withInterrupt } from './terminal/output.js';
import { faultsOf, runWithProgress, tellFaults } from './terminal/progress.js';

/** The budget for counterexamples to each claim, in entries of bundles. A million take about half a second. */
const BUDGET = { quick: 3e6, full: 15e6 };

const SETTINGS = {
  quick: toggle.describe('fewer and smaller instances: one or two minutes, in place of about six'),
  claims: listOf(text).describe(`only these: ${CLAIMS.map(({ id }) => id).join(', ')}`),
  out: text.describe('the folder to write; an unfinished one is resumed (default: a new one in results/)'),
  seed: seed.describe('the seed of the searches for counterexamples (default 1)'),
  jobs: MACHINE_SETTINGS.jobs,
  plugin: PLUGIN.describe(
    'a module, or a .json config with commands, whose solvers replace built-in ones, to hold them to the same claims',
  ),
  repairPrices: REPAIR_PRICES,
};

export function reproduceCommand(): Command {
  return defineCommand('reproduce', { Options: SETTINGS }, [
    '',
    '--quick --out results/claims',
    '--claims theorem-3.1,theorem-6.1',
  ]).action(reproduce);
}

async function reproduce({ json, ...flags }: Flags): Promise<void> {
  const {
    quick = false,
    claims: ids,
    seed: searchSeed = 1,
    out: folder = freshFolder('reproduce'),
    ...shared
  } = parseSettings(SETTINGS, flags);
  const claims = ids?.map((id) => choose('claim', CLAIMS, id)) ?? CLAIMS;
  const jobs: { plan: Plan; folder: string }[] = [];
  for (const claim of claims) {
    const config = resolveConfig(
      { ...(quick && { samples: 3, ...claim.quick }), ...shared },
      join(PACKAGE_ROOT, 'experiments', `${claim.id}.json`),
    );
    jobs.push({ plan: await planExperiment(config, warn), folder: join(folder, claim.id) });
  }
  claimReproduction(folder);
  const local = startLocal(jobs[0].plan.catalogue, jobs[0].plan.config.jobs);
  const runs = await runWithProgress(jobs, local).finally(local.close);
  const isFinished = runs.length === jobs.length && runs.every(({ manifest }) => manifest.finishedAt);
  const evidence = runs.map(({ rows }, c) => ({ claim: claims[c], plan: jobs[c].plan, rows }));
  const search = {
    seed: searchSeed,
    budget: BUDGET[quick ? 'quick' : 'full'],
    folder,
    options: { plugin: shared.plugin, repairPrices: shared.repairPrices },
  };
  const judged = isFinished && (await judgeUnlessInterrupted(evidence, search, quick));
  if (!judged) {
    tell(`Interrupted. To go on, run the same command with --out ${folder}`);
    process.exitCode = EXIT.interrupted;
    return;
  }

  const rows = runs.flatMap((run) => run.rows);
  const reproduction: Reproduction = {
    formatVersion: REPRODUCTION_FORMAT,
    quick,
    confidence: CONFIDENCE,
    seed: searchSeed,
    ...judged.findings,
  };
  await saveSeparating(folder, claims);
  saveReproduction(folder, reproduction, runs);
  const faults = [...faultsOf(rows), ...judged.faults];
  printResult(json, { folder, ...reproduction, faults }, () => claimsText(reproduction));
  tell(`\nWrote ${folder}. Open ${join(folder, REPORT)}`);
  tellFaults(faults);
  if (
    reproduction.claims.some(({ verdict }) => verdict === 'violated') ||
    reproduction.worstCases.some(({ violated }) => violated)
  )
    process.exitCode = EXIT.failedCheck;
}

/** Runs all that is not an experiment. A run without an answer is a fault. */
function judgeUnlessInterrupted(
  evidence: readonly Evidence[],
  search: SearchSettings,
  quick: boolean,
): Promise<
  | { findings: Pick<Reproduction, 'tests' | 'claims' | 'worstCases' | 'tightness'>; faults: string[] }
  | undefined
> {
  const { catalogue, config } = evidence[0].plan;
  const local = startLocal(catalogue, config.jobs);
  const faults = new Set<string>();
  const withRepair = <J extends Job>(job: J): J => ({
    ...job,
    settings: { ...job.settings, repairPrices: config.repairPrices },
  });
  const warned = new Set(lastDigitWarnings(evidence.flatMap(({ rows }) => rows)));
  const warnOfLastDigit = (solver: string): void => {
    const warning = lastDigitWarning(solver);
    if (!warned.has(warning)) warn(warning);
    warned.add(warning);
  };
  const noting = (isFault: (outcome: Unanswered) => boolean): Executor => ({
    ...local,
    async run(job, instance) {
      const done = await local.run(withRepair(job), instance);
      const { outcome } = done;
      if (losesByLastDigit(outcome)) warnOfLastDigit(solverOf(job) ?? '');
      if (isUnanswered(outcome) && isFault(outcome))
        faults.add(
          `${job.kind === 'mechanism' ? job.mechanism : solverOf(job)} on ${instance}: ${outcome.reason}`,
        );
      return done;
    },
  });
  const executor = noting(({ status }) => status !== 'skipped');
  const onLarge = noting(({ status, cause }) => status === 'failed' && cause !== 'memory-limit');
  tell(
    'Searching for counterexamples, and running the separating instances, the controls and the tight families.',
  );
  return withInterrupt(async (signal) => {
    signal.addEventListener('abort', executor.close);
    const [judged, worstCases, { points: tightness, breaches }] = await Promise.all([
      judgeClaims(evidence, executor, search),
      worstCasesOf(evidence, catalogue, executor),
      tightnessOf(evidence, onLarge, quick),
    ]);
    const claims = judged.claims.map((finding) => withBreaches(finding, breaches));
    return signal.aborted
      ? undefined
      : { findings: { ...judged, claims, worstCases, tightness }, faults: [...faults] };
  }).finally(executor.close);
}

function losesByLastDigit(outcome: Outcome): boolean {
  if (outcome.status === 'searched') return outcome.found?.losesByLastDigit ?? false;
  return isPriced(outcome) && outcome.repairedProfit !== undefined;
}
