// Quantities in a table: in a column of their own, or beside a name, as in `2× Soap`, `2 x Soap` and `Soap x2`.
import { type Instance, unitsOf } from '../../../model/instance.js';
import { type Locate, quote } from '../../io/messages.js';
import type { ReadOptions } from '../../io/options.js';
import type { InputCell } from '../../table/cells.js';
import { type NameIndex, nameIndex } from '../../table/name-index.js';
import { RowFault } from '../../table/row-faults.js';
import { bundleList, type ItemsAndBundles } from '../common/listing.js';
import { columnsFlag } from '../common/roles.js';

/** A digit after the `x` makes it a size, as in `2 x 4`. */
const BEFORE = /^([1-9]\d{0,7})(?: ?× ?(?=\D)|× | ?[xX] (?=\D))(.+)$/s;
const AFTER = /^(.*[^\d\s]|.*\p{L}.*\d(?= [x×]\d)) (?:\()?[x×] ?([1-9]\d{0,7})\)?$/su;
/** The same marks, wherever they stand in a cell with several items. */
const MARKS = /(?<![\p{L}\d])\d+ ?(?:× ?|[xX] )(?=\D)| \(?[x×] ?\d+\)?(?![\p{L}\d])/gu;
const NEGATIVE = /^[-−(].*[1-9]/;
/** A longer text would take long to match, and is no product's name. */
const MAX_MARKED_LENGTH = 500;

export function withoutQuantities(cell: string): string {
  return cell.replace(MARKS, '');
}

/** A customer's items as a table's cell names them. */
export function unitNames(instance: Instance, customer: number): string[] {
  return unitsOf(instance, customer).map(
    ([item, quantity]) => (quantity > 1 ? `${quantity}× ` : '') + instance.items[item],
  );
}

/** Reads a cell of the column of quantities. */
export function quantityIn(cell: InputCell | undefined, locate: Locate, line: number): number {
  const quantity = /^\d{1,15}([.,](0|00|0{4,}))?$/.test(String(cell)) ? Number.parseInt(String(cell), 10) : 0;
  if (quantity >= 1) return quantity;
  refuseReturn(cell, locate, line);
  throw new RowFault(
    locate(line),
    'quantity that is no whole number from 1 up',
    `the quantity ${quote(cell ?? '')} is not a whole number from 1 up. Write it in bare digits, in a unit that makes it whole, or delete the row`,
  );
}

/** Throws the fault of a line whose quantity is negative. */
export function refuseReturn(cell: InputCell | undefined, locate: Locate, line: number): void {
  if (NEGATIVE.test(String(cell)))
    throw new RowFault(
      locate(line),
      'negative quantity',
      `the quantity ${quote(cell ?? '')} is negative, as for a return. Delete the row`,
    );
}

interface Marked {
  readonly item: string;
  readonly quantity: number;
  readonly form: RegExp;
}

function markOf(name: string): Marked | undefined {
  if (name.length > MAX_MARKED_LENGTH) return undefined;
  const [before, after] = [BEFORE.exec(name), AFTER.exec(name)];
  if (before) return { item: before[2], quantity: Number(before[1]), form: BEFORE };
  return after ? { item: after[1], quantity: Number(after[2]), form: AFTER } : undefined;
}

/**
 * Takes the quantities out of the names. One of the two forms is read as quantities if the file shows that it is no
 * name: it has the sign `×` in front, or the quantity 1, or an item that also stands alone or with another quantity.
 * Otherwise the result is undefined.
 */
export function withMarkedQuantities(
  bundles: ItemsAndBundles,
  { names, lines }: NameIndex,
  locate: Locate,
  locateRow: Locate,
  options: ReadOptions,
): { bundles: ItemsAndBundles; items: NameIndex } | undefined {
  const marks = names.map(markOf);
  const first = marks.findIndex(Boolean);
  if (first < 0) return undefined;
  const spellings = new Map<string, number>();
  for (const [id, name] of names.entries())
    spellings.set(marks[id]?.item ?? name, (spellings.get(marks[id]?.item ?? name) ?? 0) + 1);
  const isSure = (mark: Marked | undefined, id: number): boolean =>
    mark !== undefined &&
    (mark.quantity === 1 || /^\d+ ?×/.test(names[id]) || spellings.get(mark.item) !== 1);
  const sure = options.names === 'exact' ? -1 : marks.findIndex(isSure);
  const [shown, asNames] = [sure < 0 ? first : sure, columnsFlag(options, { quantity: '' })];
  const { item, quantity } = marks[shown] as Marked;
  options.warn?.(
    `${locate(lines[shown])}: ${quote(names[shown])} is read as ${
      sure < 0
        ? `the name of one item. If it is ${quantity} of ${quote(item)}, ${options.names === 'exact' ? 'leave out --names exact' : `write it as "${quantity}× ${item}"`}. If not, ${asNames} says so`
        : `${quantity} of the item ${quote(item)}, and others like it in the same way. If they are names, give ${asNames}`
    }`,
  );
  if (sure < 0) return undefined;
  const forms = new Set(marks.filter(isSure).map((mark) => mark?.form));
  const items = nameIndex('item', locate, options.names);
  const units = marks.map((mark, id) => {
    const own = mark && forms.has(mark.form) ? mark : { item: names[id], quantity: 1 };
    return [items.idOf(own.item, lines[id]), own.quantity];
  });
  const list = bundleList(locateRow, (id) => items.names[id]);
  for (let row = 0; row < bundles.begin.length; row++) {
    const total = new Map<number, number>();
    for (const name of bundles.members.subarray(bundles.begin[row], bundles.end[row]))
      total.set(units[name][0], (total.get(units[name][0]) ?? 0) + units[name][1]);
    for (const [id, sum] of total) list.add(id, row, sum);
    list.close(row);
  }
  return { bundles: { ...list.finish(items.names), hasQuantities: true }, items };
}
