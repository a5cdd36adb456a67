import type { Score } from '../scores.js';
import { groupsOf, least, median, most, quantile } from '../statistics.js';
import type { Figure, Palette } from './figure.js';

export function ratiosFigure(scores: readonly Score[], palette: Palette): Figure {
  return {
    id: 'ratios',
    title: 'Ratios against guarantees',
    caption:
      "Each box spans the middle half of a solver's ratios, and its whiskers all of them. The black bar is the least guarantee it had on these instances. Pale boxes are against an upper bound, so the true ratios are higher.",
    panels: groupsOf(scores, ({ family }) => [family]).map((group) => ({
      name: group[0].family,
      spec: {
        data: { values: groupsOf(group, ({ solver, basis }) => [solver, basis]).map(boxOf) },
        height: 24 * groupsOf(group, ({ solver, basis }) => [solver, basis]).length,
        encoding: {
          y: { field: 'label', type: 'nominal', sort: null, title: null },
          tooltip: ['solver', 'instances', 'worst', 'median', 'best', 'guarantee'].map((field) => ({
            field,
          })),
        },
        layer: [
          {
            mark: { type: 'rule', color: '#777' },
            encoding: {
              x: {
                field: 'worst',
                type: 'quantitative',
                scale: { domain: [0, 1] },
                title: 'profit / optimum',
              },
              x2: { field: 'best' },
            },
          },
          {
            mark: { type: 'bar', size: 14 },
            encoding: {
              x: { field: 'lower', type: 'quantitative' },
              x2: { field: 'upper' },
              color: { field: 'solver', scale: palette, legend: null },
              opacity: { condition: { test: "datum.basis === 'bound'", value: 0.35 }, value: 1 },
            },
          },
          {
            mark: { type: 'point', fill: 'white', stroke: '#333', strokeWidth: 1, opacity: 1 },
            encoding: { x: { field: 'median', type: 'quantitative' } },
          },
          {
            mark: { type: 'tick', color: 'black', thickness: 3, size: 20, opacity: 1 },
            encoding: { x: { field: 'guarantee', type: 'quantitative' } },
          },
        ],
      },
    })),
  };
}

function boxOf(scores: readonly Score[]): object {
  const [{ solver, basis }] = scores;
  const ratios = scores.map(({ ratio }) => ratio);
  const guarantees = scores.flatMap(({ guarantee }) => guarantee ?? []);
  return {
    solver,
    basis,
    label: basis === 'bound' ? `${solver} (bound)` : solver,
    instances: scores.length,
    worst: least(ratios),
    lower: quantile(ratios, 0.25),
    median: median(ratios),
    upper: quantile(ratios, 0.75),
    best: most(ratios),
    guarantee: guarantees.length > 0 ? least(guarantees) : null,
  };
}
