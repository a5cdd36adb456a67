// The paper's solvers on large instances, against a sort on the same machine in the same run.
import { spawnSync } from 'node:child_process';
import { mkdtempSync, rmSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { instanceCsv } from '../formats/instance/write.js';
import { writeText } from '../formats/io/files.js';
import { type GenerateOptions, generate } from '../harness/api/generate.js';
import { SolverCall } from '../harness/call.js';
import { type Prepare, timeOnce, timeWarm } from '../harness/run/timing.js';
import { choose } from '../model/errors.js';
import { bundleSizes, type Instance } from '../model/instance.js';
import { quickRandom, randomStream } from '../model/random.js';
import { median } from '../model/statistics.js';
import { textTable } from '../reports/tables/text-table.js';
import { formatSeconds } from '../reports/words.js';
import { SOLVERS } from '../solvers/index.js';
import { MAIN } from './command.js';

/** The two numbers of customers between which the growth is measured. */
const FEWER = 100_000;
const MORE = 1_000_000;

const CASES: readonly (readonly [solver: string, family: string, options: GenerateOptions])[] = [
  ['graph', 'graph', { items: 10_000 }],
  ['hypergraph', 'hypergraph', { items: 10_000 }],
  ['conditional', 'hypergraph', { items: 10_000 }],
  ['highway', 'highway', { items: 1000, maxValue: 10_000 }],
];

export async function scaleText(): Promise<string> {
  let large: Instance | undefined;
  const rows: string[][] = [];
  for (const [id, family, options] of CASES) {
    const small = await timeSolver(id, generate(family, { ...options, customers: FEWER }));
    const instance = generate(family, { ...options, customers: MORE });
    if (family === 'hypergraph') large = instance;
    const seconds = await timeSolver(id, instance);
    const numbers = instance.contiguous ? MORE : bundleSizes(instance).entries;
    const sort = await timeSort(numbers);
    const factors = [seconds / small, seconds / sort].map((factor) => `${factor.toFixed(2)}x`);
    rows.push([
      id,
      formatSeconds(small),
      formatSeconds(seconds),
      factors[0],
      `${formatSeconds(sort)} (${numbers})`,
      factors[1],
    ]);
  }
  const header = [
    'solver',
    `${FEWER} customers`,
    `${MORE} customers`,
    'growth',
    'sort (numbers)',
    'solver / sort',
  ];
  return `${textTable(header, rows, ['left', 'right', 'right', 'right', 'right', 'right'])}\n${fileToPrices(large as Instance)}\n`;
}

/** The median of several warm calls. */
async function time(prepare: Prepare<unknown>): Promise<number> {
  return median((await timeWarm('scale', prepare, await timeOnce(prepare), { samples: 9 })).samples);
}

function timeSolver(id: string, instance: Instance): Promise<number> {
  const call = new SolverCall(choose('solver', SOLVERS, id), {});
  return time(() => call.prepare(instance, randomStream('scale')));
}

function timeSort(size: number): Promise<number> {
  const numbers = new Float64Array(size).map(quickRandom(randomStream('sort')));
  return time(() => {
    const copy = numbers.slice();
    return () => copy.sort();
  });
}

/** The whole command in a process of its own, which reports its peak memory as it ends. */
function fileToPrices(instance: Instance): string {
  const folder = mkdtempSync(join(tmpdir(), 'pricebench-'));
  const [file, out] = [join(folder, 'instance.csv'), join(folder, 'prices.csv')];
  writeText(file, instanceCsv(instance));
  const report = 'data:text/javascript,process.on("exit",()=>console.error(process.resourceUsage().maxRSS))';

  const lines = ['conditional', 'auto'].map((solver) => {
    const started = performance.now();
    const { status, stderr } = spawnSync(
      process.execPath,
      ['--import', report, MAIN, 'solve', file, '--solver', solver, '--out', out],
      { encoding: 'utf8' },
    );
    if (status !== 0) throw new Error(stderr);
    const megabytes = Math.round(Number(stderr.trim().split('\n').at(-1)) / 1024);
    return `A CSV of ${MORE} rows to prices with ${solver}: ${formatSeconds((performance.now() - started) / 1000)}, ${megabytes} MB at most`;
  });
  rmSync(folder, { recursive: true });
  return lines.join('\n');
}
