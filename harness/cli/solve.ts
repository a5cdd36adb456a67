import { availableParallelism } from 'node:os';
import type { Command } from 'commander';
import { writeText } from '../../formats/files.js';
import { pricesCsv } from '../../formats/prices.js';
import { purchasesCsv, purchasesOf } from '../../formats/purchases.js';
import { readInstance } from '../../formats/read-instance.js';
import { choose } from '../../model/errors.js';
import type { Instance } from '../../model/instance.js';
import { SOLVERS } from '../../solvers/index.js';
import type { Outcome, RunSettings } from '../run/attempt.js';
import { startPool } from '../run/pool.js';
import { runTeam } from '../run/team.js';
import { parseSettings, READ_SETTINGS, text, whole } from '../settings.js';
import { DEFAULT_SOLVER, SOLVE_SETTINGS, solveWith } from '../solve.js';
import { applyTerms, costsFile } from '../terms.js';
import { defineCommand, type Flags } from './flags.js';
import { checkOutputs, printResult, warn, withInterrupt } from './output.js';
import { startProgressLine } from './progress-line.js';
import { BUYERS, solutionText } from './solution-text.js';

/** Each thread holds a copy of the instance. */
const [MOST_THREADS, MOST_COPIED_CUSTOMERS] = [8, 2e6];

const SETTINGS = {
  ...SOLVE_SETTINGS,
  jobs: whole(1, 256).describe(
    `threads for exact and auto (default: one a core, up to ${MOST_THREADS}; one with --work)`,
  ),
  out: text.describe('write the price table to this CSV file'),
  buyers: BUYERS,
};

export function solveCommand(): Command {
  return defineCommand(
    'solve',
    'price the items of one instance',
    { Options: SETTINGS, 'Reading files': READ_SETTINGS },
    [
      'examples/cafe.csv --tick 0.1 --out prices.csv',
      'examples/trips.csv --stations examples/stations.txt --solver highway',
      'examples/loss-leader.csv --costs 10 --below-cost',
    ],
  )
    .argument('<file>', 'an instance: CSV, .xlsx, JSON, SMBPP or CATS')
    .action(solveFile);
}

async function solveFile(file: string, { json, ...flags }: Flags): Promise<void> {
  const options = { ...parseSettings({ ...SETTINGS, ...READ_SETTINGS }, flags), warn };
  const solver = choose('solver', SOLVERS, options.solver ?? DEFAULT_SOLVER);
  checkOutputs({ out: options.out, buyers: options.buyers }, [
    file,
    options.stations,
    costsFile(options.costs),
  ]);
  const instance = await applyTerms(await readInstance(file, options), options, options);
  const room = Math.max(
    2,
    Math.min(MOST_THREADS, Math.floor(MOST_COPIED_CUSTOMERS / instance.values.length)),
  );
  const threads =
    solver.teamwork && !options.work ? (options.jobs ?? Math.min(availableParallelism(), room)) : 1;

  const stop = new AbortController();
  async function run(posed: Instance, settings: RunSettings): Promise<Outcome> {
    const pool = startPool(threads);
    const line = startProgressLine();
    stop.signal.addEventListener('abort', pool.interrupt);
    if (stop.signal.aborted) pool.interrupt();
    const job = { instance: posed, solver: solver.id, settings: { ...settings, resample: true } };
    try {
      return await (threads > 1 ? runTeam(pool, job, threads, line.show) : pool.run(job, line.show));
    } finally {
      line.clear();
      await pool.close();
    }
  }
  const { result, pricing } = await withInterrupt(
    () => stop.abort(),
    () => solveWith(instance, solver, options, run),
  );

  // Printed first, so that a file that cannot be written does not cost the answer.
  printResult(json, result, () => solutionText(instance, pricing, result));
  if (options.out) writeText(options.out, pricesCsv(instance, pricing));
  if (options.buyers) writeText(options.buyers, purchasesCsv(purchasesOf(instance, pricing, result.buys)));
}
