// The report of an experiment, from its rows and manifest alone.

import type { Manifest } from '../../formats/run/manifest.js';
import type { Row } from '../../model/row.js';
import { distinct } from '../../model/statistics.js';
import { allPairsOf } from '../analysis/all-pairs.js';
import { caveatsOf } from '../analysis/caveats.js';
import { doubtSentences } from '../analysis/doubts.js';
import { type LabelledRow, labelled } from '../analysis/labels.js';
import { learningPointsOf } from '../analysis/learning.js';
import { scalingOf } from '../analysis/scaling.js';
import { type Score, scoresOf } from '../analysis/scores.js';
import { summarize } from '../analysis/summary.js';
import { convergenceFigure } from '../figures/convergence.js';
import type { Figure } from '../figures/figure.js';
import { gapFigure } from '../figures/gap.js';
import { learningFigure } from '../figures/learning.js';
import { modelGapFigure } from '../figures/model-gaps.js';
import { paletteOf } from '../figures/palette.js';
import { paretoFigure } from '../figures/pareto.js';
import { profileFigures } from '../figures/profiles.js';
import { ratiosFigure } from '../figures/ratios.js';
import { regretFigure } from '../figures/regret.js';
import { scatterFigure } from '../figures/scatter.js';
import { sizeFigures } from '../figures/sizes.js';
import { sweepFigures } from '../figures/sweeps.js';
import { type FamilyTheorem, theoremFigure } from '../figures/theorem.js';
import { winnersFigure } from '../figures/winners.js';
import { columnsOf, type Table, tableText } from '../tables/table.js';
import { alertsOf, findingsOf } from './findings.js';
import { gapTable } from './gap-table.js';
import { learningFindings, learningTable } from './learning-table.js';
import { modelGapTable } from './model-gap-table.js';
import { pairsTable, reversalsTable } from './pairs-table.js';
import { provenanceOf, type Report } from './report.js';
import { isScalingStudy, scalingTables } from './scaling-tables.js';
import { streamTable } from './stream-table.js';
import { summaryTable } from './summary-table.js';

/** The table of faults lists at most this many runs. */
const MAX_FAULTS_SHOWN = 100;
/** The table of pairs lists at most this many for a family, which is all pairs of 16 solvers. */
const MAX_PAIRS_SHOWN = 120;
/** With more families than this, the title counts them instead of naming them. */
const MAX_FAMILIES_IN_TITLE = 3;

/** What few readers need is folded away. `parts` matches the ids of the tables and figures in each fold. */
const FOLDS = [
  { id: 'fold-pairs', title: 'One solver against another', parts: /^(pairs|reversals|winners|scatter)$/ },
  { id: 'fold-sizes', title: 'Tables by size, and the growth of times', parts: /^(ratio|time)-scaling/ },
  {
    id: 'fold-profiles',
    title: 'Quality against time, and performance profiles',
    parts: /^(pareto|(proof-)?profile)$/,
  },
  { id: 'fold-convergence', title: 'Convergence of the anytime solvers', parts: /^convergence$/ },
];

/** What a report cannot tell from the rows. */
export interface Background {
  /** The ids of pricebench's solvers and mechanisms. Any other is the user's own. */
  readonly builtIn: readonly string[];
  readonly theorems: readonly FamilyTheorem[];
}

