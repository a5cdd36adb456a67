// What the terminal and the page say where the file's amounts were paid.
import { subtract } from '../../model/rational.js';
import { exactOf, type ShownSolution } from '../analysis/solution.js';
import { decimalOf, formatMoney } from '../money.js';
import { formatCount } from '../words.js';
import { relativeChange } from './solution-words.js';

/** It follows the amount that was collected. */
export function collectedPhrase({
  result: { collected = 0, collectedProfit, exactProfit },
  money,
}: ShownSolution): string {
  const before = decimalOf(collectedProfit ?? collected);
  const change = relativeChange(subtract(exactOf(exactProfit), before), before);
  const left = collectedProfit === undefined ? '' : `, which left ${formatMoney(before, money)} after costs`;
  return `was collected from these customers${left}${change ? `. Against that, the profit changes by ${change}` : ''}`;
}

export function paidSentence({ result: { collected, elasticity } }: ShownSolution): string | undefined {
  if (collected === undefined) return undefined;
  return elasticity
    ? `These figures assume an elasticity of ${elasticity}: a row loses ${elasticity}% of its customers for each 1% by which its price exceeds what it paid, and gains as many below that. The file cannot confirm this. Demand is taken in small steps just below that line.`
    : 'The amounts in this file were paid, so customers would pay at least that much, and perhaps more. Here nobody pays more and nobody new is won, so no prices can take in more than was collected. To allow for a response to prices, give --elasticity.';
}

export function rejectionWarning({
  result: { rejectedToday = 0, people },
}: ShownSolution): string | undefined {
  if (rejectedToday === 0) return undefined;
  return `${formatCount(rejectedToday)} of ${formatCount(people)} recorded sales paid less than today's prices ask, so those prices are taken to lose sales that did happen. The gain over them is overstated: compare with what was collected, and check the price list.`;
}
