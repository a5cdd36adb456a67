// Box plots of each solver's ratios, beside its guarantee.
import { distinct, groupsOf, maximum, median, minimum, quantile } from '../../model/statistics.js';
import type { LabelledRow } from '../analysis/labels.js';
import type { Score } from '../analysis/scores.js';
import { type Figure, tooltipOf } from './figure.js';
import type { Palette } from './palette.js';

/** The height of one solver's row, in pixels. */
const ROW_HEIGHT = 24;

export function ratiosFigure(
  scores: readonly Score[],
  rows: readonly LabelledRow[],
  palette: Palette,
): Figure {
  const unanswered = rows.filter(({ status }) => status === 'timeout' || status === 'failed');
  return {
    id: 'ratios',
    title: 'Ratios against guarantees',
    caption:
      "A box spans the middle half of a solver's ratios, the line spans all of them, and the dot is their median. The black bar is the solver's lowest guarantee on these instances. A pale box shows ratios against an upper bound, so the true ratios are at least as high.",
    panels: groupsOf(scores, ({ variant }) => [variant]).map((group) => {
      const [{ family, variant }] = group;
      const missing = unanswered.filter((row) => row.variant === variant);
      const boxes = groupsOf(group, ({ series }) => [series])
        .flatMap((own) => groupsOf(own, ({ basis, stopped }) => [basis, stopped]))
        .map((own) =>
          boxOf(
            own,
            distinct(missing.filter((row) => row.series === own[0].series).map((row) => row.instance)).length,
          ),
        );
      const x = (field: string) => ({ field, type: 'quantitative' as const });
      return {
        name: variant,
        family,
        spec: {
          data: { values: boxes },
          height: ROW_HEIGHT * boxes.length,
          encoding: {
            y: {
              field: 'label',
              type: 'nominal',
              sort: null,
              title: null,
              axis: { ticks: false, domain: false, labelPadding: 8 },
            },
            tooltip: tooltipOf('label', 'instances', 'worst:.3f', 'median:.3f', 'best:.3f', 'promises'),
          },
          layer: [
            {
              mark: { type: 'rule', color: '#777' },
              encoding: {
                x: {
                  ...x('worst'),
                  scale: { domain: [0, 1] },
                  axis: { values: [0, 0.25, 0.5, 0.75, 1], format: '~f' },
                  title: 'profit / optimum',
                },
                x2: { field: 'best' },
              },
            },
            {
              mark: { type: 'bar', size: 14 },
              encoding: {
                x: x('lower'),
                x2: { field: 'upper' },
                color: { ...palette(group).color, legend: null },
                opacity: { condition: { test: "datum.basis === 'bound'", value: 0.35 }, value: 1 },
              },
            },
            {
              transform: [{ filter: 'isValid(datum.guarantee)' }],
              mark: { type: 'tick', color: 'black', thickness: 3, size: 20, opacity: 1 },
              encoding: { x: x('guarantee') },
            },
            {
              mark: { type: 'point', fill: 'white', stroke: '#333', strokeWidth: 1, opacity: 1 },
              encoding: { x: x('median') },
            },
          ],
        },
      };
    }),
  };
}

function boxOf(scores: readonly Score[], unanswered: number): object {
  const [{ solver, series, basis, stopped, guaranteeKind }] = scores;
  const ratios = scores.map(({ ratio }) => ratio);
  const guarantees = scores.flatMap(({ guarantee }) => guarantee ?? []);
  const guarantee = guarantees.length > 0 ? minimum(guarantees) : null;
  const marks = [
    basis === 'bound' && 'bound',
    stopped && 'stopped',
    unanswered > 0 && `${unanswered} unanswered`,
  ].filter(Boolean);
  return {
    solver,
    series,
    basis,
    label: marks.length > 0 ? `${series} (${marks.join(', ')})` : series,
    instances: scores.length,
    worst: minimum(ratios),
    lower: quantile(ratios, 0.25),
    median: median(ratios),
    upper: quantile(ratios, 0.75),
    best: maximum(ratios),
    guarantee,
    promises:
      guarantee === null
        ? 'nothing'
        : `${guarantee.toFixed(3)} ${guaranteeKind === 'expected' ? 'in expectation' : 'on every run'}`,
  };
}
