// What `compare` prints for one run folder: two solvers head to head, or the table of all pairs.
import { InputError } from '../../../model/errors.js';
import type { Row } from '../../../model/row.js';
import { distinct } from '../../../model/statistics.js';
import { allPairsOf } from '../../../reports/analysis/all-pairs.js';
import { headToHead } from '../../../reports/analysis/head-to-head.js';
import { hasZeroOptimum, type LabelledRow, labelled } from '../../../reports/analysis/labels.js';
import { competitorsOf } from '../../../reports/analysis/paired.js';
import { headToHeadTables, profitVerdict, timeVerdict } from '../../../reports/documents/head-to-head.js';
import { pairsTable } from '../../../reports/documents/pairs-table.js';
import { escapeMarkdown, tableMarkdown, tableText } from '../../../reports/tables/table.js';
import { wrapText } from '../../../reports/tables/text-table.js';
import { seriesNamed } from '../../compare/solver-names.js';
import { printResult } from './output.js';

interface Options {
  readonly solvers?: readonly string[];
  readonly threshold: number;
  readonly markdown: boolean;
  readonly json?: boolean;
}

export function printPairedComparison(plain: readonly Row[], options: Options): void {
  const rows = labelled(plain);
  const names = options.solvers && distinct(options.solvers.map((name) => seriesNamed(name, rows)));
  if (names?.length === 1)
    throw new InputError(
      `--solvers names only "${names[0]}". Give two different solvers, as in --solvers A,B`,
    );
  const chosen = rows.filter(({ series }) => names?.includes(series) ?? true);
  for (const name of names ?? []) checkPriced(name, chosen);
  if (names?.length === 2) printHeadToHead(chosen, names, options);
  else printAllPairs(chosen, options);
}

function checkPriced(name: string, rows: readonly LabelledRow[]): void {
  const own = rows.filter(({ series }) => series === name);
  if (own.some(({ ratio }) => ratio !== undefined)) return;
  if (own.some((row) => hasZeroOptimum(row) && row.profit !== undefined))
    throw new InputError(
      `"${name}" priced only instances whose optimum is 0, which give no ratio. Run it on instances where something can be earned`,
    );
  const [{ status, reason }] = own;
  throw new InputError(
    `"${name}" priced no instance in this folder (${reason ? `${status}: ${reason}` : status}). Choose another solver`,
  );
}

function printHeadToHead(
  rows: readonly LabelledRow[],
  names: readonly string[],
  { threshold, markdown, json }: Options,
): void {
  const [a, b] = competitorsOf(rows).sort((x, y) => names.indexOf(x.series) - names.indexOf(y.series));
  const result = headToHead(a, b, threshold);
  if (!result)
    throw new InputError(
      `"${a.series}" and "${b.series}" priced no instance in common. Run both on a family that both accept`,
    );
  const [verdict, onTime] = [profitVerdict(result), timeVerdict(result)];
  printResult(json, { ...result, verdict, time: { ...result.time, verdict: onTime } }, () =>
    [
      ...[verdict, onTime].map((text) => `${markdown ? escapeMarkdown(text) : wrapText(text)}\n`),
      ...headToHeadTables(result).map(markdown ? tableMarkdown : tableText),
    ].join('\n'),
  );
}

function printAllPairs(rows: readonly LabelledRow[], { markdown, json }: Options): void {
  const families = allPairsOf(rows);
  const pairs = families.flatMap((family) => family.pairs);
  if (pairs.length === 0)
    throw new InputError(
      'no two solvers priced the same instance in this folder. Run an experiment with several --solvers, or give a second folder to compare with',
    );
  printResult(json, { pairs }, () => (markdown ? tableMarkdown : tableText)(pairsTable(families)));
}
