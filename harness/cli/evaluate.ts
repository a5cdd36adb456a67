import type { Command } from 'commander';
import { writeText } from '../../formats/io/files.js';
import { readPrices } from '../../formats/prices/prices.js';
import { purchasesCsv, purchasesOf } from '../../formats/prices/purchases.js';
import { withDomain } from '../../model/domain.js';
import { choose, InputError } from '../../model/errors.js';
import type { Instance } from '../../model/instance.js';
import { moneyStyleOf } from '../../reports/money.js';
import { type Best, compareWithBest, hasLossLeader } from '../api/best.js';
import { describePricing, type Evaluation } from '../api/evaluate.js';
import { DEFAULT_SOLVER } from '../api/solve.js';
import { loadCatalogue } from '../extend/catalogue.js';
import { filesOf, poseProblem } from '../options/problem.js';
import {
  COST_SETTINGS,
  DEFAULT_TIME_LIMIT,
  MODEL,
  parseSettings,
  READ_SETTINGS,
  SOLVER_SETTINGS,
  toggle,
} from '../options/settings.js';
import { checkOutputs } from '../outputs.js';
import { defineCommand, type Flags } from './terminal/flags.js';
import { printResult, warn } from './terminal/output.js';
import { solveWithProgress } from './terminal/progress.js';
import { readAndTell } from './terminal/reading.js';
import { BUYERS, bestText, evaluationText, purchasesText } from './terminal/solution-text.js';

const SETTINGS = {
  model: MODEL,
  costs: COST_SETTINGS.costs,
  belowCost: COST_SETTINGS.belowCost,
  buyers: BUYERS,
  best: toggle.describe('also search for the best prices, and say how far the given ones fall short'),
  timeLimit: SOLVER_SETTINGS.timeLimit.describe(
    `the time limit of --best, in seconds or with a unit, such as 500ms or 2m (default ${DEFAULT_TIME_LIMIT}s)`,
  ),
};

export function evaluateCommand(): Command {
  return defineCommand('evaluate', { Options: SETTINGS, 'Reading files': READ_SETTINGS }, [
    'examples/cafe.csv examples/cafe-prices.csv',
    'examples/cafe.csv examples/cafe-prices.csv --best',
  ])
    .argument('<file>', 'the instance: a file of bundles and values')
    .argument('<prices>', 'a table with the columns item and price')
    .action(async (file: string, prices: string, { json, ...flags }: Flags) => {
      const options = { ...parseSettings({ ...SETTINGS, ...READ_SETTINGS }, flags), warn };
      if (options.timeLimit !== undefined && !options.best)
        throw new InputError('--time-limit has no effect without --best. Add --best, or leave it out');
      checkOutputs({ buyers: options.buyers }, [
        file,
        prices,
        options.stations,
        options.network,
        options.tripValues,
        ...filesOf(options),
      ]);
      // Any prices can be evaluated, below cost or not.
      const costOptions = { ...options, belowCost: options.belowCost ?? options.costs !== undefined };
      const { instance: read, reading } = await readAndTell(file, options);
      const { instance } = await poseProblem(read, costOptions, options);
      const pricing = await readPrices(prices, instance, options);
      const evaluation = describePricing(instance, pricing);
      // The best prices may lie below cost only on request, or if the given ones do.
      const rivals =
        options.belowCost || hasLossLeader(instance, pricing)
          ? instance
          : withDomain(instance, { belowCost: undefined });
      const best = options.best ? await findBest(rivals, evaluation, options.timeLimit) : undefined;
      const money = moneyStyleOf(read, { reading, pricing });
      printResult(json, { ...evaluation, best }, () =>
        [
          purchasesText(instance, pricing, evaluation, money),
          evaluationText(evaluation, money),
          ...(best ? [bestText(best, evaluation, instance, money)] : []),
        ].join('\n'),
      );
      if (options.buyers)
        writeText(options.buyers, purchasesCsv(purchasesOf(instance, pricing, evaluation.buys), reading));
    });
}

async function findBest(instance: Instance, evaluation: Evaluation, timeLimit?: number): Promise<Best> {
  const catalogue = await loadCatalogue({});
  const solver = choose('solver', catalogue.solvers, DEFAULT_SOLVER);
  const { result } = await solveWithProgress(
    { instance },
    solver,
    { timeLimit, untimed: true, rawPrices: true },
    catalogue,
  );
  return compareWithBest(evaluation, result);
}
