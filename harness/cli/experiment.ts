import { join } from 'node:path';
import type { Command } from 'commander';
import type { Row } from '../../model/row.js';
import { summarize } from '../../reports/summary.js';
import { summaryText } from '../../reports/summary-table.js';
import { GRID_SETTINGS, RUN_SETTINGS, resolveConfig } from '../experiment/config.js';
import { planExperiment } from '../experiment/plan.js';
import { startManifest } from '../experiment/provenance.js';
import { claimFolder, freshFolder, REPORT, savePrices, saveRun } from '../experiment/run-folder.js';
import { runPlan } from '../experiment/runner.js';
import { startPool } from '../run/pool.js';
import { READ_SETTINGS } from '../settings.js';
import { defineCommand, type Flags } from './flags.js';
import { EXIT, printResult, tell, warn, withInterrupt } from './output.js';
import { startProgressBar } from './progress-bar.js';

const FAULTS_SHOWN = 20;

export function experimentCommand(): Command {
  return defineCommand(
    'experiment',
    'run solvers on many instances, and write a run folder with a CSV and a report',
    {
      Options: RUN_SETTINGS,
      'Generated instances (each takes a list, such as 8,16)': GRID_SETTINGS,
      'Reading files': READ_SETTINGS,
    },
    [
      '--family highway',
      '--family hypergraph --k 3,4 --items 12 --customers 20,40 --seeds 10',
      '--instances a.csv b.csv --solvers uniform,conditional --out results/mine',
      'experiments/value-distributions.json',
    ],
  )
    .argument(
      '[config]',
      'a JSON file with the flags as keys (timeLimit for --time-limit); flags win over it',
    )
    .action(experiment);
}

async function experiment(file: string | undefined, { json, ...flags }: Flags): Promise<void> {
  const config = resolveConfig(flags, file);
  const plan = await planExperiment(config, warn);
  const folder = config.out ?? freshFolder(config.family?.join('+') ?? 'files');
  const manifest = startManifest(plan);
  claimFolder(folder, manifest);

  const pool = startPool(config.jobs);
  const bar = startProgressBar(plan.runs);
  const abort = new AbortController();
  const interrupt = (): void => {
    abort.abort();
    pool.interrupt();
  };
  const rows = await withInterrupt(interrupt, () =>
    runPlan(plan, {
      pool,
      signal: abort.signal,
      advance: bar.advance,
      savePrices: (...run) => savePrices(folder, ...run),
    }),
  ).finally(() => {
    bar.stop();
    return pool.close();
  });
  const finished = !abort.signal.aborted;
  saveRun(folder, rows, { ...manifest, finishedAt: finished ? new Date().toISOString() : null });

  const faults = faultsOf(rows);
  printResult(json, { folder, finished, runs: rows.length, faults, summary: summarize(rows) }, () =>
    summaryText(rows),
  );
  tell(
    `\n${finished ? 'Wrote' : 'Interrupted. Wrote the finished instances:'} ${rows.length} rows in ${folder}. Open ${join(folder, REPORT)}`,
  );
  for (const fault of faults.slice(0, FAULTS_SHOWN)) tell(`FAILED ${fault}`);
  if (faults.length > FAULTS_SHOWN) tell(`${faults.length - FAULTS_SHOWN} more failures are in results.csv.`);
  if (faults.length > 0) process.exitCode = EXIT.failedCheck;
  else if (!finished) process.exitCode = EXIT.interrupted;
}

function faultsOf(rows: readonly Row[]): string[] {
  return rows
    .filter((row) => row.violation || row.status === 'failed')
    .map((row) => `${row.solver} on ${row.instance}: ${row.violation ?? row.reason}`);
}
