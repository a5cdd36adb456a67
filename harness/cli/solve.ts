import { availableParallelism } from 'node:os';
import type { Command } from 'commander';
import { writeText } from '../../formats/files.js';
import { pricesCsv } from '../../formats/prices.js';
import { readInstance } from '../../formats/read-instance.js';
import { choose } from '../../model/errors.js';
import { SOLVERS } from '../../solvers/index.js';
import { startPool } from '../run/pool.js';
import { runTeam } from '../run/team.js';
import { parseSettings, READ_SETTINGS, text, whole } from '../settings.js';
import { describeSolution, planSolve, requirePrices, SOLVE_SETTINGS } from '../solve.js';
import { defineCommand, type Flags } from './flags.js';
import { checkOutput, printResult, warn, withInterrupt } from './output.js';
import { startProgressLine } from './progress-line.js';
import { solutionText } from './solution-text.js';

const SETTINGS = {
  ...SOLVE_SETTINGS,
  jobs: whole(1, 256).describe('threads for exact and auto (default: one a core, up to 8; one with --work)'),
  out: text.describe('write the price table to this CSV file'),
};

export function solveCommand(): Command {
  return defineCommand(
    'solve',
    'price the items of one instance',
    { Options: SETTINGS, 'Reading files': READ_SETTINGS },
    [
      'examples/cafe.csv',
      'examples/trips.csv --stations examples/stations.txt --solver highway --out prices.csv',
    ],
  )
    .argument('<file>', 'an instance: CSV, .xlsx, JSON, SMBPP or CATS')
    .action(solveFile);
}

async function solveFile(file: string, { json, ...flags }: Flags): Promise<void> {
  const options = parseSettings({ ...SETTINGS, ...READ_SETTINGS }, flags);
  if (options.solver) choose('solver', SOLVERS, options.solver);
  checkOutput(options.out, [file, options.stations]);
  const instance = await readInstance(file, { ...options, warn });
  const { solver, settings } = planSolve(instance, options);

  const threads =
    choose('solver', SOLVERS, solver).teamwork && !options.work
      ? (options.jobs ?? Math.min(availableParallelism(), 8))
      : 1;
  const pool = startPool(threads);
  const job = { instance, solver, settings };
  const line = startProgressLine();
  const outcome = await withInterrupt(pool.interrupt, () =>
    threads > 1 ? runTeam(pool, job, threads, line.show) : pool.run(job, line.show),
  ).finally(() => {
    line.clear();
    return pool.close();
  });
  const priced = requirePrices(instance, solver, outcome);
  const result = describeSolution(instance, solver, priced);
  // Printed first, so that a file that cannot be written does not cost the answer.
  printResult(json, result, () => solutionText(instance, result));
  if (options.out) writeText(options.out, pricesCsv(instance, priced.pricing));
}
