// Finds rows that add up other rows, and so are no customers.
import { quote } from '../../io/messages.js';
import type { InputCell } from '../../table/cells.js';
import type { Scaled } from '../../table/number-column.js';
import type { Rows } from './grouping.js';

/** The label of a total and nothing else. */
export const TOTAL = /^((grand |sub)?totals?|sum|summe|gesamt|average|mean):?$/i;
/** A label that may be a total's, such as `Total sales` or `North subtotal`. */
const TOTAL_WORD =
  /total|^(average|mean)$|^(sum|summ[ae]|somme|suma|totaal|(ins)?gesamt\w*|zwischensumme|razem)\b|^(итого|合計|合计)/i;
/** Among fewer rows, a value adds up the others too easily by chance. */
const MIN_ROWS_FOR_UNLABELLED = 5;

export function isTotalLabel(cell: InputCell | undefined): boolean {
  return typeof cell === 'string' && !cell.includes('|') && TOTAL_WORD.test(cell);
}

/** What is wrong with a row that is a total, and the remedy. */
export function addsUpOthers(label: string): string {
  return `${quote(label)}: this row adds up the others. Delete it, or give --keep-totals if it is a customer`;
}

/**
 * The `labelled` rows whose value or count adds up all unlabelled rows, or those up to the labelled row before or
 * after. The value may also add up values times counts. At least one of them must add up several rows.
 */
export function labelledTotals(
  labelled: readonly number[],
  values: Float64Array,
  counts?: Float64Array,
  countScale = 1,
): number[] {
  if (labelled.length === 0) return [];
  const [all, ...blocks] = Array.from({ length: labelled.length + 2 }, () => ({
    rows: 0,
    value: 0,
    count: 0,
    revenue: 0,
  }));
  for (let row = 0, block = 0; row < values.length; row++) {
    if (row === labelled[block]) {
      block++;
      continue;
    }
    for (const sums of [all, blocks[block]]) {
      sums.rows++;
      sums.value += values[row];
      sums.count += counts?.[row] ?? 0;
      sums.revenue += values[row] * (counts?.[row] ?? 1);
    }
  }
  const addsUp = (k: number, minRows: number): boolean =>
    [all, blocks[k], blocks[k + 1]].some(
      ({ rows, value, count, revenue }) =>
        rows >= minRows &&
        (value === values[labelled[k]] ||
          revenue === values[labelled[k]] * countScale ||
          count === counts?.[labelled[k]]),
    );
  return labelled.some((_, k) => addsUp(k, 2)) ? labelled.filter((_, k) => addsUp(k, 1)) : [];
}

/**
 * The row without a known label whose value and count both add up all the others. It must name one item, which no
 * other row names, and chance must be unlikely: the counts are not all 1, or the rows are many. Under a label
 * such as `All items` the count alone decides, as the value may be an average.
 */
export function unlabelledTotal({
  bundles,
  values,
  counts,
}: Rows): { row: number; label: string } | undefined {
  const rows = values.numbers.length;
  const half = ({ numbers }: Scaled): number => numbers.reduce((sum, number) => sum + number, 0) / 2;
  const [value, count] = [half(values), counts && half(counts)];
  const telling = counts
    ? rows > 2 && half(counts) > (rows - 1) * counts.scale
    : rows >= MIN_ROWS_FOR_UNLABELLED;
  const isAll = (r: number): boolean =>
    /^(all|overall)\b/i.test(bundles.items[bundles.members[bundles.begin[r]]]);
  const row = values.numbers.findIndex(
    (own, r) =>
      counts?.numbers[r] === count && (own === value || (counts !== undefined && telling && isAll(r))),
  );
  if (value === 0 || row < 0 || bundles.end[row] - bundles.begin[row] > 1) return undefined;
  const item = bundles.members[bundles.begin[row]];
  const label = bundles.items[item];
  const alone = bundles.members.indexOf(item) === bundles.members.lastIndexOf(item);
  return alone && telling ? { row, label } : undefined;
}
