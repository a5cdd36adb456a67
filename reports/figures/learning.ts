// Learning curves: the profit per customer, fitted and new, against the number of customers that a solver saw.
import { groupsOf } from '../../model/statistics.js';
import type { LearningPoint } from '../analysis/learning.js';
import { counted } from '../words.js';
import { numberAxis } from './axes.js';
import type { Figure } from './figure.js';
import { errorBarOf, lineChart } from './lines.js';
import type { Palette } from './palette.js';

export function learningFigure(all: readonly LearningPoint[], palette: Palette): Figure {
  const y = {
    field: 'tested',
    title: 'profit per customer / mean value',
    format: '.3f',
    scale: { zero: false },
  };
  return {
    id: 'learning',
    title: 'Learning curves',
    leads: true,
    opens: true,
    caption:
      'A solid line is the profit per new customer, as a share of their mean value, and a bar is its 95% interval over the instances. The dashed line of the same colour is the same from the customers whom the solver saw. The distance between the two is overfitting.',
    panels: groupsOf(all, ({ variant, items }) => [variant, items]).map((own) => {
      const points = own.map(({ solver, series, customers, instances, fitted, tested, interval }) => ({
        solver,
        series,
        x: customers,
        instances,
        fitted,
        tested,
        ...errorBarOf(interval),
      }));
      const x = numberAxis(
        'customers',
        points.map((point) => point.x),
        true,
      );
      return {
        name: `${own[0].variant}, ${counted(own[0].items, 'item')}`,
        family: own[0].family,
        spec: lineChart(points, palette, x, y, { more: ['instances', 'fitted:.3f'], dashed: 'fitted' }),
      };
    }),
  };
}
