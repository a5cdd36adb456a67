// For an experiment with two solvers: which one wins, by the largest bundle k and the most customers B of one item.
import type { TopLevelSpec } from 'vega-lite';
import { distinct, groupsOf } from '../../model/statistics.js';
import { isSolverRow, type LabelledRow } from '../analysis/labels.js';
import { compareProfits, competitorsOf, corrected, sharedOutcomes } from '../analysis/paired.js';
import { type Figure, tooltipOf } from './figure.js';
import { paletteOf } from './palette.js';

/** The height of a row of the map, in pixels. */
const ROW_HEIGHT = 36;
const UNDECIDED = { label: 'neither is shown to win', colour: '#e4e4e4' };

export function winnersFigure(rows: readonly LabelledRow[]): Figure {
  const families = groupsOf(
    rows.filter((row) => isSolverRow(row) && row.largestBundle && row.maxItemLoad),
    ({ family }) => [family],
  );
  return {
    id: 'winners',
    title: 'Where each solver wins',
    caption:
      "Instances are grouped by their largest bundle k, and by the most customers B who want one item, rounded up to a power of 2. A cell gives the first solver's mean ratio less the second's. It has a solver's colour if a paired t-test puts that one ahead, after Holm's correction for all cells. Differences against an upper bound are understated.",
    panels: families.flatMap((own) => {
      const competitors = competitorsOf(own);
      if (competitors.length !== 2) return [];
      const places = new Map(
        own.map(({ instance, largestBundle, maxItemLoad = 1 }) => [
          instance,
          { k: largestBundle, B: 2 ** Math.ceil(Math.log2(maxItemLoad)) },
        ]),
      );
      const groups = groupsOf(sharedOutcomes(competitors[0], competitors[1]), ([{ instance }]) => [
        places.get(instance),
      ]);
      const names = competitors.map(({ series }) => series);
      const cells = corrected(groups.map(compareProfits)).map(({ meanDifference, instances, better }, g) => ({
        ...places.get(groups[g][0][0].instance),
        difference: meanDifference,
        instances,
        winner: better ? names[better === 'a' ? 0 : 1] : UNDECIDED.label,
      }));
      const [sizes, loads] = (['k', 'B'] as const).map(
        (key) => distinct(cells.map((cell) => cell[key])).length,
      );
      if (sizes < 2 || loads < 2) return [];
      const colours = paletteOf(
        competitors,
        rows.filter(({ ratio }) => ratio !== undefined),
      )(competitors).color.scale.range;
      const spec = {
        data: { values: cells },
        height: ROW_HEIGHT * sizes,
        encoding: {
          x: { field: 'B', type: 'ordinal', title: 'B (at most)', axis: { labelAngle: 0 } },
          y: { field: 'k', type: 'ordinal', sort: 'descending' },
          tooltip: tooltipOf('k', 'B', 'instances', 'difference:+.3f', 'winner'),
        },
        layer: [
          {
            mark: { type: 'rect', stroke: 'white', opacity: 0.55 },
            encoding: {
              color: {
                field: 'winner',
                scale: { domain: [...names, UNDECIDED.label], range: [...colours, UNDECIDED.colour] },
              },
            },
          },
          { mark: 'text', encoding: { text: { field: 'difference', type: 'quantitative', format: '+.2f' } } },
        ],
      } as TopLevelSpec;
      return { name: `${own[0].family}: ${names.join(' against ')}`, family: own[0].family, spec };
    }),
  };
}
