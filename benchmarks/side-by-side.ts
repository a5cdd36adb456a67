// Solvers on the same instances, one run at a time, timed as in an experiment.
import { tell } from '../harness/cli/terminal/output.js';
import { loadCatalogue } from '../harness/extend/catalogue.js';
import { runAlone } from '../harness/run/alone.js';
import { isPriced, type Outcome } from '../harness/run/outcome.js';

import { startPool } from '../harness/run/pool.js';

import { judge } from '../harness/store/verdicts.js';
import { choose } from '../model/errors.js';
import { toNumber } from '../model/rational.js';
import { geometricMean, groupsOf, median } from '../model/statistics.js';
import { textTable } from '../reports/tables/text-table.js';
import { formatSeconds } from '../reports/words.js';
import { quickBound } from '../solvers/bounds/index.js';
import { SOLVERS } from '../solvers/index.js';

import type { BenchmarkCase } from './cases.js';

export interface Measured {
  readonly name: string;
  readonly group: string;
  readonly runs: readonly Result[];
}

export interface Result {
  readonly solver: string;
  readonly status: Outcome['status'];
  /** The time limit, if it gave no prices. */
  readonly seconds: number;
  readonly profit: number;
  /** Its upper bound on the optimum, which is its profit if it has a proof. */
  readonly bound: number;
  readonly gap: number;
  /** Another solver's prices refute what it claimed. */
  readonly violation?: string;
}

export async function sideBySide(
  cases: readonly BenchmarkCase[],
  solvers: readonly string[],
  timeLimit: number,
  threads: number,
): Promise<Measured[]> {
  const pool = startPool(1);
  const settings = { timeLimit, stream: ['bench'] };
  const catalogue = await loadCatalogue({});
  const measured: Measured[] = [];
  for (const { name, group, instance } of cases) {
    const outcomes: Outcome[] = [];
    for (const solver of solvers) {
      const job = { kind: 'solve', instance, solver, settings } as const;
      // On several threads it runs as in `solve`: once, on threads that have just started.
      outcomes.push(
        await (threads > 1 && choose('solver', SOLVERS, solver).supportsThreads
          ? runAlone(job, catalogue, {}, threads)
          : pool.run({ ...job, settings: { ...settings, sampling: {} } })),
      );
    }
    const priced = outcomes.flatMap((outcome, s) =>
      isPriced(outcome) ? [{ solver: solvers[s], outcome }] : [],
    );
    const known = quickBound(instance);
    const { violations } = judge(priced, known);
    const runs = outcomes.map((outcome, s): Result => {
      const run = { solver: solvers[s], status: outcome.status };
      if (!isPriced(outcome))
        return { ...run, seconds: timeLimit, profit: 0, bound: toNumber(known), gap: 1 };
      const profit = toNumber(outcome.profit);
      const bound = outcome.status === 'optimal' ? profit : toNumber(outcome.upperBound ?? known);
      const gap = bound > 0 ? 1 - profit / bound : 0;
      return {
        ...run,
        seconds: median(outcome.samples),
        profit,
        bound,
        gap,
        violation: violations.get(outcome),
      };
    });
    measured.push({ name, group, runs });
    tell(
      `${measured.length}/${cases.length} ${name}: ${runs.map((run) => `${run.solver} ${describe(run)}`).join(', ')}`,
    );
  }
  await pool.close();
  return measured;
}

export function refutations(measured: readonly Measured[]): string[] {
  return measured.flatMap(({ name, runs }) =>
    runs.flatMap(({ solver, violation }) => (violation ? `${solver} on ${name}: ${violation}` : [])),
  );
}

export function sideBySideText(measured: readonly Measured[]): string {
  const solvers = measured[0].runs.map(({ solver }) => solver);
  const groups = groupsOf(measured, ({ group }) => [group]);
  const each = measured.map(({ name, runs }) => [
    name,
    String(Number(Math.max(...runs.map(({ profit }) => profit)).toPrecision(12))),
    ...runs.map(describe),
  ]);
  const means = [
    ...groups.map((group) => summarize(group[0].group, group)),
    ...(groups.length > 1 ? [summarize('all', measured)] : []),
  ];
  const alignments = ['left', 'right', ...solvers.map(() => 'right' as const)] as const;
  return [
    textTable(['instance', 'best profit', ...solvers], each, alignments),
    textTable(['geometric mean', 'instances', ...solvers], means, alignments),
    'A run that proved nothing counts with the time at which it stopped.\n',
  ].join('\n');
}

function describe({ status, seconds, gap }: Result): string {
  if (status === 'optimal') return formatSeconds(seconds);
  return status === 'feasible' ? `${formatSeconds(seconds)} (gap ${(100 * gap).toFixed(1)}%)` : status;
}

function summarize(label: string, group: readonly Measured[]): string[] {
  const times = group[0].runs.map((_, s) => geometricMean(group.map(({ runs }) => runs[s].seconds)));
  const cells = times.map((seconds, s) => {
    const proved = group.filter(({ runs }) => runs[s].status === 'optimal').length;
    const factor = s > 0 ? `, ${Number((seconds / times[0]).toPrecision(3))}x` : '';
    return `${formatSeconds(seconds)}${factor} (${proved} proved)`;
  });
  return [label, String(group.length), ...cells];
}
