import { Resvg } from '@resvg/resvg-js';
import { expect, it } from 'vitest';
import { backgroundWith, filesOf, reportOf } from '../../support/charts.js';
import { rowsNamedBy } from '../../support/named-rows.js';

const FONT = {
  fontFiles: ['node_modules/dejavu-fonts-ttf/ttf/DejaVuSansCondensed.ttf'],
  loadSystemFonts: false,
  sansSerifFamily: 'DejaVu Sans',
};
const LONG = 'a-solver-with-a-very-long-name-that-takes-up-sixty-characters';

it('keeps every chart within one column, with its text whole and at its size', async () => {
  const report = reportOf(rowsNamedBy(['graph', 'hypergraph-derandomized', LONG]), backgroundWith('graph'));
  for (const [name, svg] of await filesOf(report, ['svg'], { width: 300 })) {
    const sizes = Array.from(svg.matchAll(/font-size="([\d.]+)px"/g), ([, size]) => Number(size));
    expect([name, /viewBox="0 0 (\d+)/.exec(svg)[1], svg.includes('…')]).toEqual([name, '300', false]);
    const { x, width } = new Resvg(svg, { font: FONT }).getBBox();
    expect([name, x >= 0, x + width <= 300]).toEqual([name, true, true]);
    expect(Math.min(...sizes)).toBeGreaterThanOrEqual(10);
  }
});
