// The report of one solution, for a manager: what it earns, what changes, and then every item.

import { allowsNegativePrices, PURCHASE_RULES } from '../../model/customers/index.js';
import { endingsText } from '../../model/domain.js';
import { formatRational, type Rational, rational, subtract, toNumber, ZERO } from '../../model/rational.js';
import {
  byRevenue,
  changesOf,
  exactOf,
  type ItemSales,
  openItemsOf,
  type ShownSolution,
  salesOf,
} from '../analysis/solution.js';
import { customersFigure } from '../figures/customers.js';
import { priceFigures } from '../figures/network.js';
import { isDrawnAsHighway } from '../figures/prices.js';
import { decimalOf, formatChange, formatMoney, ROUNDED } from '../money.js';
import { columnsOf } from '../tables/table.js';
import { formatCount, listed } from '../words.js';
import { FITTED, forecastHeadlines, forecastTable, holdoutSentence, holdoutTable } from './new-customers.js';
import { collectedPhrase, paidSentence } from './payments.js';
import type { Headline, Report, SearchableTable } from './report.js';
import {
  allowedPrices,
  bestPhrases,
  bestPossible,
  boundText,
  changesTable,
  gapText,
  lossLeaderPhrase,
  notAllowedSentence,
  rangeText,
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
    paidSentence(solution),
    solution.testCommand && `${FITTED} ${solution.testCommand}`,
    `${result.forecast ? 'Apart from the forecast, these' : 'These'} figures are for the customers in the file, each of whom ${PURCHASE_RULES[solution.instance.model].description}. Other customers may bring a different profit.`,
    domainSentence(solution),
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
    headlines: [
      ...(result.forecast ? forecastHeadlines(result.forecast, solution) : []),
      ...paidHeadline(solution),
      profitHeadline(solution),
      ...gainHeadline(solution),
      ...gapHeadline(solution),
    ],
    findings: findings.flatMap((finding) => finding || []),
    tables: [
      ...(result.forecast ? [forecastTable(result.forecast, solution)] : []),
      ...(changes.length > 0 ? [changesTable(changes, CHANGES_SHOWN, money)] : []),
      ...(result.holdout ? [holdoutTable(result.holdout, solution)] : []),
    ],
    figures: [...priceFigures(solution, sales), customersFigure(solution)],
    searchable: itemsTable(solution, isDrawnAsHighway(solution) ? sales : byRevenue(sales)),
  };
}

function profitHeadline({ result, money }: ShownSolution): Headline {
  const [buyers, people] = [result.buyers, result.people].map(formatCount);
  return {
    label: result.forecast ? 'Profit on this file' : 'Profit',
    figure: formatMoney(exactOf(result.exactProfit), money),
    text: result.elasticity
      ? `At an assumed elasticity of ${result.elasticity}, ${buyers} customers buy, where the file has ${people}.`
      : `At these prices, ${buyers} of ${people} customers buy.`,
  };
}

function paidHeadline(solution: ShownSolution): Headline[] {
  const { collected } = solution.result;
  if (collected === undefined) return [];
  return [
    {
      label: 'Collected',
      figure: formatMoney(decimalOf(collected), solution.money),
      text: `This ${collectedPhrase(solution)}.`,
    },
  ];
}

/** The prices that may be charged, in words. */
function domainSentence({ instance: { domain, costs, model } }: ShownSolution): string | undefined {
  const { tick, endings, limits, rules, belowCost } = domain;
  const terms = [
    endings ? endingsText(endings) : tick && `is a multiple of ${formatRational(tick)}`,
    costs && !belowCost && !allowsNegativePrices(model) && 'covers its cost',
    limits && 'lies within the limits that the table of all items shows',
    rules && 'keeps the rules',
  ].flatMap((term) => term || []);
  return terms.length > 0 ? `An allowed price ${listed(terms)}.` : undefined;
}

function gainHeadline({ result: { current, allowed }, money }: ShownSolution): Headline[] {
  if (!current) return [];
  const [today, gain] = [current.exactProfit, current.exactGain].map(exactOf);
  const percent = relativeChange(gain, today);
  return [
    {
      label: `${toNumber(gain) < 0 ? 'Loss against' : 'Gain over'} today's prices${allowed ? ', fitted to this file' : ''}`,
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
  const label = `Gap to the best prices${solution.result.forecast ? ' for this file' : ''}`;
  if (allowed.status === 'optimal')
    return [{ label, figure: 'None', text: `This profit is proved to be ${bestPossible(solution)}.` }];
  const text = `Better prices may exist, but no ${allowedPrices(solution.instance)} earn more than ${boundText(allowed.upperBound, solution)}.`;
  return [{ label, figure: `At most ${gapText(allowed, solution)}`, text }];
}

function itemsTable(solution: ShownSolution, sales: readonly ItemSales[]): SearchableTable {
  const { instance, result, money } = solution;
  const { limits } = instance.domain;
  const open = new Set(openItemsOf(solution));
  const indices = new Map(instance.items.map((item, i) => [item, i]));
  const shown = (amount: Rational = ZERO): string => formatMoney(amount, money);
  const limit = (ends: Float64Array | undefined, item: string): string => {
    const end = ends?.[indices.get(item) ?? 0] ?? Infinity;
    return Number.isFinite(end) ? shown(rational(BigInt(end), BigInt(instance.valueScale))) : '';
  };
  const all: [title: string, isShown: unknown, cellOf: (sale: ItemSales) => string][] = [
    ['price', true, ({ price }) => shown(price)],
    ['today', result.current, ({ today }) => shown(today?.price)],
    ['change', result.current, ({ today }) => formatChange(today?.change ?? ZERO, money)],
    ['cost', instance.costs, ({ cost }) => shown(cost)],
    ['margin', instance.costs, ({ price, cost = ZERO }) => shown(subtract(price, cost))],
    ['lower limit', limits, ({ item }) => limit(limits?.min, item)],
    ['upper limit', limits, ({ item }) => limit(limits?.max, item)],
    ['units sold', true, ({ units }) => formatCount(units)],
    ['revenue', true, ({ revenue }) => shown(revenue)],
  ];
  const amounts = all.filter(([, isShown]) => isShown);
  const undetermined = new Set(result.undetermined);
  const pinned = (item: string): string => {
    const range = rangeText(item, solution);
    return undetermined.has(item) ? `${open.has(item) ? 'no' : 'nearly'}${range ? `: ${range}` : ''}` : 'yes';
  };
  const rows = sales.map((sale) => [
    sale.item,
    ...amounts.map(([, , cellOf]) => cellOf(sale)),
    ...(result.undetermined ? [pinned(sale.item)] : []),
  ]);
  const notes = [
    result.undetermined &&
      'A price is not pinned down if it could be different, with the same buyers and the same profit. To reach an end of its range, other prices may have to move too. Prices that earn as much from other buyers are not considered.',
    rows.some((row) => row.some((cell, c) => c > 0 && cell.startsWith(ROUNDED))) &&
      `An amount marked ${ROUNDED} is rounded. "solve --out" writes the exact prices.`,
  ];
  return {
    id: 'items',
    title: 'All items',
    columns: columnsOf(
      ['item'],
      amounts.map(([title]) => title),
      result.undetermined ? ['pinned down'] : [],
    ),
    rows,
    notes: notes.flatMap((note) => note || []),
  };
}
