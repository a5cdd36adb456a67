// The figure that opens a report: the ratio against the quantity in a family's theorem, beside the theorem's guarantee
// and the ratio on its tight family.
import type { TopLevelSpec } from 'vega-lite';
import { distinct, groupsOf } from '../../model/statistics.js';
import type { Score } from '../analysis/scores.js';
import { balanced } from '../analysis/size-curves.js';
import { numberAxis } from './axes.js';
import { type Figure, type Panel, tooltipOf } from './figure.js';
import { DASHED, lineChart } from './lines.js';
import type { Palette } from './palette.js';
import { BAR_KEY, RATIO_KEY, ratioPoints } from './sweep-charts.js';

const RATIO_AXIS = {
  field: 'ratio',
  title: 'mean profit / optimum',
  format: '.3f',
  scale: { domain: [0, 1] },
};

/** Those of the guarantee and of the tight family. */
const DASHES = [DASHED.strokeDash, [1.5, 2.5]];

/** What a report must be told about the theorem of a built-in family. */
export interface FamilyTheorem {
  readonly family: string;
  readonly solver: string;
  /** The title of the axis. */
  readonly quantity: string;
  /** The instance's value of the quantity, and a key of all else that sets its size and shape. */
  place(score: Score): { readonly x: number; readonly conditions: unknown };
  /** The solver's ratio on the tight family at this value, if the family has such an instance. */
  readonly tight?: { readonly family: string; ratioAt(x: number): number | undefined };
}

export function theoremFigure(
  scores: readonly Score[],
  theorems: readonly FamilyTheorem[],
  palette: Palette,
): Figure {
  const panels = theorems.flatMap((theorem) => panelOf(scores, theorem, palette) ?? []);
  return {
    id: 'theorem',
    title: 'Ratio beside the guarantee',
    leads: true,
    opens: true,
    caption: `Each point is a solver's mean ratio on the instances of this experiment. Solvers that proved every answer are left out. The dashed line is a proved guarantee. A dotted line is what the same algorithm earns on a family that is built to defeat it; that line is computed for this figure, and is not among the rows. ${scores.some(({ basis, stopped }) => basis === 'bound' || stopped) ? RATIO_KEY : BAR_KEY}`,
    panels,
  };
}

function panelOf(all: readonly Score[], theorem: FamilyTheorem, palette: Palette): Panel | undefined {
  const { family, solver, quantity, place, tight } = theorem;
  const placed = balanced(
    all.filter((score) => score.family === family).map((score) => ({ ...score, ...place(score) })),
    ({ x }) => x,
    ({ conditions }) => conditions,
  );
  const scores = groupsOf(placed, ({ series }) => [series])
    .filter((own) => own[0].solver === solver || own.some(({ proved, stopped }) => !proved && !stopped))
    .flat();
  const values = distinct(scores.map(({ x }) => x)).sort((a, b) => a - b);
  if (values.length < 2) return undefined;

  const points = ratioPoints(scores, true);
  const own = points.find((point) => point.solver === solver)?.series;
  const guarantee = points.flatMap(({ series, x, guarantee: ratio }) =>
    series === own && ratio ? { series: `guarantee of ${own}`, x, ratio } : [],
  );
  const onTight = values.flatMap((x) => {
    const ratio = own && tight?.ratioAt(x);
    return ratio ? { series: `${solver} on ${tight?.family}`, x, ratio } : [];
  });
  const chart = lineChart(
    points.map(({ guarantee: _, ...point }) => point),
    palette,
    numberAxis(quantity, values, true),
    RATIO_AXIS,
    { more: ['instances'] },
  ) as TopLevelSpec & { layer: object[] };
  const references = [guarantee, onTight].flatMap((line, l) =>
    line.length > 0 ? { line, dash: DASHES[l] } : [],
  );
  const lines = {
    data: { values: references.flatMap(({ line }) => line) },
    mark: { type: 'line', color: 'black', strokeWidth: DASHED.strokeWidth },
    encoding: {
      tooltip: tooltipOf('series', 'ratio:.3f'),
      strokeDash: {
        field: 'series',
        scale: {
          domain: references.map(({ line }) => line[0].series),
          range: references.map(({ dash }) => dash),
        },
        legend: { columns: 1, symbolStrokeColor: 'black', symbolSize: 400, labelLimit: 0 },
      },
    },
  };
  const layer = [...(references.length > 0 ? [lines] : []), ...chart.layer];
  const spec = { ...chart, layer, resolve: { scale: { strokeDash: 'independent' } } };
  return { name: family, family, spec: spec as TopLevelSpec };
}
