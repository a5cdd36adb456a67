import { basename } from 'node:path';
import type { Command } from 'commander';
import { z } from 'zod';
import { isStandardStream, writeText } from '../../formats/io/files.js';
import { pricesCsv } from '../../formats/prices/prices.js';
import { purchasesCsv, purchasesOf } from '../../formats/prices/purchases.js';
import { choose, InputError } from '../../model/errors.js';
import { solutionReport } from '../../reports/documents/solution.js';
import { moneyStyleOf } from '../../reports/money.js';
import { reportPage } from '../../reports/render/page.js';
import { SOLVE_SETTINGS, solverIdOf } from '../api/solve.js';
import { loadCatalogue } from '../extend/catalogue.js';
import { describeMachine, thisMachine } from '../machine.js';
import { filesOf, poseProblem } from '../options/problem.js';
import { PLUGIN, parseSettings, READ_SETTINGS, text, whole } from '../options/settings.js';
import { checkOutputs } from '../outputs.js';
import { MAX_THREADS } from '../run/alone.js';
import { reasonOf } from '../run/outcome.js';
import { VERSION } from '../version.js';
import { defineCommand, type Flags } from './terminal/flags.js';
import { EXIT, printResult, tell, warn, withCleanExit } from './terminal/output.js';
import { solveWithProgress } from './terminal/progress.js';
import { readAndTell } from './terminal/reading.js';
import { BUYERS, solutionText, solverText } from './terminal/solution-text.js';

const DEFAULT_PAGE = 'solution.html';

const SETTINGS = {
  ...SOLVE_SETTINGS,
  jobs: whole(1, 256).describe(
    `the number of threads for exact and auto (default: one for each core, up to ${MAX_THREADS}, but only one with --work or --certificate)`,
  ),
  out: text.describe('write the price table to this CSV file'),
  buyers: BUYERS,
  report: z
    .preprocess(
      (page) => (page === true ? DEFAULT_PAGE : page),
      z.string('a page').regex(/\.html?$/i, 'a name that ends in .html'),
    )
    .describe(
      `write a page with the profit, charts and a searchable price table to this .html file (default ${DEFAULT_PAGE})`,
    ),
  plugin: PLUGIN,
};

export function solveCommand(): Command {
  return defineCommand('solve', { Options: SETTINGS, 'Reading files': READ_SETTINGS }, [
    'examples/cafe.csv --tick 0.1 --out prices.csv',
    'examples/trips.csv --stations examples/stations.txt --solver highway',
    'examples/loss-leader.csv --costs 10 --below-cost',
    'examples/cafe.csv --solver exact --certificate cafe.cert',
  ])
    .argument(
      '<file>',
      'the instance: a file of bundles and values in CSV, .xlsx, JSON, SMBPP or CATS format',
    )
    .action(solveFile);
}

async function solveFile(file: string, { json, ...flags }: Flags): Promise<void> {
  // The page's readers do not see the terminal, so the page repeats the warnings.
  const warnings: string[] = [];
  const warnAndKeep = (message: string): void => {
    warnings.push(message);
    warn(message);
  };
  const options = { ...parseSettings({ ...SETTINGS, ...READ_SETTINGS }, flags), warn: warnAndKeep };
  const catalogue = await loadCatalogue(options);
  const solver = choose('solver', catalogue.solvers, solverIdOf(options));
  const { out, buyers, report, certificate } = options;
  if (certificate && isStandardStream(certificate))
    throw new InputError(
      `--certificate ${certificate} would mix the proof with the other output. Give a file, or a pipe of its own`,
    );
  checkOutputs({ out, buyers, report, certificate }, [
    file,
    options.stations,
    options.network,
    options.tripValues,
    ...filesOf(options),
    ...(options.plugin ?? []),
  ]);
  const { instance: read, reading } = await readAndTell(file, {
    ...options,
    exactNumbers: certificate !== undefined,
  });
  const problem = await poseProblem(read, options, options);
  const { instance } = problem;
  if (certificate && (options.jobs ?? 1) > 1)
    warn('--jobs has no effect, because a certificate is written by one thread.');
  const solve = (): ReturnType<typeof solveWithProgress> =>
    solveWithProgress(problem, solver, options, catalogue);
  const { result, outcome } = await (certificate ? withCleanExit(solve) : solve());
  const { pricing } = outcome;
  const money = moneyStyleOf(read, { reading, tick: instance.domain.tick, pricing });
  // The note in the JSON also says what its bound refers to, which the text has its own words for.
  const note = reasonOf({ ...outcome, status: result.allowed.status }) ?? null;
  const solution = { instance, pricing, result: { ...result, note }, money };

  // Printed first, so that a file that cannot be written does not cost the answer.
  printResult(json, result, () => solutionText(solution));
  if (result.certificate?.error) {
    tell(`error: ${result.certificate.error}. The prices stand, but they have no certificate.`);
    process.exitCode = EXIT.badInput;
  } else if (certificate) tell(`Wrote ${certificate}`);
  if (options.out) writeText(options.out, pricesCsv(instance, pricing));
  if (options.buyers)
    writeText(options.buyers, purchasesCsv(purchasesOf(instance, pricing, result.buys), reading));
  if (!options.report) return;
  const heading = {
    title: `Prices for ${basename(file)}`,
    alerts: warnings.map((warning) => `Warning: ${warning.replace(/\.?$/, '.')}`),
    provenance: [
      ...(reading ? [['Input', reading.summary] as const] : []),
      ['Solver', solverText(solution.result)],
      ['Code', `pricebench ${VERSION}`],
      ['Timed on', describeMachine(thisMachine())],
      ['Options', JSON.stringify(flags)],
    ] as const,
  };
  writeText(options.report, reportPage(solutionReport(solution, heading)));
  tell(`Wrote ${options.report}`);
}
