// The sentences and small tables about a solution that the terminal and the page share.

import { unusualModel } from '../../model/customers/index.js';
import type { Instance } from '../../model/instance.js';
import { pricesOf } from '../../model/pricing.js';
import {
  compare,
  divide,
  formatRational,
  max,
  type Rational,
  subtract,
  toNumber,
} from '../../model/rational.js';
import { distinct } from '../../model/statistics.js';
import {
  type ChangedItem,
  exactOf,
  openItemsOf,
  type ShownSolution,
  type SolutionSummary,
} from '../analysis/solution.js';
import {
  boundOf,
  decimalOf,
  formatAtLeast,
  formatAtMost,
  formatChange,
  formatEstimate,
  formatMoney,
  isRounded,
  type MoneyStyle,
  ROUNDED,
  withExact,
} from '../money.js';
import { columnsOf, NONE, type Table } from '../tables/table.js';
import { counted, formatCount, formatNumber, listed, percentUp } from '../words.js';

/** A sentence about several items names this many. */
const ITEMS_NAMED = 3;
const RULES_NAMED = 20;
/** A name in a sentence or in a terminal's table is shortened to this many characters. */
const MAX_NAME_WIDTH = 50;

export function shortened(name: string): string {
  return name.length > MAX_NAME_WIDTH ? `${name.slice(0, MAX_NAME_WIDTH - 3)}...` : name;
}

/** What `optimal` and the upper bound refer to. */
export function bestPossible({
  instance,
  result,
}: Pick<ShownSolution, 'instance'> & Partial<ShownSolution>): string {
  const { tick, limits, rules } = instance.domain;
  const model = unusualModel(instance);
  return `the best possible${model ? ` in the ${model} model` : ''}${result?.elasticity ? ' for the assumed demand' : ''}${tick || limits || rules ? ` among ${allowedPrices(instance)}` : ''}`;
}

export function allowedPrices({ domain: { tick, endings, limits, rules } }: Instance): string {
  const grid = endings ? ' with these endings' : tick ? ` in steps of ${formatRational(tick)}` : '';
  const terms = [limits && 'the limits', rules && 'the rules'].filter(Boolean).join(' and ');
  return `prices${grid}${terms && ` within ${terms}`}`;
}

export function boundText(upperBound: number, { result, money }: ShownSolution): string {
  return formatAtMost(max(boundOf(upperBound), exactOf(result.exactProfit)), money);
}

/** The gap is a share of the bound, which says nothing of a loss. That gap is given in money. */
export function gapText(
  { gap, upperBound }: NonNullable<SolutionSummary['allowed']>,
  { result, money }: ShownSolution,
): string {
  const profit = exactOf(result.exactProfit);
  if (profit.numerator >= 0n) return percentUp(gap);
  return formatAtMost(subtract(max(boundOf(upperBound), profit), profit), money);
}

/** What the tick may cost, if that is known to be more than the bound on allowed prices says. */
export function tickSentence(solution: ShownSolution): string | undefined {
  const { allowed, upperBound = 0 } = solution.result;
  if (!allowed || upperBound <= allowed.upperBound) return undefined;
  const within = solution.instance.domain.limits ? ' between the least and the greatest allowed ones' : '';
  return `Without the ${solution.instance.domain.endings ? 'endings' : 'tick'}, prices${within} would earn at most ${boundText(upperBound, solution)}.`;
}

export function notAllowedSentence({ result: { notAllowed } }: ShownSolution): string | undefined {
  if (!notAllowed) return undefined;
  const named = notAllowed.slice(0, ITEMS_NAMED).map(({ item, reason }) => `${shortened(item)} is ${reason}`);
  const rest = notAllowed.length > named.length ? ' "evaluate --json" lists them all.' : '';
  return `The options do not allow ${counted(notAllowed.length, 'price')}: ${listed(named)}. The profit is that of the prices as given.${rest}`;
}

/** For given prices, the rules that they break. For the solver's, those that hold them back. */
export function rulesSentence({
  result: { brokenRules, bindingRules = [], allowed },
}: ShownSolution): string | undefined {
  if (!brokenRules) return undefined;
  const rules = allowed ? bindingRules : brokenRules;
  if (rules.length === 0)
    return allowed ? 'The prices keep all rules, and none is binding.' : 'The prices keep all rules.';
  const named = rules.slice(0, RULES_NAMED).map(({ line, rule }) => `${shortened(rule)} (line ${line})`);
  const list = `${named.join('; ')}.${rules.length > named.length ? ' --json lists them all.' : ''}`;
  return allowed
    ? `The prices keep all rules. ${counted(rules.length, 'rule is', 'rules are')} binding, with no room to spare: ${list}`
    : `The prices break ${counted(rules.length, 'rule')}: ${list}`;
}

