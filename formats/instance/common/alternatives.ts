// Makes customers who choose from the rows of a file, each of which gives one customer's value for one alternative.
import { withAlternatives } from '../../../model/alternatives.js';
import { bundleOf, type Instance } from '../../../model/instance.js';
import type { CustomerModel } from '../../../model/problem.js';
import { faultAt, type Locate, quote } from '../../io/messages.js';
import type { Scaled } from '../../table/number-column.js';
import { demandOf, type ItemsAndBundles } from './listing.js';

export interface ValueRows {
  /** The number of each row's customer. The customers become rows of the instance in that order. */
  readonly customers: ArrayLike<number>;
  readonly values: Scaled;
  /** All rows of a customer must agree. By default each customer counts once. */
  readonly counts?: Scaled;
  readonly locate: Locate;
}

export function fromAlternatives(
  name: string,
  model: CustomerModel,
  bundles: ItemsAndBundles,
  { customers, values, counts, locate }: ValueRows,
): Instance {
  const demand = demandOf(name, bundles, values, counts);
  const firsts: number[] = [];
  for (let row = 0; counts && row < customers.length; row++) {
    firsts[customers[row]] ??= row;
    const first = firsts[customers[row]];
    if (counts.numbers[row] !== counts.numbers[first])
      throw faultAt(
        locate(row),
        `the count differs from this customer's count at ${locate(first)}. Give the same on all their rows`,
      );
  }
  return withAlternatives(demand, Int32Array.from(customers), model, (row, earlier) => {
    const names = Array.from(bundleOf(demand, row), (item) => demand.items[item]);
    throw faultAt(
      locate(row),
      `this customer already has a value for ${quote(names.join('|'))} (${locate(earlier)}). Give one`,
    );
  });
}
