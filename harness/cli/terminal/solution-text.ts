// A solution, or an evaluation, for a person at a terminal.

import { unitNames } from '../../../formats/instance/bundles/quantities.js';
import { bundleName, purchasesOf } from '../../../formats/prices/purchases.js';
import { isUnitDemand } from '../../../model/customers/index.js';
import type { Instance } from '../../../model/instance.js';
import { pricesOf } from '../../../model/pricing.js';
import { changesOf, exactOf, type ShownSolution, salesOf } from '../../../reports/analysis/solution.js';
import { replaceControlCharacters } from '../../../reports/control-characters.js';
import {
  FITTED,
  forecastHeadlines,
  forecastTable,
  holdoutSentence,
  holdoutTable,
} from '../../../reports/documents/new-customers.js';
import { collectedPhrase, paidSentence } from '../../../reports/documents/payments.js';
import {
  bestPhrases,
  bestPossible,
  boundText,
  changesTable,
  gapText,
  lossLeaderPhrase,
  notAllowedSentence,
  relativeChange,
  roundingSentence,
  rulesSentence,
  tickSentence,
  undeterminedSentence,
} from '../../../reports/documents/solution-words.js';
import { decimalOf, exactly, formatChange, formatMoney, withExact } from '../../../reports/money.js';
import { type Table, tableText } from '../../../reports/tables/table.js';
import { textTable, wrapText } from '../../../reports/tables/text-table.js';
import { counted, formatCount, formatSeconds } from '../../../reports/words.js';
import type { SolveResult } from '../../api/solve-result.js';

/** The price table shows this many items. `--out` and `--json` have them all. */
const ITEMS_SHOWN = 40;
/** The table of purchases shows this many rows. `--buyers` and `--json` have them all. */
const CUSTOMERS_SHOWN = 15;
/** This many items of a bundle are named, and the others are counted. */
const BUNDLE_ITEMS_SHOWN = 8;
/** This many of the largest changes from today's prices are shown. */
const CHANGES_SHOWN = 5;
/** The width of a label such as `Profit:`, with the spaces after it. */
const LABEL_WIDTH = 9;

export function solutionText(solution: ShownSolution<SolveResult>): string {
  const { result, testCommand } = solution;
  const expected = result.forecast && forecastHeadlines(result.forecast, solution).map(({ text }) => text);
  const sentences = [
    paidSentence(solution),
    result.holdout && holdoutSentence(result.holdout),
    rulesSentence(solution),
    undeterminedSentence(solution),
    roundingSentence(solution),
    tickSentence(solution),
  ];
  return paragraphs([
    expected && wrapped(expected.join(' ')),
    pricesText(solution),
    purchasesText(solution),
    changesText(solution),
    result.holdout && titled(holdoutTable(result.holdout, solution)),
    result.forecast && titled(forecastTable(result.forecast, solution)),
    ...sentences.map((sentence) => sentence && wrapped(sentence)),
    testCommand && `${wrapped(FITTED).trimEnd()}\n  ${replaceControlCharacters(testCommand)}`,
    verdictText(solution, expected?.[0]),
  ]);
}

export function evaluatedText(solution: ShownSolution): string {
  const { result } = solution;
  const phrases = result.best && bestPhrases(result.best, solution);
  return paragraphs([
    purchasesText(solution),
    changesText(solution),
    ...[paidSentence(solution), notAllowedSentence(solution), rulesSentence(solution)].map(
      (sentence) => sentence && wrapped(sentence),
    ),
    labelledLines([
      ...profitLines(solution),
      ...(phrases ? [`Best:    ${phrases.best}`, `Gap:     ${phrases.gap}`] : []),
    ]),
  ]);
}

function paragraphs(parts: readonly (string | undefined)[]): string {
  return parts.flatMap((part) => (part ? part.trimEnd() : [])).join('\n\n');
}

function changesText(solution: ShownSolution): string | undefined {
  const changes = solution.result.current ? changesOf(salesOf(solution)) : [];
  return changes.length > 0 ? titled(changesTable(changes, CHANGES_SHOWN, solution.money)) : undefined;
}

export function solverText({ solver, seconds, startUp, note }: SolveResult): string {
  return `${solver}, ${formatSeconds(seconds)}${startUp ? ', including its start-up' : ''}${note ? ` (${note})` : ''}`;
}

