// The scatter of one solver against another, with a point for each instance. The data hold every solver, and the
// parameters `a` and `b` pick two, so that a page can offer every pair without growing with their number.
import type { TopLevelSpec } from 'vega-lite';
import { distinct, maximum } from '../../model/statistics.js';
import type { LabelledRow } from '../analysis/labels.js';
import {
  type Competitor,
  competitorsOf,
  type Outcome,
  provesAll,
  ranked,
  sharedOutcomes,
} from '../analysis/paired.js';
import { formatCount } from '../words.js';
import { type Figure, HEIGHT, type Panel } from './figure.js';
import { type Axis, DASHED, LOG_SCALE, positionOf, timeAxis } from './lines.js';

/** The data hold at most this many instances, and at most this many outcomes of all solvers together. */
const MAX_INSTANCES = 300;
const MAX_OUTCOMES = 6000;
/** There are this many shapes to tell families apart by. */
const MAX_SHAPES = 8;

export function scatterFigure(rows: readonly LabelledRow[]): Figure {
  const competitors = competitorsOf(rows);
  const pair = leadingPair(competitors);
  const figure = {
    id: 'scatter',
    title: 'One solver against another',
    caption:
      'Each point is an instance that both priced, with its repetitions averaged. Above the diagonal, A earns more or takes longer. A point is hollow if its ratios are against an upper bound, or if one of its times is that of a limit.',
  };
  if (!pair) return { ...figure, panels: [] };
  const digests = distinct(competitors.flatMap(({ outcomes }) => [...outcomes.keys()]));
  const count = Math.min(digests.length, MAX_INSTANCES, Math.ceil(MAX_OUTCOMES / competitors.length));
  const instances = Array.from({ length: count }, (_, i) =>
    competitors.map(({ outcomes }) => outcomes.get(digests[Math.floor((i * digests.length) / count)])),
  );
  const names = competitors.map(({ series }) => series);
  const [a, b] = pair.map((competitor) => competitors.indexOf(competitor));
  const panel = (
    name: string,
    key: 'ratio' | 'seconds',
    flag: 'againstBound' | 'stopped',
    axis: Axis,
  ): Panel => ({
    name,
    note:
      count < digests.length
        ? `This is an evenly spaced sample of ${count} of the ${formatCount(digests.length)} instances.`
        : undefined,
    spec: {
      ...chartOf(
        instances.map((outcomes) => datumOf(outcomes, key, flag)),
        axis,
      ),
      params: Object.entries({ a, b, names }).map(([param, value]) => ({ name: param, value })),
    } as TopLevelSpec,
  });
  const time = timeAxis(
    'time',
    instances.flat().filter((outcome) => outcome !== undefined),
  );
  return {
    ...figure,
    selects: [
      { param: 'a', label: 'A', options: names, selected: a },
      { param: 'b', label: 'B', options: names, selected: b },
    ],
    panels: [
      panel('ratio', 'ratio', 'againstBound', {
        field: 'ratio',
        title: 'ratio',
        format: '.4f',
        scale: { zero: false, nice: false, padding: 10 },
      }),
      panel('time', 'seconds', 'stopped', {
        ...time,
        title: 'time',
        scale: { ...LOG_SCALE },
        axis: { ...time.axis, values: undefined, tickCount: 5, labelBound: 4 },
      }),
    ],
  };
}

/**
 * Returns the two with the highest mean ratio that share several instances. Those that priced fewer instances
 * come last, and before them those that proved all their answers, whose ratio is always 1.
 */
function leadingPair(competitors: readonly Competitor[]): [Competitor, Competitor] | undefined {
  const most = maximum([0, ...competitors.map(({ outcomes }) => outcomes.size)]);
  const rank = (own: Competitor): number => 2 * Number(provesAll(own)) + Number(own.outcomes.size < most);
  const order = ranked(competitors).sort((a, b) => rank(a) - rank(b));
  for (const a of order) {
    const b = order.find((other) => other !== a && sharedOutcomes(a, other).length > 1);
    if (b) return [a, b];
  }
  return undefined;
}

interface Datum extends Pick<Outcome, 'family' | 'instance'> {
  /** These have an entry for each solver. */
  readonly values: readonly (number | null)[];
  readonly flags: readonly number[];
}

function datumOf(
  outcomes: readonly (Outcome | undefined)[],
  key: 'ratio' | 'seconds',
  flag: 'againstBound' | 'stopped',
): Datum {
  const { family, instance } = outcomes.find(Boolean) as Outcome;
  return {
    family,
    instance,
    values: outcomes.map((outcome) => (outcome ? Number(outcome[key].toPrecision(6)) : null)),
    flags: outcomes.map((outcome) => Number(outcome?.[flag] ?? false)),
  };
}

function chartOf(values: readonly Datum[], { title, format, ...axis }: Axis): object {
  const position = (field: string, param: string): object =>
    positionOf({
      ...axis,
      field,
      title,
      axis: { ...axis.axis, title: { signal: `'${title} of ' + names[${param}]` } },
    });
  const families = distinct(values.map(({ family }) => family)).length;
  return {
    data: { values },
    height: HEIGHT + 80,
    transform: [
      { calculate: 'datum.values[a]', as: 'A' },
      { calculate: 'datum.values[b]', as: 'B' },
      { filter: 'isValid(datum.A) && isValid(datum.B)' },
    ],
    layer: [
      // The diagonal runs through the values of both solvers, which also gives the two axes one domain.
      {
        transform: [{ fold: ['A', 'B'] }],
        mark: { type: 'line', color: '#777', ...DASHED },
        encoding: { x: position('value', 'b'), y: position('value', 'a') },
      },
      {
        mark: { type: 'point', size: 45, opacity: 0.7, stroke: '#334', strokeWidth: 1.2 },
        encoding: {
          x: position('B', 'b'),
          y: position('A', 'a'),
          fill: { condition: { test: 'datum.flags[a] || datum.flags[b]', value: 'white' }, value: '#334' },
          ...(families > 1 &&
            families <= MAX_SHAPES && {
              shape: { field: 'family', legend: { columns: 4, symbolFillColor: '#334' } },
            }),
          tooltip: [
            { field: 'instance' },
            ...['A', 'B'].map((field) => ({ field, type: 'quantitative', format })),
          ],
        },
      },
    ],
  };
}
