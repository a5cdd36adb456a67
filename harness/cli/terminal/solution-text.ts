// A solution, or an evaluation, for a person at a terminal.
import { bundleName, purchasesOf } from '../../../formats/prices/purchases.js';
import { bundleOf, type Instance } from '../../../model/instance.js';
import { type Pricing, pricesOf } from '../../../model/pricing.js';
import { formatRational, max, type Rational, subtract } from '../../../model/rational.js';
import { changesOf, exactOf, type ShownSolution, salesOf } from '../../../reports/analysis/solution.js';
import { replaceControlCharacters } from '../../../reports/control-characters.js';
import {
  bestPossible,
  boundText,
  changesTable,
  holdoutSentence,
  holdoutTable,
  lossLeaderPhrase,
  relativeChange,
  roundingSentence,
  undeterminedSentence,
} from '../../../reports/documents/solution-words.js';
import {
  boundOf,
  decimalOf,
  formatAtLeast,
  formatAtMost,
  formatChange,
  formatMoney,
  isRounded,
  type MoneyStyle,
} from '../../../reports/money.js';
import { type Table, tableText } from '../../../reports/tables/table.js';
import { textTable, wrapText } from '../../../reports/tables/text-table.js';
import { counted, formatCount, formatSeconds, percentUp } from '../../../reports/words.js';
import type { Best } from '../../api/best.js';
import type { Evaluation } from '../../api/evaluate.js';
import type { SolveResult } from '../../api/solve-result.js';
import { text } from '../../options/settings.js';

/** The price table shows this many items. `--out` and `--json` have them all. */
const ITEMS_SHOWN = 40;
/** The table of purchases shows this many rows. `--buyers` and `--json` have them all. */
const CUSTOMERS_SHOWN = 15;
/** This many items of a bundle are named, and the others are counted. */
const BUNDLE_ITEMS_SHOWN = 8;
/** This many of the largest changes from today's prices are shown. */
const CHANGES_SHOWN = 5;
/** An exact amount with more characters than this is too long to read, and is shown only rounded. */
const MAX_EXACT_WIDTH = 20;
/** The width of a label such as `Profit:`, with the spaces after it. */
const LABEL_WIDTH = 9;

export const BUYERS = text.describe("write each customer's price, and whether they buy, to this CSV file");

export function solutionText(solution: ShownSolution<SolveResult>): string {
  const { instance, pricing, result, money } = solution;
  const changes = result.current ? changesOf(salesOf(solution)) : [];
  const sentences = [
    result.holdout && holdoutSentence(result.holdout),
    undeterminedSentence(solution),
    roundingSentence(solution),
  ];
  const parts = [
    pricesText(solution),
    purchasesText(instance, pricing, result, money),
    changes.length > 0 && titled(changesTable(changes, CHANGES_SHOWN, money)),
    result.holdout && titled(holdoutTable(result.holdout, solution)),
    ...sentences.map((sentence) => sentence && wrapped(sentence)),
    verdictText(solution),
  ];
  return parts.flatMap((part) => (part ? part.trimEnd() : [])).join('\n\n');
}

export function solverText({ solver, seconds, note }: SolveResult): string {
  return `${solver}, ${formatSeconds(seconds)}${note ? ` (${note})` : ''}`;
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

function verdictText(solution: ShownSolution<SolveResult>): string {
  const { result, money } = solution;
  const quality =
    result.status === 'optimal'
      ? `proved to be ${bestPossible(solution)}`
      : `within ${percentUp(result.gap)} of ${bestPossible(solution)}, which is at most ${boundText(solution)}`;
  return labelledLines([
    evaluationText(result, money),
    ...todayLines(solution),
    ...(result.belowCost ? [`Gain:    ${lossLeaderPhrase(result.belowCost, solution)}`] : []),
    `Solver:  ${solverText(result)}`,
    `Status:  ${result.status}: ${quality}`,
  ]);
}

function todayLines({ result: { current }, money }: ShownSolution): string[] {
  if (!current) return [];
  const [today, gain] = [current.exactProfit, current.exactGain].map(exactOf);
  const percent = relativeChange(gain, today);
  return [
    `Today:   ${formatMoney(today, money)} from the same customers at today's prices`,
    `Gain:    ${formatChange(gain, money)}${percent ? ` (${percent})` : ''} over today's prices`,
  ];
}

export function purchasesText(
  instance: Instance,
  pricing: Pricing,
  { buys }: Evaluation,
  money: MoneyStyle,
): string {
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
    [instance.itemValues ? 'item' : 'bundle', 'value', 'count', 'price', 'buys'],
    lines,
    ['left', 'right', 'right', 'right', 'left'],
  );
  return hidden > 0
    ? `${table}... and ${counted(hidden, 'more row')} (--buyers FILE.csv writes them all)\n`
    : table;
}

function bundleText(instance: Instance, customer: number): string {
  const bundle = Array.from(bundleOf(instance, customer));
  if (instance.contiguous || instance.network || bundle.length <= BUNDLE_ITEMS_SHOWN)
    return bundleName(instance, customer);
  const names = bundle.slice(0, BUNDLE_ITEMS_SHOWN).map((item) => instance.items[item]);
  return `${names.join('|')} and ${formatCount(bundle.length - names.length)} more`;
}

export function evaluationText({ exactProfit, buyers, people }: Evaluation, money: MoneyStyle): string {
  return labelledLines([
    `Profit:  ${withExact(exactOf(exactProfit), money)}`,
    `Buyers:  ${formatCount(buyers)} of ${formatCount(people)} customers`,
  ]);
}

/** How far the evaluated prices are from the best. */
export function bestText(best: Best, evaluation: Evaluation, instance: Instance, money: MoneyStyle): string {
  const [given, found] = [evaluation.exactProfit, best.exactProfit].map(exactOf);
  const scope = instance.costs
    ? best.belowCost
      ? ', with loss leaders allowed'
      : ', with no item below cost'
    : '';
  if (best.status === 'optimal')
    return labelledLines([
      `Best:    ${withExact(found, money)}, proved to be the best possible${scope}`,
      `Gap:     these prices fall short of it by ${withExact(subtract(found, given), money)}`,
    ]);
  const bound = max(boundOf(best.upperBound), found);
  return labelledLines([
    `Best:    ${withExact(found, money)} is the best found, and the best possible is at most ${formatAtMost(bound, money)}${scope}`,
    `Gap:     these prices fall short of it by between ${formatAtLeast(subtract(found, given), money)} and ${formatAtMost(subtract(bound, given), money)} (a longer --time-limit may narrow this)`,
  ]);
}

export function withExact(amount: Rational, money: MoneyStyle): string {
  const exact = exactly(amount, money);
  return formatMoney(amount, money) + (exact ? ` (${exact})` : '');
}

function exactly(amount: Rational, money: MoneyStyle): string | undefined {
  const exact = formatRational(amount);
  return isRounded(amount, money) && exact.length <= MAX_EXACT_WIDTH ? `exactly ${exact}` : undefined;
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
