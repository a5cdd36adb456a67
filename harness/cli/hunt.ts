import { extname, join } from 'node:path';
import type { Command } from 'commander';
import { instanceCsv, instanceJson } from '../../formats/instance/write.js';
import { unusedPath, writeText } from '../../formats/io/files.js';
import { choose, InputError } from '../../model/errors.js';
import { counted, formatNumber } from '../../reports/words.js';

import { loadCatalogue } from '../extend/catalogue.js';
import { fallsShort } from '../hunt/evaluator.js';
import { PARAM, singleValues } from '../options/parameters.js';
import { MODEL, PLUGIN, parseSettings, SOLVER_SETTINGS, seed, text, whole } from '../options/settings.js';
import { checkOutputs } from '../outputs.js';
import { runAlone } from '../run/alone.js';
import type { HuntJob } from '../run/job.js';
import { failureOf } from '../run/outcome.js';
import { defineCommand, type Flags } from './terminal/flags.js';
import { EXIT, printResult, tell, withInterrupt } from './terminal/output.js';
import { startProgressLine } from './terminal/progress-line.js';

const DEFAULT_SECONDS = 25;

const SETTINGS = {
  solver: text.describe('the solver whose worst case is wanted; see "pricebench list"'),
  family: text.describe("take bundles from this family (default: the solver's class)"),
  items: whole(1, 64).describe('the greatest number of items (default 15 on a highway, and otherwise 6)'),
  customers: whole(1, 500).describe('the greatest number of distinct customers (default 4 for each item)'),
  k: whole(1, 64).describe('for the hypergraph family: the largest bundle (default 3)'),
  model: MODEL.describe('the customer model (default: the first that the solver supports)'),
  epsilon: SOLVER_SETTINGS.epsilon,
  timeLimit: SOLVER_SETTINGS.timeLimit.describe(
    `the time for the whole search, which no call of a user's solver may exceed (default ${DEFAULT_SECONDS}s)`,
  ),
  steps: whole(1, 1e12).describe(
    'try this many instances in place of the time limit, which makes the result repeatable',
  ),
  seed: seed.describe('the seed of the search (default 1)'),
  out: text.describe('the .json or .csv file for the worst case (default: a new one in results/)'),
  param: PARAM,
  plugin: PLUGIN,
};

export function huntCommand(): Command {
  return defineCommand('hunt', { Options: SETTINGS }, [
    '--solver graph',
    '--solver highway --items 15 --time-limit 1m --out worst.json',
  ]).action(huntFor);
}

async function huntFor({ json, ...flags }: Flags): Promise<void> {
  const options = parseSettings(SETTINGS, flags);
  const catalogue = await loadCatalogue(options);
  if (!options.solver)
    throw new InputError(
      `--solver is missing. Choose from: ${catalogue.solvers.map(({ id }) => id).join(', ')}`,
    );
  const solver = choose('solver', catalogue.solvers, options.solver);
  const {
    out: file = freshFile(solver.id),
    timeLimit: seconds = DEFAULT_SECONDS,
    family,
    items,
    customers,
    k,
    steps,
    seed = 1,
  } = options;
  const extension = extname(file).toLowerCase();
  if (!['.json', '.csv'].includes(extension))
    throw new InputError(`--out ${file} names no known format. End it in .json or .csv`);
  checkOutputs({ out: file });

  const job: HuntJob = {
    kind: 'hunt',
    solver: solver.id,
    // A user's solver that takes longer for one call than the whole search may take is hanging.
    settings: {
      parameters: singleValues(solver, options),
      timeLimit: catalogue.external.has(solver.id) ? seconds : Infinity,
    },
    search: {
      model: options.model,
      family,
      items,
      customers,
      k,
      seed,
      seconds,
      steps,
      namesAllItems: extension === '.csv',
    },
  };
  const line = startProgressLine();
  const onLowestRatio = (lowest: number): void => line.say(`lowest ratio ${lowest.toFixed(4)}`);
  const outcome = await withInterrupt((signal) =>
    runAlone(job, catalogue, { signal, onLowestRatio }),
  ).finally(line.clear);
  if (outcome.status !== 'hunted') throw failureOf(solver.id, outcome);

  const { instance, measure, guarantee = null, ...found } = outcome.worstCase;
  writeText(file, extension === '.csv' ? instanceCsv(instance) : instanceJson(instance));
  const sizes = { items: instance.items.length, customers: instance.rows.customers.length };
  const result = { solver: solver.id, ...found, ...measure, guarantee, ...sizes, file };
  const { ratio, draws } = result;
  printResult(json, result, () =>
    [
      `Worst ratio:  ${ratio.toFixed(4)}${solver.randomized && !solver.anytime ? `, the mean of ${draws ? `${draws} runs` : 'all its random choices'}` : ''}`,
      `Profit:       ${formatNumber(result.profit, 10)} of the optimum ${formatNumber(result.optimum, 10)}`,
      `Guarantee:    ${guarantee ? guarantee.fraction.toFixed(4) : 'none'}`,
      `Instance:     ${file}, with ${counted(result.items, 'item')} and ${counted(result.customers, 'kind of customer', 'kinds of customer')}`,
      `Searched:     ${counted(result.steps, 'instance')} with the bundles of ${result.family}`,
    ].join('\n'),
  );
  if (!fallsShort(result, guarantee?.fraction)) return;
  tell(`FAILED ${solver.id} earns less than its guarantee on ${file}`);
  process.exitCode = EXIT.failedCheck;
}

function freshFile(solver: string): string {
  return unusedPath((copy) => join('results', `worst-${solver}${copy > 1 ? `-${copy}` : ''}.json`));
}
