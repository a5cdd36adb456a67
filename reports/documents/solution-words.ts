// The sentences and small tables about a solution that the terminal and the page share.
import { unusualModel } from '../../model/customers/index.js';
import { pricesOf } from '../../model/pricing.js';
import { divide, max, type Rational, toNumber } from '../../model/rational.js';
import { type ChangedItem, exactOf, type ShownSolution, type SolutionSummary } from '../analysis/solution.js';
import {
  boundOf,
  decimalOf,
  formatAtMost,
  formatChange,
  formatMoney,
  isRounded,
  type MoneyStyle,
  ROUNDED,
} from '../money.js';
import { columnsOf, NONE, type Table } from '../tables/table.js';
import { counted, formatCount, formatNumber, listed } from '../words.js';

/** This many of the items that the data does not pin down are named. */
const UNDETERMINED_NAMED = 3;
/** A name in a sentence or in a terminal's table is shortened to this many characters. */
const MAX_NAME_WIDTH = 50;

export function shortened(name: string): string {
  return name.length > MAX_NAME_WIDTH ? `${name.slice(0, MAX_NAME_WIDTH - 3)}...` : name;
}

/** What `optimal` and the upper bound refer to. */
export function bestPossible({ instance }: Pick<ShownSolution, 'instance'>): string {
  if (unusualModel(instance)) return `the best possible in the ${instance.model} model`;
  return `the best possible${instance.domain.limits ? ' among prices within the limits' : ''}`;
}

export function boundText({ result, money }: ShownSolution): string {
  return formatAtMost(max(boundOf(result.upperBound), exactOf(result.exactProfit)), money);
}

/** A change as a signed percentage of where it began, or undefined if that is not positive. */
export function relativeChange(change: Rational, from: Rational): string | undefined {
  if (from.numerator <= 0n) return undefined;
  return `${change.numerator > 0n ? '+' : ''}${formatNumber(100 * toNumber(divide(change, from)))}%`;
}

/** Explains the mark on a rounded amount, if a price or the profit has it. */
export function roundingSentence({ instance, pricing, result, money }: ShownSolution): string | undefined {
  const rounded = pricesOf(pricing).filter((price) => isRounded(price, money)).length;
  if (rounded === 0)
    return isRounded(exactOf(result.exactProfit), money)
      ? `An amount marked ${ROUNDED} is rounded. --json gives the exact profit.`
      : undefined;
  const tick = (10 ** -money.decimals).toFixed(money.decimals);
  return `An amount marked ${ROUNDED} is rounded, as ${counted(rounded, 'price is', 'prices are')}. The profit is that of the exact prices.${unusualModel(instance) ? '' : ` Add --tick ${tick} for prices that can be charged.`}`;
}

export function lossLeaderPhrase(
  { lossLeaders, gain, profitWithout, statusWithout }: NonNullable<SolutionSummary['belowCost']>,
  solution: ShownSolution,
): string {
  const [gained, without] = [gain, profitWithout].map((amount) =>
    formatMoney(decimalOf(amount), solution.money),
  );
  const best = statusWithout === 'optimal' ? bestPossible(solution) : 'the best found';
  return `${gained} from ${counted(Object.keys(lossLeaders).length, 'loss leader')}, over ${without}, ${best} with none below cost`;
}

export function undeterminedSentence({
  instance,
  result: { undetermined },
}: ShownSolution): string | undefined {
  if (!undetermined?.length) return undefined;
  const names = listed(undetermined.slice(0, UNDETERMINED_NAMED).map(shortened));
  const which = undetermined.length > UNDETERMINED_NAMED ? `, such as ${names}` : `: ${names}`;
  const prices = undetermined.length === 1 ? 'price' : 'prices';
  return `The data does not pin down the ${prices} of ${formatCount(undetermined.length)} of ${counted(instance.items.length, 'item')}${which}. Some other prices would earn the same profit from the same buyers.`;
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

export function holdoutTable(
  holdout: NonNullable<SolutionSummary['holdout']>,
  { instance, money }: ShownSolution,
): Table {
  const row = (name: string, group: 'fitted' | 'heldOut') => ({
    cells: [
      { text: name },
      { text: formatCount(holdout[`${group}Customers`]), value: holdout[`${group}Customers`] },
      ...[holdout[group], holdout.uniform[group]].map((value) => ({
        text: formatMoney(decimalOf(value), money),
        value,
      })),
    ],
  });
  return {
    id: 'holdout',
    title: 'Profit per customer in the holdout test',
    columns: columnsOf(['group'], ['customers', 'fitted prices', 'best uniform price']),
    rows: [row('fitted', 'fitted'), row('held out', 'heldOut')],
    notes: [
      ...(instance.costs ? ["The uniform price is one margin above every item's cost."] : []),
      ...(instance.domain.limits ? ['The uniform price need not keep to the limits.'] : []),
    ],
  };
}

export function holdoutSentence({
  fitted,
  heldOut,
  uniform,
}: NonNullable<SolutionSummary['holdout']>): string {
  const kept =
    fitted > 0 && heldOut >= 0 && heldOut < fitted
      ? `${Math.floor((100 * heldOut) / fitted)}% of what they earn from the others`
      : `${heldOut < fitted ? 'less than' : 'no less than'} from the others`;
  const against =
    heldOut > uniform.heldOut ? 'more than' : heldOut < uniform.heldOut ? 'less than' : 'the same as';
  const lesson =
    heldOut > uniform.heldOut
      ? 'The held-out figure is the better guide to new customers'
      : 'This test gives no reason to prefer item prices to a single price';
  return `As a test, prices were fitted again without some of the customers. Per customer, they earn from those held out ${kept}. That is ${against} the best uniform price earns there. ${lesson}, but it rests on one random split.`;
}
