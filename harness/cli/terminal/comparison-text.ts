// A comparison for a terminal, or as Markdown for a pull request.
import type { StepText } from '../../../reports/analysis/trend-steps.js';
import {
  columnsOf,
  escapeMarkdown,
  NONE,
  type Table,
  tableMarkdown,
  tableText,
} from '../../../reports/tables/table.js';
import { wrapText } from '../../../reports/tables/text-table.js';
import { counted, formatChange, formatRatio, formatSeconds, tally } from '../../../reports/words.js';
import type { FolderComparison, SolverComparison } from '../../compare/comparison.js';
import { MIN_SAMPLES } from '../../compare/speed.js';

/** The table lists this many regressions; `--json` has them all. */
const CHANGES_SHOWN = 30;

export function comparisonText(comparison: FolderComparison, markdown = false): string {
  const tables = [solverTable(comparison), changeTable(comparison)].filter(({ rows }) => rows.length > 0);
  const verdict = verdictOf(comparison);
  return [
    ...tables.map(markdown ? tableMarkdown : tableText),
    markdown ? `**${escapeMarkdown(verdict)}**` : wrapText(verdict),
  ].join('\n');
}

function verdictOf({ failed, changes, solvers, speedCounts, pairs }: FolderComparison): string {
  const optima = changes.filter(({ kind }) => kind === 'changed optimum').length;
  const means = changes.filter(({ kind }) => kind === 'lower mean profit').length;
  const runs = changes.length - optima - means;
  const slower = speedCounts ? solvers.filter(({ speed }) => speed.verdict === 'slower').length : 0;
  const unjudged = speedCounts ? solvers.filter(({ speed }) => speed.verdict === 'inconclusive').length : 0;
  const faults = [
    optima > 0 &&
      `${counted(optima, 'proved optimum has', 'proved optima have')} changed, so a proof is wrong`,
    runs > 0 && `${counted(runs, 'run')} regressed in quality`,
    means > 0 && `the mean profit of ${counted(means, 'solver')} fell`,
    slower > 0 && `${counted(slower, 'solver')} regressed in speed`,
  ];
  return failed
    ? `${optima > 0 ? 'ERROR' : 'REGRESSION'}: ${faults.filter(Boolean).join('; ')}.`
    : `No regression in ${counted(pairs, 'paired run')}.${unjudged > 0 ? ` The speed of ${counted(unjudged, 'solver')} is inconclusive.` : ''}`;
}

function solverTable({
  solvers,
  sameMachine,
  machines,
  speedCounts,
  threshold,
  addedRows,
}: FolderComparison): Table {
  const inconclusive = solvers.filter(({ speed }) => speed.verdict === 'inconclusive');
  const hasDrifted = ({ speed: { machineFactor } }: SolverComparison): boolean =>
    Math.abs(Math.log(machineFactor ?? 1)) > Math.log(1 + threshold);
  const notes = [
    !sameMachine &&
      `The experiments ran on different machines, so speed is shown but not judged. Base: ${machines.base.join('; ')}. New: ${machines.new.join('; ')}.`,
    sameMachine && !speedCounts && 'Speed is shown but not judged.',
    solvers.some(({ speed }) => speed.machineFactor !== null) &&
      "machine: the change in the time of a fixed calibration task, which was timed beside that solver's runs.",
    solvers.some(({ speed }) => speed.factor !== null && speed.machineFactor === null) &&
      "A folder has no calibration times, so a change in the machine's own speed would look like a change in the solvers.",
    inconclusive.some(hasDrifted) &&
      "inconclusive: the machine's own speed changed. Repeat both experiments one after the other, on an idle machine.",
    !inconclusive.every(hasDrifted) &&
      `inconclusive: the time changed by more than ${Number((100 * threshold).toPrecision(6))}%, but not significantly, or by no more than it varies between instances. The test needs ${MIN_SAMPLES} timing samples of each run. More --seeds or --samples would settle it.`,
    solvers.some(({ unrepeatable }) => unrepeatable > 0) &&
      'A run that was stopped by the time limit is not repeatable, so its profit is not compared. Use --work for a repeatable limit.',
    ...solvers.map(
      ({ solver, meanChange }) =>
        meanChange !== undefined &&
        meanChange.share !== 0 &&
        `The mean profit of ${solver} changed by ${formatChange(meanChange.share, meanChange.interval)}.`,
    ),
    addedRows > 0 && `${counted(addedRows, 'row is', 'rows are')} only in the new folder.`,
  ];
  return {
    id: 'comparison',
    title: 'Comparison',
    columns: columnsOf(
      ['solver'],
      ['pairs', 'base ratio', 'new ratio', 'base time', 'new time', 'change', 'machine', 'p'],
      ['quality', 'speed'],
    ),
    rows: solvers.map((line) => {
      const { factor, machineFactor, baseSeconds, newSeconds, pValue, verdict } = line.speed;
      const texts = [
        line.solver,
        String(line.pairs),
        ...[line.baseRatio, line.newRatio].map((ratio) => ratio !== null && formatRatio(ratio)),
        ...[baseSeconds, newSeconds].map((seconds) => seconds !== null && formatSeconds(seconds)),
        ...[factor, machineFactor].map((own) => own !== null && percentChange(own)),
        pValue !== null && (pValue < 0.001 ? '<0.001' : pValue.toFixed(3)),
        qualityText(line),
        verdict === 'slower' && speedCounts ? 'SLOWER' : verdict,
      ];
      return { cells: texts.map((text) => (text === false ? NONE : { text })) };
    }),
    notes: notes.filter((note) => note !== false),
  };
}

function percentChange(factor: number): string {
  return `${factor >= 1 ? '+' : ''}${(100 * (factor - 1)).toFixed(0)}%`;
}

function qualityText({ regressed, improved, unrepeatable, meanChange }: SolverComparison): string {
  const hasMoved = meanChange !== undefined && meanChange.share !== 0;
  const counts = { WORSE: regressed, better: hasMoved ? 0 : improved, 'not repeatable': unrepeatable };
  return tally(counts).join(', ') || (hasMoved ? 'no loss detected' : 'same');
}

function changeTable({ changes }: FolderComparison): Table {
  return {
    id: 'changes',
    title: 'Regressions',
    columns: columnsOf(['regression', 'instance', 'solver', 'detail'], []),
    rows: changes.slice(0, CHANGES_SHOWN).map(({ kind, instance, solver, repetition, detail }) => ({
      cells: [
        kind,
        instance || 'all',
        `${solver ?? '-'}${(repetition ?? 1) > 1 ? ` (run ${repetition})` : ''}`,
        detail,
      ].map((text) => ({ text })),
    })),
    notes:
      changes.length > CHANGES_SHOWN ? [`--json lists the other ${changes.length - CHANGES_SHOWN}.`] : [],
  };
}

export function stepText({ heading, sentences }: StepText): string {
  return wrapText([heading, ...sentences.map((sentence) => `- ${sentence}`)].join('\n'), 2);
}
