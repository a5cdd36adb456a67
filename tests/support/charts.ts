import { experimentReport } from '../../reports/documents/experiment.js';
import { exportReport } from '../../reports/render/export.js';
import { figureIn, manifestWith } from './rows.js';

/** Names that a plain object has, or that Vega's expressions refuse. */
export const SPECIAL_NAMES = [...Object.getOwnPropertyNames(Object.prototype), 'then'];

/** A theorem whose family, solver, quantity and tight family all have this name. */
export function backgroundWith(name) {
  const place = ({ customers }) => ({ x: customers, conditions: 0 });
  const tight = { family: name, ratioAt: () => 0.1 };
  return { builtIn: [], theorems: [{ family: name, solver: name, quantity: name, place, tight }] };
}

export const reportOf = (rows, background = undefined) => experimentReport(rows, manifestWith(), background);
export const figureOf = (rows, id) => figureIn(reportOf(rows), id);
export const pointsOf = (rows, id) => figureOf(rows, id).panels[0].spec.data.values;

export async function filesOf(report, formats, layout = {}) {
  const files = new Map();
  for await (const [name, content] of exportReport(report, formats, layout)) files.set(name, content);
  return files;
}

/** The SVG of a figure's first panel. */
export async function svgOf(rows, id, layout = {}) {
  const files = await filesOf(
    { ...reportOf(rows), figures: [figureOf(rows, id)], folds: [] },
    ['svg'],
    layout,
  );
  return [...files.values()][0];
}

/** The attributes of each mark of a type, such as `line`, in the order in which they are drawn. */
export function marksIn(svg, type) {
  const groups = svg.matchAll(new RegExp(`<g class="mark-${type} role-mark[^>]*>(.*?)</g>`, 'gs'));
  return [...groups].flatMap(([, inner]) =>
    Array.from(inner.matchAll(/<(?:path|line) [^>]*>/g), ([tag]) =>
      Object.fromEntries(Array.from(tag.matchAll(/([\w-]+)="([^"]*)"/g), ([, name, value]) => [name, value])),
    ),
  );
}
