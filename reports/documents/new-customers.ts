// What the terminal and the page say of customers who are not in the file: the forecast, and the holdout test.
import type { Forecast, ForecastRival } from '../analysis/forecast.js';
import type { ShownSolution, SolutionSummary } from '../analysis/solution.js';
import { decimalOf, formatEstimate, formatMoney, type MoneyStyle } from '../money.js';
import { columnsOf, NONE, type Table } from '../tables/table.js';
import { counted, formatChange, formatCount } from '../words.js';
import type { Headline } from './report.js';

/** A forecast is shown with at least this many significant digits. */
const DIGITS = 3;

function styleFor({ perCustomer }: Forecast, money: MoneyStyle): MoneyStyle {
  const decimals = perCustomer === 0 ? 0 : DIGITS - 1 - Math.floor(Math.log10(Math.abs(perCustomer)));
  return { ...money, decimals: Math.min(Math.max(decimals, 2), 12) };
}

/** In percent of the rival's profit, or in money if that is no profit. */
function changesOf({ perCustomer, difference, interval }: ForecastRival, money: MoneyStyle): string[] {
  return [difference, ...interval].map((amount) =>
    perCustomer > 0
      ? formatChange(Number((amount / perCustomer).toFixed(4)))
      : `${amount > 0 ? '+' : ''}${formatEstimate(amount, money)}`,
  );
}

/** The first is the comparison that the user must decide by. */
function rivalsOf(
  { uniform, current, currentAsGiven }: Forecast,
  { instance }: ShownSolution,
): [string, ForecastRival][] {
  const rivals: [string, ForecastRival | undefined][] = [
    ["today's prices", currentAsGiven ?? current],
    ["the allowed prices nearest to today's", currentAsGiven && current],
    [`the best uniform ${instance.costs ? 'margin' : 'price'}`, uniform],
  ];
  return rivals.flatMap(([name, rival]) => (rival ? [[name, rival]] : []));
}

export function forecastHeadlines(forecast: Forecast, solution: ShownSolution): Headline[] {
  const money = styleFor(forecast, solution.money);
  const [[name, rival]] = rivalsOf(forecast, solution);
  const [change, low, high] = changesOf(rival, money);
  const { rejectedToday = 0, people } = solution.result;
  // Sales that happened count as lost at today's prices, which can be all of the gain.
  const mayBeLostSales =
    rival.interval[0] > 0 &&
    rival.interval[0] <= (rival.perCustomer * rejectedToday) / Math.max(people - rejectedToday, 1);
  const [isGain, isLoss] = [rival.interval[0] > 0 && !mayBeLostSales, rival.interval[1] < 0];
  const doubt = mayBeLostSales
    ? ` That counts ${counted(rejectedToday, 'recorded sale')} as lost at today's prices, which may explain it.`
    : '';
  const verdict = isGain
    ? `New customers are expected to bring more profit than at ${name}`
    : isLoss
      ? `New customers are expected to bring less profit than at ${name}`
      : `There is no evidence of a gain over ${name}`;
  const [profit, from, to] = [forecast.perCustomer, ...forecast.interval].map((amount) =>
    formatEstimate(amount, money),
  );
  return [
    {
      label: 'Expected from new customers',
      figure: isGain || isLoss ? change : 'No evidence of a gain',
      text: `${verdict}: the estimate is ${change}, with a 95% interval of ${low} to ${high}.${doubt}`,
    },
    {
      label: 'Profit per new customer',
      figure: profit,
      text: `Each new customer is expected to bring ${profit}, with a 95% interval of ${from} to ${to}.`,
    },
  ];
}

export function forecastTable(forecast: Forecast, solution: ShownSolution): Table {
  const money = styleFor(forecast, solution.money);
  const amount = (value: number) => ({ text: formatEstimate(value, money), value });
  const rows = rivalsOf(forecast, solution).map(([name, rival]) => {
    const [change, low, high] = changesOf(rival, money);
    return {
      cells: [
        { text: name },
        amount(rival.perCustomer),
        { text: change, value: rival.difference },
        { text: `${low} to ${high}` },
      ],
    };
  });
  const { folds, withUnseenItems, current } = forecast;
  const { limits, rules } = solution.instance.domain;
  const notes = [
    `The customers were split into ${folds} random parts, and each part met prices that were fitted to the others. New customers are taken to be like those in the file.`,
    (limits || rules) && 'The uniform prices were moved to allowed ones.',
    withUnseenItems > 0 &&
      `${counted(withUnseenItems, 'customer')} wanted an item that no other part had, and met ${current ? "today's" : 'the uniform'} price for it.`,
  ];
  return {
    id: 'forecast',
    title: 'Forecast for each new customer',
    columns: columnsOf(['prices'], ['profit', 'gain of new prices', '95% interval']),
    rows: [{ cells: [{ text: 'the new prices' }, amount(forecast.perCustomer), NONE, NONE] }, ...rows],
    notes: notes.flatMap((note) => note || []),
  };
}

/** For a gain that was fitted to the file. The command follows it. */
export const FITTED =
  'The gain is fitted to this file, and new customers may bring much less. This command tests it:';

export function holdoutTable(
  holdout: NonNullable<SolutionSummary['holdout']>,
  { instance, money }: ShownSolution,
): Table {
  const row = (name: string, group: 'fitted' | 'heldOut') => ({
    cells: [
      { text: name },
      { text: formatCount(holdout[`${group}Customers`]), value: holdout[`${group}Customers`] },
      ...[holdout[group], holdout.uniform[group], ...(holdout.current ? [holdout.current[group]] : [])].map(
        (value) => ({
          text: formatMoney(decimalOf(value), money),
          value,
        }),
      ),
    ],
  });
  return {
    id: 'holdout',
    title: 'Profit per customer in the holdout test',
    columns: columnsOf(
      ['group'],
      ['customers', 'fitted prices', 'best uniform price', ...(holdout.current ? ["today's prices"] : [])],
    ),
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
