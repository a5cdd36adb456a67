// The report of one solution, for a manager: what it earns, what changes, and then every item.

import { PURCHASE_RULES } from '../../model/customers/index.js';
import { type Rational, toNumber } from '../../model/rational.js';
import {
  byRevenue,
  changesOf,
  exactOf,
  type ItemSales,
  type ShownSolution,
  salesOf,
} from '../analysis/solution.js';
import { customersFigure } from '../figures/customers.js';
import { priceFigures } from '../figures/network.js';
import { isDrawnAsHighway } from '../figures/prices.js';
import { formatChange, formatMoney, ROUNDED } from '../money.js';
import { columnsOf } from '../tables/table.js';
import { formatCount } from '../words.js';
import type { Headline, Report, SearchableTable } from './report.js';
import {
  allowedPrices,
  bestPhrases,
  bestPossible,
  boundText,
  changesTable,
  gapText,
  holdoutSentence,
  holdoutTable,
  lossLeaderPhrase,
  notAllowedSentence,
  relativeChange,
  roundingSentence,
  rulesSentence,
  tickSentence,
  undeterminedSentence,
} from './solution-words.js';

/** This many of the largest changes from today's prices get a table of their own. */
const CHANGES_SHOWN = 10;

export function solutionReport(
  solution: ShownSolution,
  heading: Pick<Report, 'title' | 'alerts' | 'provenance'>,
): Report {
  const { result, money } = solution;
  const sales = salesOf(solution);
  const changes = changesOf(sales);
  const findings = [
    `These figures are for the customers in the file, each of whom ${PURCHASE_RULES[solution.instance.model].description}. Other customers may bring a different profit.`,
    result.current && changes.length === 0 && "No price differs from today's.",
    result.belowCost && `The gain is ${lossLeaderPhrase(result.belowCost, solution)}.`,
    result.holdout && holdoutSentence(result.holdout),
    undeterminedSentence(solution),
    roundingSentence(solution),
    tickSentence(solution),
    notAllowedSentence(solution),
    rulesSentence(solution),
  ];
  return {
    ...heading,
    headlines: [profitHeadline(solution), ...gainHeadline(solution), ...gapHeadline(solution)],
    findings: findings.flatMap((finding) => finding || []),
    tables: [
      ...(changes.length > 0 ? [changesTable(changes, CHANGES_SHOWN, money)] : []),
      ...(result.holdout ? [holdoutTable(result.holdout, solution)] : []),
    ],
    figures: [...priceFigures(solution, sales), customersFigure(solution)],
    searchable: itemsTable(solution, isDrawnAsHighway(solution) ? sales : byRevenue(sales)),
  };
}

function profitHeadline({ result, money }: ShownSolution): Headline {
  return {
    label: 'Profit',
    figure: formatMoney(exactOf(result.exactProfit), money),
    text: `At these prices, ${formatCount(result.buyers)} of ${formatCount(result.people)} customers buy.`,
  };
}

function gainHeadline({ result: { current }, money }: ShownSolution): Headline[] {
  if (!current) return [];
  const [today, gain] = [current.exactProfit, current.exactGain].map(exactOf);
  const percent = relativeChange(gain, today);
  return [
    {
      label: toNumber(gain) < 0 ? "Loss against today's prices" : "Gain over today's prices",
      figure: formatChange(gain, money),
      text: `Today's prices earn ${formatMoney(today, money)} from the same customers${percent ? `, so the change is ${percent}` : ''}.`,
    },
  ];
}

/** Given prices have none, unless the best ones were sought too. */
function gapHeadline(solution: ShownSolution): Headline[] {
  const { allowed, best } = solution.result;
  if (best) {
    const phrases = bestPhrases(best, solution);
    const figure = formatMoney(exactOf(best.exactProfit), solution.money);
    return [{ label: 'Best profit found', figure, text: `${phrases.best}; ${phrases.gap}.` }];
  }
  if (!allowed) return [];
  const label = 'Gap to the best prices';
  if (allowed.status === 'optimal')
    return [{ label, figure: 'None', text: `This profit is proved to be ${bestPossible(solution)}.` }];
  const text = `Better prices may exist, but no ${allowedPrices(solution.instance)} earn more than ${boundText(allowed.upperBound, solution)}.`;
  return [{ label, figure: `At most ${gapText(allowed, solution)}`, text }];
}

function itemsTable(
  { result: { current, undetermined }, money }: ShownSolution,
  sales: readonly ItemSales[],
): SearchableTable {
  const open = new Set(undetermined);
  const shown = (amount: Rational): string => formatMoney(amount, money);
  const rows = sales.map(({ item, price, today, units, revenue }) => [
    item,
    shown(price),
    ...(today ? [shown(today.price), formatChange(today.change, money)] : []),
    formatCount(units),
    shown(revenue),
    ...(undetermined ? [open.has(item) ? 'no' : 'yes'] : []),
  ]);
  const notes = [
    undetermined &&
      'A price is not pinned down if it could be different, with the same buyers and the same profit. Prices that earn as much from other buyers are not considered.',
    rows.some((row) => row.some((cell, c) => c > 0 && cell.startsWith(ROUNDED))) &&
      `An amount marked ${ROUNDED} is rounded. "solve --out" writes the exact prices.`,
  ];
  return {
    id: 'items',
    title: 'All items',
    columns: columnsOf(
      ['item'],
      ['price', ...(current ? ['today', 'change'] : []), 'units sold', 'revenue'],
      undetermined ? ['pinned down'] : [],
    ),
    rows,
    notes: notes.flatMap((note) => note || []),
  };
}
