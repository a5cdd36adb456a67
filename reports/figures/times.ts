import type { Score } from '../scores.js';
import { groupsOf, median } from '../statistics.js';
import type { Figure, Palette } from './figure.js';

/** A time of 0 would collapse the logarithmic axis. */
const SHORTEST_SECONDS = 1e-7;

export function timesFigure(scores: readonly Score[], palette: Palette): Figure {
  return {
    id: 'times',
    title: 'Time against size',
    caption:
      'The median time of each solver at each size. A cross marks a size at which the time limit cut runs short.',
    panels: groupsOf(scores, ({ family }) => [family]).map((group) => ({
      name: group[0].family,
      spec: {
        data: { values: groupsOf(group, (s) => [s.solver, s.items * s.customers]).map(pointOf) },
        height: 280,
        encoding: {
          x: {
            field: 'size',
            type: 'quantitative',
            scale: { type: 'log', nice: false, padding: 12 },
            title: 'items × customers',
          },
          y: { field: 'seconds', type: 'quantitative', scale: { type: 'log' }, title: 'median time (s)' },
          color: {
            field: 'solver',
            scale: palette,
            legend: {
              orient: 'bottom',
              columns: 2,
              title: null,
              values: [...new Set(group.map((s) => s.solver))],
            },
          },
        },
        layer: [
          { mark: 'line' },
          {
            mark: { type: 'point', filled: true, size: 60, opacity: 1, tooltip: { content: 'data' } },
            encoding: {
              shape: { condition: { test: 'datum.stopped > 0', value: 'cross' }, value: 'circle' },
            },
          },
        ],
      },
    })),
  };
}

function pointOf(scores: readonly Score[]): object {
  const [{ solver, items, customers }] = scores;
  return {
    solver,
    size: items * customers,
    seconds: Math.max(SHORTEST_SECONDS, median(scores.map(({ seconds }) => seconds))),
    stopped: scores.filter(({ stopped }) => stopped).length,
  };
}
