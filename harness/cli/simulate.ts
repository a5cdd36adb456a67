import { rmSync } from 'node:fs';
import { join } from 'node:path';
import type { Command } from 'commander';
import { readInstance } from '../../formats/instance/read.js';
import { readPieces, temporaryFolder, writeText } from '../../formats/io/files.js';
import { choose, InputError, RunFailure } from '../../model/errors.js';
import { MAX_SIZES } from '../../model/max-sizes.js';
import { formatNumber, formatRatio, formatSeconds } from '../../reports/words.js';
import { MECHANISMS } from '../../solvers/mechanisms/index.js';
import { auto } from '../../solvers/portfolio/auto.js';
import { loadCatalogue } from '../extend/catalogue.js';
import { PARAM, singleValues } from '../options/parameters.js';
import {
  DEFAULT_TIME_LIMIT,
  numeric,
  PLUGIN,
  parseSettings,
  READ_SETTINGS,
  SOLVER_SETTINGS,
  seed,
  text,
  toggle,
  whole,
} from '../options/settings.js';
import { checkOutputs } from '../outputs.js';
import { runAlone } from '../run/alone.js';
import { failureOf, isUnanswered } from '../run/outcome.js';
import { describeSimulation, type SimulationResult } from '../simulation/result.js';
import { defineCommand, type Flags } from './terminal/flags.js';
import { printResult, warn, warnOfWorkbookNames, withInterrupt } from './terminal/output.js';
import { solveWithProgress } from './terminal/progress.js';

const IDS = MECHANISMS.map(({ id }) => id).join(', ');

const SETTINGS = {
  mechanism: text.describe(`one of ${IDS} (default online)`),
  seed: seed.describe("the seed for the mechanism's random choices and for --shuffle (default 1)"),
  epsilon: SOLVER_SETTINGS.epsilon,
  maxValue: numeric('a number from 1e-9 to 1e15', (n) => n >= 1e-9 && n <= 1e15).describe(
    'a bound on all values, which the posted-price mechanisms need',
  ),
  k: whole(1, MAX_SIZES.items).describe(
    "for online and online-posted: the largest bundle to expect (default: the file's)",
  ),
  shuffle: toggle.describe("customers arrive in random order, not in the file's"),
  solver: text.describe(
    'the offline solver inside auction (default auto) and online-highway-kkl (default highway)',
  ),
  work: SOLVER_SETTINGS.work.describe(
    'the work limit in millions of steps for each call of that solver, if it is exact, search or auto (default 100)',
  ),
  timeLimit: SOLVER_SETTINGS.timeLimit.describe(
    `the time for finding the best fixed prices in hindsight, and for each call of a plugin's solver (default ${DEFAULT_TIME_LIMIT}s)`,
  ),
  transcript: text.describe('write what each customer was offered and did to this CSV file'),
  param: PARAM,
  plugin: PLUGIN,
};

export function simulateCommand(): Command {
  return defineCommand('simulate', { Options: SETTINGS, 'Reading files': READ_SETTINGS }, [
    'examples/cafe.csv --mechanism online --shuffle --transcript offers.csv',
    'examples/cafe.csv --mechanism online-posted --max-value 20',
    'examples/cafe.csv --mechanism auction --solver exact',
  ])
    .argument('<file>', 'an instance; its rows arrive in order, each as many times as its count')
    .action(simulateFile);
}

async function simulateFile(file: string, { json, ...flags }: Flags): Promise<void> {
  const options = { ...parseSettings({ ...SETTINGS, ...READ_SETTINGS }, flags), warn };
  const catalogue = await loadCatalogue(options);
  const mechanism = choose('mechanism', catalogue.mechanisms, options.mechanism ?? 'online');
  if (options.solver && !mechanism.anySolver)
    throw new InputError(
      `--solver has no effect on ${mechanism.id}. Leave it out, or choose --mechanism from: ${MECHANISMS.filter(
        ({ anySolver }) => anySolver,
      )
        .map(({ id }) => id)
        .join(', ')}`,
    );
  const solver = options.solver ? choose('solver', catalogue.solvers, options.solver) : mechanism.offline;
  warnOfWorkbookNames({ transcript: options.transcript });
  checkOutputs({ transcript: options.transcript }, [
    file,
    options.stations,
    options.network,
    options.tripValues,
    ...(options.plugin ?? []),
  ]);
  const instance = await readInstance(file, options);
  const { shuffle, maxValue, k, transcript, timeLimit = DEFAULT_TIME_LIMIT } = options;
  const settings = {
    parameters: singleValues(solver, options, mechanism),
    shuffle,
    maxValue,
    k,
    stream: [options.seed ?? 1, 1],
    timeLimit: [solver, mechanism].some(({ id }) => catalogue.external.has(id)) ? timeLimit : Infinity,
  };
  const job = { kind: 'simulate', instance, mechanism: mechanism.id, solver: solver.id, settings } as const;
  const played = await throughTemporaryFile(transcript, async (path) => {
    const outcome = await withInterrupt((signal) =>
      runAlone({ ...job, transcript: path }, catalogue, { signal }),
    );
    if (outcome.status === 'simulated') return outcome.simulation;
    if (outcome.status === 'skipped')
      throw new InputError(`${mechanism.id} cannot serve ${file}: ${outcome.reason}`);
    if (catalogue.external.has(mechanism.id) && isUnanswered(outcome) && outcome.cause !== 'interrupted')
      throw new RunFailure(`mechanism ${mechanism.id} did not serve all customers: ${outcome.reason}`);
    throw failureOf(solver.id, outcome);
  });

  const { result } = await solveWithProgress(
    { instance },
    auto,
    { timeLimit, untimed: true, rawPrices: true },
    await loadCatalogue({}),
  );
  const simulation = describeSimulation(mechanism.id, played, result);
  printResult(json, simulation, () => simulationText(simulation));
}

/** The job may be ended at any moment, and may run in a process that lacks our standard output, so it writes elsewhere first. */
async function throughTemporaryFile<T>(
  target: string | undefined,
  work: (path?: string) => Promise<T>,
): Promise<T> {
  if (target === undefined) return work();
  const folder = temporaryFolder();
  try {
    const result = await work(join(folder, 'transcript.csv'));
    writeText(target, readPieces(join(folder, 'transcript.csv')));
    return result;
  } finally {
    rmSync(folder, { recursive: true, force: true });
  }
}

function simulationText({
  mechanism,
  profit,
  customers,
  buyers,
  seconds,
  offline,
  best,
  promised,
}: SimulationResult): string {
  const money = (amount: number): string => formatNumber(amount, 10);
  const against = ({ profit: fixed, ratio, regret }: SimulationResult['offline' | 'best']): string =>
    `${money(fixed)}. The mechanism ${ratio === null ? 'has' : `earns ${formatRatio(ratio)} of that:`} a regret of ${formatNumber(regret / customers)} a customer`;
  const proof =
    best.status === 'optimal'
      ? 'proved'
      : `the best found; none earn more than ${money(best.upperBound * (1 + 1e-9))}`;
  return [
    `Mechanism:          ${mechanism}, ${formatSeconds(seconds)}`,
    `Buyers:             ${buyers} of ${customers} customers`,
    `Profit:             ${money(profit)}`,
    `Offline algorithm:  ${against(offline)} (${offline.solver})`,
    `Best fixed prices:  ${against(best)} (${proof})`,
    ...(promised !== null && promised > 0
      ? [`Proved:             at least ${money(Math.floor(promised))} in expectation`]
      : []),
  ].join('\n');
}
