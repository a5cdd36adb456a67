import { basename } from 'node:path';
import type { Command } from 'commander';
import { isStandardStream, writeText } from '../../formats/io/files.js';
import { shellWord } from '../../formats/io/messages.js';
import { pricesCsv } from '../../formats/prices/prices.js';
import { choose, InputError } from '../../model/errors.js';
import { rejectionWarning } from '../../reports/documents/payments.js';
import { moneyStyleOf } from '../../reports/money.js';
import { CHECK_SETTINGS, SOLVER_CHOICE, solverIdOf } from '../api/solve.js';
import { loadCatalogue } from '../extend/catalogue.js';
import { PAID_SETTINGS } from '../options/paid.js';
import { filesOf, PROBLEM_SETTINGS, poseProblem } from '../options/problem.js';
import { PLUGIN, parseSettings, READ_SETTINGS, text, whole } from '../options/settings.js';
import { checkOutputs } from '../outputs.js';
import { MAX_THREADS } from '../run/alone.js';
import { reasonOf } from '../run/outcome.js';
import { defineCommand, type Flags, flagsText, settingsOf } from './terminal/flags.js';
import { EXIT, printResult, tell, warn, warnOfWorkbookNames, withCleanExit } from './terminal/output.js';
import { priceListCsv } from './terminal/price-list.js';
import { solveWithProgress } from './terminal/progress.js';
import { readAndTell } from './terminal/reading.js';
import {
  checkBuyersFlag,
  keptWarnings,
  SOLUTION_FILES,
  writeSolutionFiles,
} from './terminal/solution-files.js';
import { solutionText, solverText } from './terminal/solution-text.js';

const USUAL_FOLDS = 5;

const GROUPS = {
  'The problem': { ...PROBLEM_SETTINGS, ...PAID_SETTINGS },
  'The solver': {
    ...SOLVER_CHOICE,
    jobs: whole(1, 256).describe(
      `the number of threads for exact and auto (default: one for each core, up to ${MAX_THREADS}, but only one with --work or --certificate)`,
    ),
    plugin: PLUGIN,
  },
  'Checking the answer': CHECK_SETTINGS,
  'Writing files': {
    out: text.describe('write the price table to this CSV file'),
    priceList: text.describe(
      "write every listed item, unsold ones too, with today's price, the new one, the change, cost, margin and units to this CSV file",
    ),
    ...SOLUTION_FILES,
  },
  'Reading files': READ_SETTINGS,
};

export function solveCommand(): Command {
  return defineCommand('solve', GROUPS, [
    'examples/cafe.csv --tick 0.1 --out prices.csv',
    'examples/cafe.csv --current examples/cafe-prices.csv --solver regularized --folds 5',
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
  const options = { ...parseSettings(settingsOf(GROUPS), flags), ...keptWarnings() };
  const catalogue = await loadCatalogue(options);
  const solver = choose('solver', catalogue.solvers, solverIdOf(options));
  const { out, priceList, buyers, report, certificate } = options;
  checkBuyersFlag(options);
  warnOfWorkbookNames({ out, priceList, buyers });
  if (certificate && isStandardStream(certificate))
    throw new InputError(
      `--certificate ${certificate} would mix the proof with the other output. Give a file, or a pipe of its own`,
    );
  checkOutputs({ out, priceList, buyers, report, certificate }, [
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
  const isUntested = !result.forecast && (result.current?.gain ?? 0) > 0;
  const testCommand = isUntested ? testCommandOf(file, flags) : undefined;
  const solution = { instance, pricing, result: { ...result, note }, money, testCommand };
  const rejection = rejectionWarning(solution);
  if (rejection) options.warn(rejection);

  // Printed first, so that a file that cannot be written does not cost the answer.
  printResult(json, result, () => solutionText(solution));
  if (result.certificate?.error) {
    tell(`error: ${result.certificate.error}. The prices stand, but they have no certificate.`);
    process.exitCode = EXIT.badInput;
  } else if (certificate) tell(`Wrote ${certificate}`);
  if (options.out) writeText(options.out, pricesCsv(instance, pricing));
  if (priceList) writeText(priceList, priceListCsv(solution, problem.unsold ?? [], options));
  const source = ['Solver', solverText(solution.result)] as const;
  writeSolutionFiles(solution, options, { title: `Prices for ${basename(file)}`, reading, source, flags });
}

/** The same command with a forecast, and without its files of output. */
function testCommandOf(file: string, flags: object): string {
  const kept = Object.entries(flags).filter(
    ([key]) => !(key in GROUPS['Writing files']) && key !== 'certificate',
  );
  return `pricebench solve ${shellWord(file)} ${flagsText({ ...Object.fromEntries(kept), folds: USUAL_FOLDS })}`;
}
