import { existsSync, readFileSync } from 'node:fs';
import { extname, join } from 'node:path';
import type { Command } from 'commander';
import { instanceCsv, instanceJson } from '../../formats/instance/write.js';
import { isFile, unusedPath, writeText } from '../../formats/io/files.js';
import { choose, InputError } from '../../model/errors.js';
import { lastDigitWarning } from '../../reports/analysis/last-digit.js';
import type { HuntSummary, SavedInstance } from '../../reports/documents/hunt.js';
import { huntReport, huntText } from '../../reports/documents/hunt.js';
import { reportPage } from '../../reports/render/page.js';
import type { Solver } from '../../solvers/solver.js';
import type { Catalogue } from '../extend/catalogue.js';
import { loadCatalogue } from '../extend/catalogue.js';
import { fallsShort, SOLVER_WORK } from '../hunt/evaluator.js';
import type { WorstInstance } from '../hunt/worst-instance.js';
import { solveCommandLine } from '../hunt/worst-instance.js';
import { PARAM, singleValues } from '../options/parameters.js';
import type { Settings } from '../options/settings.js';
import {
  listOf,
  MODEL,
  PLUGIN,
  parseSettings,
  REPAIR_PRICES,
  SOLVER_SETTINGS,
  seed,
  text,
  whole,
} from '../options/settings.js';
import { checkOutputs } from '../outputs.js';
import { runAlone } from '../run/alone.js';
import type { HuntJob } from '../run/job.js';
import { failureOf } from '../run/outcome.js';
import { VERSION } from '../version.js';
import { defineCommand, type Flags } from './terminal/flags.js';
import { printResult, tell, warn, withInterrupt } from './terminal/output.js';
import { tellFaults } from './terminal/progress.js';
import { startProgressLine } from './terminal/progress-line.js';

const DEFAULT_SECONDS = 25;

const SETTINGS = {
  solver: text.describe('the solver whose worst case is wanted; see "pricebench list"'),
  family: text.describe("take bundles from this family (default: the solver's class)"),
  items: listOf(whole(1, 64)).describe(
    'the greatest number of items (default 15 on a highway, and otherwise 6). With a list, each size is searched for the whole time limit, and a page charts the worst ratios',
  ),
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
  repairPrices: REPAIR_PRICES,
};

export function huntCommand(): Command {
  return defineCommand('hunt', { Options: SETTINGS }, [
    '--solver graph',
    '--solver uniform --items 4,8,16 --time-limit 5s',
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
  const { out = freshFile(solver.id), items: sizes = [undefined] } = options;
  const extension = extname(out);
  if (!['.json', '.csv'].includes(extension.toLowerCase()))
    throw new InputError(`--out ${out} names no known format. End it in .json or .csv`);
  const isList = sizes.length > 1;
  if (!isList) checkOutputs({ out }, options.plugin);

  const results = await withInterrupt(async (signal) => {
    const found: HuntSummary[] = [];
    for (const [s, items] of sizes.entries()) {
      const file = isList ? withSuffix(out, items) : out;
      if (s === 0 || !signal.aborted)
        found.push(await huntOnce(solver, catalogue, { ...options, items, out }, file, signal));
    }
    return found;
  });
  const page = (): string =>
    reportPage(
      huntReport(results, [
        ['Code', `pricebench ${VERSION}`],
        ['Options', JSON.stringify(flags)],
      ]),
    );
  const report = isList && writeBeside(`${out.slice(0, -extension.length)}.html`, page());
  const text = (): string => results.map(huntText).join('\n\n');
  printResult(json, report ? { solver: solver.id, sizes: results, report } : results[0], text);
  if (report) tell(`Wrote ${report}`);
  const broken = results.filter((result) => fallsShort(result, result.guarantee?.fraction));
  tellFaults(broken.map(({ file }) => `${solver.id} earns less than its guarantee on ${file}`));
}

async function huntOnce(
  solver: Solver,
  catalogue: Catalogue,
  options: Omit<Settings<typeof SETTINGS>, 'items'> & { readonly items?: number },
  file: string,
  signal: AbortSignal,
): Promise<HuntSummary> {
  const {
    timeLimit: seconds = DEFAULT_SECONDS,
    model,
    family,
    items,
    customers,
    k,
    steps,
    seed = 1,
    repairPrices,
  } = options;
  const isCsv = extname(file).toLowerCase() === '.csv';
  const parameters = singleValues(solver, options);
  const job: HuntJob = {
    kind: 'hunt',
    solver: solver.id,
    // A user's solver that takes longer for one call than the whole search may take is hanging.
    settings: { parameters, repairPrices, timeLimit: catalogue.external.has(solver.id) ? seconds : Infinity },
    search: { model, family, items, customers, k, seed, seconds, steps, namesAllItems: isCsv },
  };
  const line = startProgressLine();
  const onLowestRatio = (lowest: number): void => line.say(`lowest ratio ${lowest.toFixed(4)}`);
  const outcome = await runAlone(job, catalogue, { signal, onLowestRatio }).finally(line.clear);
  if (outcome.status !== 'hunted') throw failureOf(solver.id, outcome);

  const { epsilon, param, plugin } = options;
  const work = solver.parameters?.work && (parameters.work ?? SOLVER_WORK);
  const saved = ({ instance, measure, example }: WorstInstance, wanted: string): SavedInstance => {
    const content = [...(isCsv ? instanceCsv(instance) : instanceJson(instance))].join('');
    const path = wanted === options.out ? wanted : writeBeside(wanted, content);
    if (wanted === options.out) writeText(path, content);
    const command = solveCommandLine(path, solver.id, { epsilon, work, param, plugin, repairPrices });
    return {
      ...measure,
      items: instance.items.length,
      customers: instance.rows.customers.length,
      file: path,
      command: solver.role === 'optimizer' ? `${command} --raw-prices` : command,
      example,
    };
  };
  const { worstCase } = outcome;
  const { smaller, guarantee = null, maxItems } = worstCase;
  if (worstCase.losesByLastDigit || smaller?.losesByLastDigit) warn(lastDigitWarning(solver.id));
  return {
    solver: solver.id,
    family: worstCase.family,
    maxItems,
    steps: worstCase.steps,
    randomized: Boolean(solver.randomized && !solver.anytime),
    guarantee,
    ...saved(worstCase, file),
    smaller: smaller && saved(smaller, withSuffix(file, 'small')),
  };
}

/** Writes a file that the user did not name. If another one has its name, it takes a number. Returns the path. */
function writeBeside(wanted: string, content: string): string {
  for (let copy = 1; ; copy++) {
    const path = copy > 1 ? withSuffix(wanted, copy) : wanted;
    if (!existsSync(path)) writeText(path, content);
    else if (!isFile(path) || readFileSync(path, 'utf8') !== content) continue;
    return path;
  }
}

function withSuffix(file: string, suffix: string | number | undefined): string {
  const extension = extname(file);
  return `${file.slice(0, -extension.length)}-${suffix}${extension}`;
}

function freshFile(solver: string): string {
  return unusedPath((copy) => join('results', `worst-${solver}${copy > 1 ? `-${copy}` : ''}.json`));
}
