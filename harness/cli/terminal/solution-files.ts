// The files that `solve` and `evaluate` write about one set of prices: the table of buyers, and the page.
import { z } from 'zod';
import { writeText } from '../../../formats/io/files.js';
import type { Reading } from '../../../formats/io/options.js';
import { purchasesCsv, purchasesOf } from '../../../formats/prices/purchases.js';
import { InputError } from '../../../model/errors.js';
import type { ShownSolution } from '../../../reports/analysis/solution.js';
import { solutionReport } from '../../../reports/documents/solution.js';
import { reportPage } from '../../../reports/render/page.js';
import { describeMachine, thisMachine } from '../../machine.js';
import type { Settings } from '../../options/settings.js';
import { text } from '../../options/settings.js';
import { VERSION } from '../../version.js';
import { flagsText } from './flags.js';
import { tell, warn } from './output.js';

const DEFAULT_PAGE = 'solution.html';

export const SOLUTION_FILES = {
  buyers: text.describe("write each customer's price, and whether they buy, to this CSV file"),
  report: z
    .preprocess(
      (page) => (page === true ? DEFAULT_PAGE : page),
      z.string('a page').regex(/\.html?$/i, 'a name that ends in .html'),
    )
    .describe(
      `write a page with the profit, charts and a searchable price table to this .html file (default ${DEFAULT_PAGE})`,
    ),
};

/** Warns at once, and keeps the warnings for the page, whose readers do not see the terminal. */
export function keptWarnings(): { warnings: readonly string[]; warn(message: string): void } {
  const warnings: string[] = [];
  return {
    warnings,
    warn(message) {
      // One product list may be read three times.
      if (warnings.includes(message)) return;
      warnings.push(message);
      warn(message);
    },
  };
}

export function checkBuyersFlag({ buyers, elasticity }: { buyers?: string; elasticity?: number }): void {
  if (buyers && elasticity)
    throw new InputError(
      '--buyers says whether each row buys, but with --elasticity a part of it does. Leave one out',
    );
}

interface Origin {
  readonly title: string;
  readonly reading?: Reading;
  /** The page's line on where the prices come from. */
  readonly source: readonly [label: string, text: string];
  readonly flags: object;
}

export function writeSolutionFiles(
  solution: ShownSolution,
  { buyers, report, warnings }: Settings<typeof SOLUTION_FILES> & { readonly warnings: readonly string[] },
  { title, reading, source, flags }: Origin,
): void {
  const { instance, pricing, result } = solution;
  if (buyers) writeText(buyers, purchasesCsv(purchasesOf(instance, pricing, result.buys), reading));
  if (!report) return;
  const heading = {
    title,
    alerts: warnings.map((warning) => `Warning: ${warning.replace(/\.?$/, '.')}`),
    provenance: [
      ...(reading ? [['Input', reading.summary] as const] : []),
      source,
      ['Code', `pricebench ${VERSION}`],
      ['Run on', describeMachine(thisMachine())],
      ['Options', flagsText(flags) || 'none'],
    ] as const,
  };
  writeText(report, reportPage(solutionReport(solution, heading)));
  tell(`Wrote ${report}`);
}
