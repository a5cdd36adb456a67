// What `hunt` has found: as text for each size, and as a page for several.

import type { Example } from '../../formats/run/reproduction.js';
import { curvePanel } from '../figures/curves.js';
import type { Table } from '../tables/table.js';
import { counted, formatNumber } from '../words.js';
import { exampleTables, exampleText } from './example.js';
import type { Report } from './report.js';

export interface SavedInstance {
  readonly ratio: number;
  readonly profit: number;
  readonly optimum: number;
  /** The number of runs that the mean is estimated from. Null where it is exact. */
  readonly draws: number | null;
  readonly items: number;
  readonly customers: number;
  readonly file: string;
  /** It prints the solver's prices. */
  readonly command: string;
  readonly example: Example;
}

/** One search with its worst case, as `hunt --json` gives it. */
export interface HuntSummary extends SavedInstance {
  readonly solver: string;
  readonly family: string;
  readonly maxItems: number;
  readonly steps: number;
  readonly randomized: boolean;
  readonly guarantee: { readonly fraction: number; readonly kind: string } | null;
  /** Only if the worst case is too large to read: a part of it, with a higher ratio. */
  readonly smaller?: SavedInstance;
}

function tablesOf(result: HuntSummary): Table[] {
  const { maxItems, randomized, smaller } = result;
  const { example, command, ratio } = smaller ?? result;
  const title = `${smaller ? 'A part of the' : 'The'} worst case on up to ${counted(maxItems, 'item')}, with a ${randomized ? 'mean ' : ''}ratio of ${ratio.toFixed(4)}`;
  return exampleTables(`worst-${maxItems}`, title, example, randomized, command);
}

export function huntText(result: HuntSummary): string {
  const { ratio, draws, guarantee, randomized } = result;
  const mean = randomized ? `, the mean of ${draws ? `${draws} runs` : 'all its random choices'}` : '';
  return [
    exampleText(tablesOf(result)),
    `Worst ratio:  ${ratio.toFixed(4)}${mean}`,
    `Profit:       ${formatNumber(result.profit, 10)} of the optimum ${formatNumber(result.optimum, 10)}`,
    `Guarantee:    ${guarantee ? guarantee.fraction.toFixed(4) : 'none'}`,
    `Instance:     ${result.file}, with ${counted(result.items, 'item')} and ${counted(result.customers, 'kind of customer', 'kinds of customer')}`,
    `Searched:     ${counted(result.steps, 'instance')} with the bundles of ${result.family}`,
  ].join('\n');
}

export function huntReport(results: readonly HuntSummary[], provenance: Report['provenance']): Report {
  const [{ solver, family }] = results;
  const points = results.map(({ maxItems, ratio, guarantee }) => ({
    solver,
    at: maxItems,
    ratio,
    guarantee: guarantee?.fraction,
  }));
  const figure = {
    id: 'worst-by-size',
    title: 'The worst ratio found at each size',
    leads: true,
    caption:
      'A search can miss the worst case, so the true one may lie below each point. The guarantee is that on the instance found, which may have fewer items than were allowed.',
    panels: [curvePanel(`with the bundles of ${family}`, 'greatest number of items', points)],
  };
  return {
    title: `Worst cases of ${solver}`,
    alerts: [],
    findings: [],
    tables: results.flatMap(tablesOf),
    figures: [figure],
    provenance,
  };
}