function pricesText({ instance: { items }, pricing, result, money }: ShownSolution): string {
  const leaders = new Map(Object.entries(result.belowCost?.lossLeaders ?? {}));
  const rows = pricesOf({ ...pricing, numerators: pricing.numerators.slice(0, ITEMS_SHOWN) }).map(
    (price, i) => {
      const cost = leaders.get(items[i]);
      const remarks = [
        exactly(price, money),
        cost !== undefined && `loss leader: costs ${formatMoney(decimalOf(cost), money)}`,
      ];
      return [items[i], formatMoney(price, money), remarks.filter(Boolean).join(', ')];
    },
  );
  const hidden = items.length - rows.length;
  return (
    textTable(['item', 'price', ''], rows, ['left', 'right', 'left']) +
    (hidden > 0 ? `... and ${counted(hidden, 'more item')} (--out PRICES.csv writes them all)\n` : '')
  );
}

function verdictText(solution: ShownSolution<SolveResult>, expected?: string): string {
  const { result } = solution;
  const { status, upperBound } = result.allowed;
  const quality =
    status === 'optimal'
      ? `proved to be ${bestPossible(solution)}`
      : `within ${gapText(result.allowed, solution)} of ${bestPossible(solution)}, which is at most ${boundText(upperBound, solution)}`;
  return labelledLines([
    ...(expected ? [`Expect:  ${expected}`] : []),
    ...profitLines(solution),
    ...(result.belowCost ? [`Gain:    ${lossLeaderPhrase(result.belowCost, solution)}`] : []),
    `Solver:  ${solverText(result)}`,
    `Status:  ${status}: ${quality}`,
  ]);
}

function profitLines(solution: ShownSolution): string[] {
  const { result, money } = solution;
  const { exactProfit, buyers, people, current, collected, elasticity } = result;
  const lines = [
    `Profit:  ${withExact(exactOf(exactProfit), money)}${elasticity ? `, at an assumed elasticity of ${elasticity}` : ''}`,
    `Buyers:  ${formatCount(buyers)}${elasticity ? ', where the file has' : ' of'} ${formatCount(people)} customers`,
    ...(collected === undefined
      ? []
      : [`Paid:    ${formatMoney(decimalOf(collected), money)} ${collectedPhrase(solution)}`]),
  ];
  if (!current) return lines;
  const [today, gain] = [current.exactProfit, current.exactGain].map(exactOf);
  const percent = relativeChange(gain, today);
  return [
    ...lines,
    `Today:   ${formatMoney(today, money)} from the same customers at today's prices`,
    `Gain:    ${formatChange(gain, money)}${percent ? ` (${percent})` : ''} over today's prices${result.allowed ? ', fitted to this file' : ''}`,
  ];
}

function purchasesText({
  instance,
  pricing,
  result: { buys, elasticity },
  money,
}: ShownSolution): string | undefined {
  if (elasticity) return undefined;
  const lines: string[][] = [];
  for (const purchase of purchasesOf(instance, pricing, buys)) {
    const cells = [
      instance.itemValues ? purchase.bundle : bundleText(instance, instance.rows.customers[lines.length]),
      formatMoney(exactOf(purchase.value), money),
      formatCount(Number(purchase.count)),
      formatMoney(purchase.price, money),
      purchase.buys ? 'yes' : 'no',
    ];
    if (lines.push(cells) === CUSTOMERS_SHOWN) break;
  }
  const hidden = buys.length - lines.length;
  const table = textTable(
    [isUnitDemand(instance.model) ? 'item' : 'bundle', 'value', 'count', 'price', 'buys'],
    lines,
    ['left', 'right', 'right', 'right', 'left'],
  );
  return hidden > 0
    ? `${table}... and ${counted(hidden, 'more row')} (--buyers FILE.csv writes them all)\n`
    : table;
}

function bundleText(instance: Instance, customer: number): string {
  if (instance.contiguous || instance.network) return bundleName(instance, customer);
  const bundle = unitNames(instance, customer);
  if (bundle.length <= BUNDLE_ITEMS_SHOWN) return bundle.join('|');
  const names = bundle.slice(0, BUNDLE_ITEMS_SHOWN);
  return `${names.join('|')} and ${formatCount(bundle.length - names.length)} more`;
}

function titled(table: Table): string {
  return `${table.title}:\n${tableText({ ...table, notes: [] })}${wrapText(table.notes.join('\n'))}`;
}

function wrapped(sentences: string): string {
  return `${wrapText(replaceControlCharacters(sentences))}\n`;
}

export function labelledLines(lines: readonly string[]): string {
  return wrapText(lines.join('\n'), LABEL_WIDTH);
}
