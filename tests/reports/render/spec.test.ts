import { expect, it } from 'vitest';
import { solutionReport } from '../../../reports/documents/solution.js';
import { tableText } from '../../../reports/tables/table.js';
import { backgroundWith, filesOf, reportOf, SPECIAL_NAMES } from '../../support/charts.js';
import { rowsNamedBy } from '../../support/named-rows.js';
import { solutionWith } from '../../support/solution.js';

const NO_VALUE = /NaN|undefined|\bnull\b|\[object|native code/;
const textsIn = (svg) => Array.from(svg.matchAll(/>([^<]+)</g), ([, text]) => text);
const shapeOf = (svg) => svg.match(/<(path|line|text)\b/g).length;

/** A name of the same length and alphabetical place that means nothing to JavaScript. */
const plain = (name) => name.replace(/[a-z](?=_*$)/, 'q');

async function expectLikePlainNames(reportWith) {
  const [special, usual] = [reportWith((name) => name), reportWith(plain)];
  const [files, others] = [await filesOf(special, ['svg', 'md', 'tex']), await filesOf(usual, ['svg'])];
  const charts = [...files].flatMap(([name, content]) => (name.endsWith('.svg') ? content : []));
  expect(charts.map(shapeOf)).toEqual([...others.values()].map(shapeOf));
  for (const text of [...files.values(), ...special.tables.map(tableText)])
    expect(text.match(NO_VALUE)).toBeNull();
  return charts;
}

it('draws any name as it draws a plain one, and tells screen readers of no NaN', async () => {
  const charts = await expectLikePlainNames((spell) =>
    reportOf(rowsNamedBy(SPECIAL_NAMES.map(spell)), backgroundWith(spell(SPECIAL_NAMES[0]))),
  );
  expect(charts.length).toBeGreaterThan(10);
  expect(charts.flatMap(textsIn)).toEqual(expect.arrayContaining(SPECIAL_NAMES.slice(2)));
});

it('draws items of any name', async () => {
  const [prices] = await expectLikePlainNames((spell) => {
    const names = SPECIAL_NAMES.map(spell);
    const customers = names.map((name, n) => ({ bundle: [name], value: n + 1 }));
    const solution = solutionWith(customers, Object.fromEntries(names.map((name, n) => [name, n + 1])));
    return solutionReport(solution, { title: 'Prices', alerts: [], provenance: [] });
  });
  expect(textsIn(prices)).toEqual(expect.arrayContaining(SPECIAL_NAMES));
});
