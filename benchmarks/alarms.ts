// How often `compare` raises a false alarm on this machine, and how often it misses a solver that takes twice as long.
// Each base is timed on an idle machine. The new experiment is timed once idle, and once while one core is kept busy.
import { spawn, spawnSync } from 'node:child_process';
import { mkdtempSync, rmSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { fileURLToPath } from 'node:url';
import { tell } from '../harness/cli/terminal/output.js';
import { compareExperiments } from '../harness/compare/comparison.js';
import { openRunFolder, type RunFolder } from '../harness/store/run-folder.js';
import { textTable } from '../reports/tables/text-table.js';

import { MAIN } from './command.js';

const TRIALS = 20;
const RULES = { threshold: 0.1, qualityOnly: false };
const PLUGIN = fileURLToPath(new URL('./twice.js', import.meta.url));
const EXPERIMENT =
  'experiment --family highway --items 8,16 --customers 20,40 --seeds 3 --repeats 5 --solvers uniform,hypergraph,conditional,highway,exact,twice';
const CONDITIONS = ['idle', 'one core busy'] as const;

/**
 * The solver `twice` does its work once in a base, and twice in every other experiment. An alarm about any of the
 * other solvers, whose code is the same, is false.
 */
export async function alarmsText(): Promise<string> {
  const folder = mkdtempSync(join(tmpdir(), 'pricebench-'));
  const counts = CONDITIONS.map(() => ({ falseAlarms: 0, missed: 0, uncalibrated: 0 }));
  for (let trial = 1; trial <= TRIALS; trial++) {
    const base = await run(join(folder, `${trial}-base`), 1, false);
    for (const [c, count] of counts.entries()) {
      const next = await run(join(folder, `${trial}-${c}`), 2, CONDITIONS[c] !== 'idle');
      const slower = slowerSolvers(base, next);
      const withoutCalibration = {
        ...next,
        rows: next.rows.map((row) => ({ ...row, calibration: undefined })),
      };
      count.falseAlarms += Number(slower.some((solver) => solver !== 'twice'));
      count.missed += Number(!slower.includes('twice'));
      count.uncalibrated += Number(
        slowerSolvers(base, withoutCalibration).some((solver) => solver !== 'twice'),
      );
    }
    tell(`${trial}/${TRIALS}: ${JSON.stringify(counts)}`);
  }
  rmSync(folder, { recursive: true });
  return textTable(
    ['machine', 'false alarms', 'missed alarms', 'false alarms without calibration'],
    counts.map((count, c) => [CONDITIONS[c], ...Object.values(count).map((n) => `${n} of ${TRIALS}`)]),
    ['left', 'right', 'right', 'right'],
  );
}

function run(folder: string, times: number, isBusy: boolean): Promise<RunFolder> {
  const busy = isBusy ? spawn(process.execPath, ['-e', 'for (;;);'], { stdio: 'ignore' }) : undefined;
  const words = [MAIN, ...EXPERIMENT.split(' '), '--plugin', PLUGIN, '--out', folder];
  const { status, stderr } = spawnSync(process.execPath, words, {
    encoding: 'utf8',
    env: { ...process.env, TIMES: String(times) },
  });
  busy?.kill('SIGKILL');
  if (status !== 0) throw new Error(stderr);
  return openRunFolder(folder, tell);
}

function slowerSolvers(base: RunFolder, next: RunFolder): string[] {
  const { solvers } = compareExperiments(base, next, RULES);
  return solvers.filter(({ speed }) => speed.verdict === 'slower').map(({ solver }) => solver);
}
