// npm run bench: speed and quality targets, measured side by side. docs/measurements.md has the current figures.
import { Command } from 'commander';
import { EXIT, tell, warn } from '../harness/cli/terminal/output.js';
import { runProgram } from '../harness/cli/terminal/program.js';
import { listOf, parseSettings, SOLVER_SETTINGS, text, whole } from '../harness/options/settings.js';
import { choose, InputError } from '../model/errors.js';
import { SOLVERS } from '../solvers/index.js';
import { againstPeers } from './against-peers.js';
import { alarmsText } from './alarms.js';
import { type BenchmarkCase, fileCases, generatedCases } from './cases.js';
import { certificatesText } from './certificates.js';
import { forecastsText } from './forecasts.js';
import { generalText } from './general.js';
import { mechanismsText } from './mechanisms.js';
import { PEERS, type Peer } from './peers.js';
import { scaleText } from './scale.js';
import { refutations, sideBySide, sideBySideText } from './side-by-side.js';
import { timingText } from './timing.js';

const SETTINGS = {
  solvers: listOf(text),
  peers: listOf(text),
  timeLimit: SOLVER_SETTINGS.timeLimit,
  jobs: whole(1, 256),
  seeds: whole(1, 1000),
  stations: text,
};

const EASY = [
  ['graph', { items: 16, customers: 50, loops: 0 }],
  ['highway', { items: 16, customers: 72 }],
  ['hypergraph', { items: 16, customers: 42 }],
] as const;

const LARGE = [
  ['graph', { items: 100, customers: 400 }],
  ['graph', { items: 100, customers: 2000 }],
  ['graph', { items: 300, customers: 3000 }],
  ['graph', { items: 1000, customers: 4000 }],
  ['graph', { items: 1000, customers: 4000, loops: 0 }],
  ['hypergraph', { items: 1000, customers: 4000 }],
  ['highway', { items: 16, customers: 1000 }],
  ['highway', { items: 24, customers: 5000, values: 'log-normal' }],
  ['highway', { items: 32, customers: 2000 }],
  ['highway', { items: 64, customers: 5000 }],
  ['highway', { items: 200, customers: 5000 }],
  ['highway', { items: 1000, customers: 1_000_000, maxValue: 10_000 }],
  ['equal-length', { items: 2000, customers: 20_000, length: 1, maxLength: 8 }],
  ['tollbooth', { items: 100, customers: 5000 }],
  ['tollbooth', { items: 500, customers: 10_000 }],
] as const;

const DENSE = [
  ['smbpp', { items: 500, customers: 300, density: 0.5 }],
  ['smbpp', { items: 1000, customers: 500, density: 0.2 }],
  ['smbpp', { items: 200, customers: 600, density: 0.5 }],
] as const;

async function bench(targets: string[], flags: object): Promise<void> {
  const {
    solvers = ['exact', 'milp-highs'],
    peers: peerIds = PEERS.map(({ id }) => id),
    timeLimit = 60,
    jobs = 1,
    seeds = 1,
    stations,
  } = parseSettings(SETTINGS, flags);
  for (const id of solvers) choose('solver', SOLVERS, id);
  const peers = peerIds.filter((id) => id !== 'none').map((id) => choose('peer', PEERS, id));
  const compare = async (
    cases: readonly BenchmarkCase[],
    ids: readonly string[],
    seconds: number,
    threads: number,
    against: readonly Peer[] = [],
  ): Promise<string> => {
    if (cases.length === 0)
      throw new InputError(`${targets.join(', ')} holds no instance files. Give a folder that does`);
    const measured = await sideBySide(cases, ids, seconds, threads);
    for (const refutation of refutations(measured)) {
      tell(`FAILED ${refutation}`);
      process.exitCode = EXIT.failedCheck;
    }
    return [againstPeers(cases, measured, against, seconds), sideBySideText(measured)]
      .filter(Boolean)
      .join('\n');
  };
  const givenOrEasy = async (): Promise<BenchmarkCase[]> =>
    paths.length > 0 ? fileCases(paths, { stations, warn }) : generatedCases(EASY, 2);
  const suites = new Map<string, () => Promise<string>>([
    ['exact', () => compare(generatedCases(EASY, 3), solvers, timeLimit, jobs, peers)],
    ['gap', () => compare(generatedCases(LARGE, seeds), ['auto'], 10, 2)],
    [
      'dense',
      async () => {
        const cases = generatedCases(DENSE, 1);
        return `${await compare(cases, ['search'], 1, 1)}\n${await compare(cases, ['search'], 10, 1)}`;
      },
    ],
    ['general', generalText],
    ['forecasts', forecastsText],
    ['scale', scaleText],
    ['timing', async () => timingText(await givenOrEasy(), ['exact', 'conditional', 'uniform'])],
    ['certificates', async () => certificatesText(await givenOrEasy(), timeLimit, jobs)],
    ['mechanisms', async () => mechanismsText()],
    ['alarms', alarmsText],
  ]);

  const paths: string[] = targets.filter((target) => !suites.has(target));
  for (const [name, suite] of suites)
    if (targets.length === 0 || targets.includes(name)) process.stdout.write(`\n${await suite()}`);
  if (paths.length > 0 && !targets.includes('timing') && !targets.includes('certificates'))
    process.stdout.write(
      `\n${await compare(await fileCases(paths, { stations, warn }), solvers, timeLimit, jobs, peers)}`,
    );
}

const program = new Command('npm run bench --')
  .argument(
    '[targets...]',
    'the suites exact, gap, dense, general, forecasts, scale, timing, certificates, mechanisms or alarms (default: all), or instance files and folders of them',
  )
  .option(
    '--solvers <ids>',
    'the solvers to set side by side; the first is the yardstick (default exact,milp-highs)',
  )
  .option(
    '--peers <names>',
    'the native MILP solvers to set against the first solver, or none (default cbc,highs,scip)',
  )
  .option('--time-limit <time>', 'for each solve (default 60s)')
  .option('--jobs <n>', 'threads for exact and auto (default 1)')
  .option('--seeds <n>', 'instances of each size in the suite gap (default 1)')
  .option('--stations <file>', 'station names in highway order')
  .action(bench);
await runProgram(program);
