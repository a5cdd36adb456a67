import { basename } from 'node:path';
import type { Command } from 'commander';
import { readPrices } from '../../formats/prices/prices.js';
import { choose, InputError } from '../../model/errors.js';
import type { Pricing } from '../../model/pricing.js';
import { rejectionWarning } from '../../reports/documents/payments.js';
import { moneyStyleOf } from '../../reports/money.js';
import { type Best, compareWithBest, rivalsOf } from '../api/best.js';
import { type Evaluation, evaluationOf } from '../api/evaluate.js';
import { DEFAULT_SOLVER } from '../api/solve.js';
import { loadCatalogue } from '../extend/catalogue.js';
import { PAID_SETTINGS } from '../options/paid.js';
import type { PosedProblem } from '../options/problem.js';
import { filesOf, PROBLEM_SETTINGS, poseProblem } from '../options/problem.js';
import {
  DEFAULT_TIME_LIMIT,
  parseSettings,
  READ_SETTINGS,
  SOLVER_SETTINGS,
  toggle,
} from '../options/settings.js';
import { checkOutputs } from '../outputs.js';
import { defineCommand, type Flags, settingsOf } from './terminal/flags.js';
import { printResult, warnOfWorkbookNames } from './terminal/output.js';
import { solveWithProgress } from './terminal/progress.js';
import { readAndTell } from './terminal/reading.js';
import {
  checkBuyersFlag,
  keptWarnings,
  SOLUTION_FILES,
  writeSolutionFiles,
} from './terminal/solution-files.js';
import { evaluatedText } from './terminal/solution-text.js';

const GROUPS = {
  'The problem': { ...PROBLEM_SETTINGS, ...PAID_SETTINGS },
  'Comparing with the best prices': {
    best: toggle.describe('also search for the best prices, and say how far the given ones fall short'),
    timeLimit: SOLVER_SETTINGS.timeLimit.describe(
      `the time limit of --best, in seconds or with a unit, such as 500ms or 2m (default ${DEFAULT_TIME_LIMIT}s)`,
    ),
  },
  'Writing files': SOLUTION_FILES,
  'Reading files': READ_SETTINGS,
};

export function evaluateCommand(): Command {
  return defineCommand('evaluate', GROUPS, [
    'examples/cafe.csv examples/cafe-prices.csv',
    'examples/cafe.csv examples/cafe-prices.csv --best',
  ])
    .argument('<file>', 'the instance: a file of bundles and values')
    .argument('<prices>', 'a table with the columns item and price')
    .action(evaluateFile);
}

async function evaluateFile(file: string, prices: string, { json, ...flags }: Flags): Promise<void> {
  const options = { ...parseSettings(settingsOf(GROUPS), flags), ...keptWarnings() };
  if (options.timeLimit !== undefined && !options.best)
    throw new InputError('--time-limit has no effect without --best. Add --best, or leave it out');
  checkBuyersFlag(options);
  warnOfWorkbookNames({ buyers: options.buyers });
  checkOutputs({ buyers: options.buyers, report: options.report }, [
    file,
    prices,
    options.stations,
    options.network,
    options.tripValues,
    ...filesOf(options),
  ]);
  const { instance: read, reading } = await readAndTell(file, options);
  const problem = await poseProblem(read, options, options);
  const { instance } = problem;
  const pricing = await readPrices(prices, instance, options);
  const evaluation = evaluationOf(problem, pricing);
  const best = options.best ? await findBest(problem, pricing, evaluation, options.timeLimit) : undefined;
  const money = moneyStyleOf(read, { reading, tick: instance.domain.tick, pricing });
  const solution = { instance, pricing, result: { ...evaluation, best }, money };
  const rejection = rejectionWarning(solution);
  if (rejection) options.warn(rejection);
  printResult(json, solution.result, () => evaluatedText(solution));
  const title = `What ${basename(prices)} earns from ${basename(file)}`;
  writeSolutionFiles(solution, options, { title, reading, source: ['Prices', prices], flags });
}

async function findBest(
  { instance, current }: PosedProblem,
  pricing: Pricing,
  evaluation: Evaluation,
  timeLimit?: number,
): Promise<Best> {
  const catalogue = await loadCatalogue({});
  const solver = choose('solver', catalogue.solvers, DEFAULT_SOLVER);
  const rivals = rivalsOf(instance, pricing);
  const options = { timeLimit, untimed: true, rawPrices: true };
  const { result } = await solveWithProgress({ instance: rivals, current }, solver, options, catalogue);
  return compareWithBest(evaluation, result, rivals, pricing);
}
