// Whether `solve` and `experiment` report the same time for a solve, and how long the timing makes `solve` wait.

import { mkdtempSync, rmSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { instanceJson } from '../formats/instance/write.js';
import { writeText } from '../formats/io/files.js';
import { readResults } from '../formats/run/results.js';
import { textTable } from '../reports/tables/text-table.js';
import { formatSeconds } from '../reports/words.js';
import type { BenchmarkCase } from './cases.js';
import { pricebench } from './command.js';

export async function timingText(
  cases: readonly BenchmarkCase[],
  solvers: readonly string[],
): Promise<string> {
  const folder = mkdtempSync(join(tmpdir(), 'pricebench-'));
  const files = cases.map(({ name, instance }) => {
    writeText(join(folder, `${name}.json`), instanceJson(instance));
    return join(folder, `${name}.json`);
  });
  const shared = ['--jobs', '1', '--json'];
  const run = join(folder, 'run');
  pricebench(
    'experiment',
    ...shared,
    '--repeats',
    '1',
    '--solvers',
    solvers.join(),
    '--out',
    run,
    '--instances',
    ...files,
  );
  const rows = (await readResults(join(run, 'results.csv'))).filter(({ seconds }) => seconds);

  const lines = solvers.map((solver) => {
    const measured = rows
      .filter((row) => row.solver === solver)
      .map(({ instance, seconds = 0 }) => {
        const started = performance.now();
        const alone = JSON.parse(pricebench('solve', join(folder, instance), ...shared, '--solver', solver));
        return { factor: alone.seconds / seconds, wall: (performance.now() - started) / 1000 };
      });
    const factors = measured.map(({ factor }) => factor);
    return [
      solver,
      String(measured.length),
      ...[Math.min(...factors), Math.max(...factors)].map((factor) => factor.toFixed(2)),
      formatSeconds(Math.max(...measured.map(({ wall }) => wall))),
    ];
  });
  rmSync(folder, { recursive: true });
  const header = ['solver', 'instances', 'least solve / experiment', 'greatest', 'longest solve command'];
  return textTable(header, lines, ['left', 'right', 'right', 'right', 'right']);
}
