// The list that goes to the manager: every item with today's price and the new one, also those that were not sold.
import { shownPrice } from '../../../formats/prices/prices.js';
import { formatCsv } from '../../../formats/table/csv.js';
import { buildInstance } from '../../../model/build.js';
import { project } from '../../../model/domain.js';
import { InputError } from '../../../model/errors.js';
import { pricesOf, pricingOf } from '../../../model/pricing.js';
import { compare, formatRational, type Rational, subtract } from '../../../model/rational.js';
import { type ShownSolution, salesOf } from '../../../reports/analysis/solution.js';
import { type ProblemOptions, poseWith } from '../../options/problem.js';
import type { UnsoldItem } from '../../options/product-list.js';

const COLUMNS = ['item', 'today', 'price', 'change', 'cost', 'margin', 'units', 'note'];

interface ListedItem extends Pick<UnsoldItem, 'name' | 'today' | 'cost'> {
  readonly price?: Rational;
  readonly units: number;
  readonly note?: string;
}

export function priceListCsv(
  solution: ShownSolution,
  unsold: readonly UnsoldItem[],
  options: ProblemOptions,
): string {
  const sold = salesOf(solution).map(
    ({ item, price, today, cost, units }): ListedItem => ({
      name: item,
      price,
      today: today && subtract(price, today.change),
      cost,
      units,
      note:
        compare(shownPrice(price), price) === 0 ? undefined : `rounded down from ${formatRational(price)}`,
    }),
  );
  const cell = (amount?: Rational): string => (amount ? formatRational(shownPrice(amount)) : '');
  const rows = [...sold, ...unsold.map((item) => listedUnsold(item, solution, options))].map(
    ({ name, today, price, cost, units, note = '' }) => [
      name,
      ...[
        today,
        price,
        price && today && subtract(price, today),
        cost,
        price && cost && subtract(price, cost),
      ].map(cell),
      units,
      note,
    ],
  );
  return formatCsv([COLUMNS, ...rows]);
}

/** The data says nothing of such an item, so it keeps today's price, as far as the options allow that. */
function listedUnsold(item: UnsoldItem, { instance }: ShownSolution, options: ProblemOptions): ListedItem {
  const { name, today, cost, limits } = item;
  const listed = { name, today, cost, units: 0 };
  if (!today) return { ...listed, note: "not sold, and today's price is not known" };
  const [first, none] = [() => Int32Array.of(0), () => Float64Array.of(0)];
  const alone = buildInstance({
    items: [name],
    members: first(),
    begin: first(),
    end: Int32Array.of(1),
    contiguous: true,
    values: none(),
    counts: none(),
    valueScale: 1,
    countScale: 1,
    model: instance.model,
  });
  try {
    const list = {
      costs: cost && [cost],
      today: [today],
      limits: limits && new Map([[0, limits]]),
      unsold: [],
    };
    const posed = poseWith(alone, { ...options, rules: undefined }, list, {});
    const [price] = pricesOf(project(posed.instance, pricingOf([today])));
    return {
      ...listed,
      price,
      note: compare(price, today) === 0 ? 'not sold' : 'not sold; moved to an allowed price',
    };
  } catch (error) {
    if (error instanceof InputError) return { ...listed, note: `not sold; ${error.message}` };
    throw error;
  }
}
