// The tables of solvers by size: one of ratios and one of times, for each list of sizes.
import { distinct, groupsOf } from '../../model/statistics.js';
import { MIN_FITTED_SIZES, type Scaling, type SizePoint } from '../analysis/scaling.js';
import { type Cell, columnsOf, NONE, ratioCell, type Table } from '../tables/table.js';
import { formatCount, formatSeconds } from '../words.js';
import { estimateCells } from './test-words.js';

/** A table shows at most this many sizes, evenly spaced in their order. */
const MAX_COLUMNS = 8;
const INCOMPLETE = '*';

/** Whether an experiment is about size: its sizes form one curve for each family, or grow together. */
export function isScalingStudy(all: readonly Scaling[]): boolean {
  return (
    all.length > 0 &&
    groupsOf(all, ({ family }) => [family]).every(
      (own) =>
        own[0].family !== 'file' &&
        own[0].points.length >= MIN_FITTED_SIZES &&
        (own[0].proportional || distinct(own.map(({ fixed }) => fixed)).length === 1),
    )
  );
}

export function scalingTables(all: readonly Scaling[]): Table[] {
  return groupsOf(all, ({ along, points }) => [along, points.map(({ size }) => size)]).flatMap((lines, t) => {
    const [{ along, points }] = lines;
    const count = Math.min(MAX_COLUMNS, points.length);
    const shown = Array.from({ length: count }, (_, c) =>
      Math.round((c * (points.length - 1)) / (count - 1)),
    );
    const nameOf = ({ family, fixed }: Scaling): string => (fixed ? `${family}, ${fixed}` : family);
    const names = distinct(lines.map(nameOf));
    const labelsOf = (line: Scaling): string[] => [...(names.length > 1 ? [nameOf(line)] : []), line.series];
    const table = (
      id: string,
      measure: string,
      cellOf: (point: SizePoint) => Cell,
      notes: (string | false)[],
      fit?: (line: Scaling) => Cell[],
    ): Table => ({
      id: t === 0 ? id : `${id}-${t + 1}`,
      title: `${measure} by the number of ${along}`,
      columns: columnsOf(names.length > 1 ? ['instances', 'solver'] : ['solver'], [
        ...shown.map((p) => `${along === 'items' ? 'n' : 'm'} = ${formatCount(points[p].size)}`),
        ...(fit ? ['exponent', '95% interval'] : []),
      ]),
      rows: lines.map((line) => ({
        family: line.family,
        solver: line.solver,
        cells: [
          ...labelsOf(line).map((text) => ({ text })),
          ...shown.map((p) => marked(cellOf(line.points[p]), line.points[p])),
          ...(fit?.(line) ?? []),
        ],
      })),
      notes: [
        `${measure} by the number of ${along}${names.length > 1 ? '' : `: ${names[0]}`}.`,
        count < points.length && `The table shows ${count} of ${points.length} sizes.`,
        has((point) => point.instances > 0 && !point.complete) &&
          `${INCOMPLETE}: on some instances of this size the solver gave no prices, or a limit stopped it.`,
        ...notes,
      ].filter((note) => note !== false),
    });
    const has = (test: (point: SizePoint) => boolean): boolean =>
      lines.some((line) => shown.some((p) => test(line.points[p])));
    const isFitted = lines.some(({ exponent }) => exponent !== null);
    return [
      table(
        'ratio-scaling',
        'Mean ratio',
        ({ meanRatio, againstBound }) => ratioCell(meanRatio, againstBound ? '≥ ' : ''),
        [has(({ againstBound }) => againstBound) && '≥: some of the ratios are against an upper bound.'],
      ),
      table(
        'time-scaling',
        'Median time',
        ({ medianSeconds: value }) => (value === null ? NONE : { text: formatSeconds(value), value }),
        [
          isFitted &&
            'The exponent is the least-squares slope of log time on log size, over the sizes at which the solver finished on every instance.',
          lines.some(({ exponent }) => exponent === null) &&
            `An exponent needs ${MIN_FITTED_SIZES} sizes at which a solver finished on every instance, and times without start-up.`,
        ],
        isFitted
          ? ({ exponent, interval }) =>
              exponent === null ? [NONE, NONE] : estimateCells(exponent, interval, 2)
          : undefined,
      ),
    ];
  });
}

function marked(cell: Cell, { instances, complete }: SizePoint): Cell {
  return instances > 0 && !complete ? { ...cell, text: cell.text + INCOMPLETE } : cell;
}
