// The charts of ratio and time against the size of the instance.
import type { Score } from '../analysis/scores.js';
import { curveName, curvesOf } from '../analysis/size-curves.js';
import { numberAxis } from './axes.js';
import type { Figure } from './figure.js';
import type { Palette } from './palette.js';
import { RATIO_KEY, ratioPanels, type Sweep, TIME_KEY, timePanels } from './sweep-charts.js';

export function sizeFigures(scores: readonly Score[], palette: Palette): Figure[] {
  const curves = curvesOf(scores);
  const sweeps = curves.map((curve): Sweep => {
    const sizes = curves.flatMap(({ along, points }) => (along === curve.along ? points : []));
    return {
      name: curveName(curve),
      axis: numberAxis(
        curve.along,
        sizes.map(({ size }) => size),
        true,
      ),
      scores: curve.points.flatMap(({ size, entries }) => entries.map((score) => ({ ...score, x: size }))),
    };
  });
  return [
    {
      id: 'ratio-by-size',
      title: 'Ratio against size',
      caption: `Each point is the mean ratio at one size, over the instances with a proved optimum. ${RATIO_KEY}`,
      panels: ratioPanels(sweeps, palette, false),
    },
    {
      id: 'time-by-size',
      title: 'Time against size',
      caption: `Each point is the median time of one run at that size. ${TIME_KEY}`,
      panels: timePanels(sweeps, palette),
    },
  ];
}