export function experimentReport(plain: readonly Row[], manifest: Manifest, background?: Background): Report {
  const rows = labelled(plain);
  const withMechanisms = scoresOf(rows, { mechanisms: true });
  const scores = withMechanisms.filter(({ kind }) => kind !== 'mechanism');
  const pairs = allPairsOf(rows);
  const families = [manifest.config.family].flat().filter((family) => typeof family === 'string');
  const shard = manifest.config.shard ? ` (shard ${manifest.config.shard})` : '';
  const scaling = scalingOf(rows);
  const isStudy = isScalingStudy(scaling);
  const figures = figuresOf(
    rows,
    scores,
    [winnersFigure(rows), scatterFigure(rows), ...sweepFigures(withMechanisms)],
    background?.theorems,
  );
  const folds = FOLDS.map(({ id, title, parts }) => ({
    id,
    title,
    tables: [
      ...(isStudy ? [] : scalingTables(scaling)),
      pairsTable(pairs, MAX_PAIRS_SHOWN),
      reversalsTable(pairs, MAX_PAIRS_SHOWN),
    ].filter((table) => parts.test(table.id) && hasContent(table)),
    figures: figures.filter((figure) => parts.test(figure.id)),
  })).filter((fold) => fold.tables.length + fold.figures.length > 0);
  return {
    title: `Item pricing on ${families.length > MAX_FAMILIES_IN_TITLE ? `${families.length} families` : families.join(', ') || 'your files'}${shard}`,
    alerts: alertsOf(rows, manifest.finishedAt !== null),
    findings: [
      ...learningFindings(learningPointsOf(rows)),
      ...findingsOf(rows, scores, pairs, (solver) => background?.builtIn.includes(solver) === false),
    ],
    tables: [...tablesOf(rows), ...(isStudy ? scalingTables(scaling) : [])],
    figures: figures.filter(({ id }) => !FOLDS.some(({ parts }) => parts.test(id))),
    appendix: [faultTable(rows)].filter(hasContent),
    folds,
    provenance: provenanceOf(manifest),
  };
}

/** Returns the tables that `experiment` prints. */
export function summaryText(plain: readonly Row[]): string {
  const rows = labelled(plain);
  const scaling = scalingOf(rows);
  return [...tablesOf(rows), ...(isScalingStudy(scaling) ? scalingTables(scaling) : [])]
    .map(tableText)
    .join('\n');
}

export function tablesOf(rows: readonly LabelledRow[]): Table[] {
  const solvers = summaryTable(summarize(rows));
  const domains = distinct(rows.flatMap(({ domain }) => domain ?? [])).map(
    (domain) => `Optima, bounds and ratios are among the prices that the options allow (${domain}).`,
  );
  return [
    gapTable(rows),
    modelGapTable(rows),
    { ...solvers, notes: [...domains, ...solvers.notes, ...doubtSentences(rows), ...caveatsOf(rows)] },
    learningTable(learningPointsOf(rows)),
    streamTable(rows),
  ].filter(hasContent);
}

/** @param more figures that come after the box plots */
export function figuresOf(
  rows: readonly LabelledRow[],
  scores: readonly Score[],
  more: readonly Figure[] = [],
  theorems: readonly FamilyTheorem[] = [],
): Figure[] {
  const palette = paletteOf(rows.filter((row) => row.ratio !== undefined));
  return [
    learningFigure(learningPointsOf(rows), palette),
    theoremFigure(scores, theorems, palette),
    gapFigure(rows),
    modelGapFigure(rows),
    ratiosFigure(scores, rows, palette),
    ...more,
    ...sizeFigures(scores, palette),
    convergenceFigure(rows, palette),
    paretoFigure(scores, palette),
    ...profileFigures(scores, rows, palette),
    regretFigure(rows, palette),
  ].filter(({ panels }) => panels.length > 0);
}

function hasContent({ rows, notes }: Table): boolean {
  return rows.length > 0 || notes.length > 0;
}

function faultTable(rows: readonly LabelledRow[]): Table {
  const faults = [
    ...rows.filter((row) => row.violation),
    ...rows.filter((row) => row.status === 'failed' || row.status === 'timeout'),
  ];
  return {
    id: 'faults',
    title: 'Violations, failures and time-outs',
    columns: [
      ...columnsOf(['instance', 'solver', 'outcome'], []),
      { title: 'reason', align: 'left', wraps: true },
    ],
    rows: faults
      .slice(0, MAX_FAULTS_SHOWN)
      .map(({ family, solver, instance, series, status, violation, reason = '' }) => ({
        family,
        solver,
        cells: [
          { text: instance },
          { text: series },
          { text: violation ? 'violation' : status, tone: status === 'timeout' ? 'unsure' : 'bad' },
          { text: violation ?? reason },
        ],
      })),
    notes:
      faults.length > MAX_FAULTS_SHOWN
        ? [`${faults.length - MAX_FAULTS_SHOWN} more are in results.csv.`]
        : [],
  };
}