/** For `evaluate --best`: the best profit, and how far the given prices are from it. */
export function bestPhrases(
  best: NonNullable<SolutionSummary['best']>,
  solution: ShownSolution,
): { best: string; gap: string } {
  const { instance, result, money } = solution;
  const [given, found] = [result.exactProfit, best.exactProfit].map(exactOf);
  const scope = instance.costs
    ? best.belowCost
      ? ', with loss leaders allowed'
      : ', with no item below cost'
    : '';
  const bound = max(boundOf(best.upperBound), found);
  const shortfall =
    best.status === 'optimal'
      ? withExact(subtract(found, given), money)
      : `between ${formatAtLeast(subtract(found, given), money)} and ${formatAtMost(subtract(bound, given), money)} (a longer --time-limit may narrow this)`;
  return {
    best:
      best.status === 'optimal'
        ? `${withExact(found, money)}, proved to be ${bestPossible(solution)}${scope}`
        : `${withExact(found, money)} is the best found, and ${bestPossible(solution)} is at most ${formatAtMost(bound, money)}${scope}`,
    gap:
      compare(given, found) > 0
        ? `these prices earn ${withExact(subtract(given, found), money)} more, but the options do not allow them`
        : `these prices fall short of it by ${shortfall}`,
  };
}

/** A change as a signed percentage of where it began, or undefined if that is not positive. */
export function relativeChange(change: Rational, from: Rational): string | undefined {
  if (from.numerator <= 0n) return undefined;
  return `${change.numerator > 0n ? '+' : ''}${formatNumber(100 * toNumber(divide(change, from)))}%`;
}

/** Explains the mark on a rounded amount, if a price or the profit has it. */
export function roundingSentence({ pricing, result, money }: ShownSolution): string | undefined {
  const rounded = pricesOf(pricing).filter((price) => isRounded(price, money)).length;
  if (rounded === 0)
    return isRounded(exactOf(result.exactProfit), money)
      ? `An amount marked ${ROUNDED} is rounded. --json gives the exact profit.`
      : undefined;
  const tick = (10 ** -money.decimals).toFixed(money.decimals);
  return `An amount marked ${ROUNDED} is rounded, as ${counted(rounded, 'price is', 'prices are')}. The profit is that of the exact prices.${result.allowed ? ` Add --tick ${tick} for prices that can be charged.` : ''}`;
}

export function lossLeaderPhrase(
  { lossLeaders, gain, profitWithout, statusWithout }: NonNullable<SolutionSummary['belowCost']>,
  solution: ShownSolution,
): string {
  const leaders = Object.keys(lossLeaders).length;
  // The solve without loss leaders has less time, and may fall short for that reason alone.
  if (leaders === 0 && gain > 0) return 'none from loss leaders, as no item is priced below its cost';
  const [gained, without] = [gain, profitWithout].map((amount) =>
    formatMoney(decimalOf(amount), solution.money),
  );
  const best = statusWithout === 'optimal' ? bestPossible(solution) : 'the best found';
  return `${gained} from ${counted(leaders, 'loss leader')}, over ${without}, ${best} with none below cost`;
}

export function undeterminedSentence(solution: ShownSolution): string | undefined {
  const open = openItemsOf(solution);
  if (open.length === 0) return undefined;
  const ranged = open.filter((item) => Object.hasOwn(solution.result.priceRanges ?? {}, item));
  const named = distinct([...ranged, ...open])
    .slice(0, ITEMS_NAMED)
    .map((item) => {
      const range = rangeText(item, solution);
      return shortened(item) + (range ? ` (${range})` : '');
    });
  const which = open.length > ITEMS_NAMED ? `, such as ${listed(named)}` : `: ${listed(named)}`;
  const prices = open.length === 1 ? 'price' : 'prices';
  return `The data does not pin down the ${prices} of ${formatCount(open.length)} of ${counted(solution.instance.items.length, 'item')}${which}. Some other prices would earn the same profit from the same buyers.`;
}

/** How far an item's price can move while the others adjust, if that was worked out. */
export function rangeText(
  item: string,
  { result: { priceRanges = {} }, money }: ShownSolution,
): string | undefined {
  if (!Object.hasOwn(priceRanges, item)) return undefined;
  const [least, greatest] = priceRanges[item];
  const from = formatEstimate(least, money);
  return greatest === null ? `${from} or more` : `${from} to ${formatEstimate(greatest, money)}`;
}

/** @param changes with the largest first */
export function changesTable(changes: readonly ChangedItem[], shown: number, money: MoneyStyle): Table {
  const amount = (value: Rational, format = formatMoney) => ({
    text: format(value, money),
    value: toNumber(value),
  });
  const rows = changes.slice(0, shown).map(({ item, price, today, units }) => {
    const percent = relativeChange(today.change, today.price);
    return {
      cells: [
        { text: shortened(item) },
        amount(today.price),
        amount(price),
        amount(today.change, formatChange),
        percent ? { text: percent, value: toNumber(divide(today.change, today.price)) } : NONE,
        { text: formatCount(units), value: units },
      ],
    };
  });
  return {
    id: 'changes',
    title: 'Largest price changes',
    columns: columnsOf(['item'], ['today', 'new', 'change', 'in %', 'units sold']),
    rows,
    notes:
      changes.length > shown
        ? [`These are the ${shown} largest of ${counted(changes.length, 'change')}.`]
        : [],
  };
}
