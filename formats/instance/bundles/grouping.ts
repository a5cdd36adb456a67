// Groups the lines of a table by customer, wherever in the table they stand.
import { MAX_SIZES } from '../../../model/max-sizes.js';
import { faultAt, type Locate, quote } from '../../io/messages.js';
import type { ReadOptions } from '../../io/options.js';
import type { InputCell } from '../../table/cells.js';
import { doubtShortenedId, SHORTENED_ID } from '../../table/doubtful-names.js';
import { filled, growing, push } from '../../table/growing.js';
import { type InputTable, titleWords } from '../../table/header.js';
import { cleanName, FLOAT_ID, foldName, MISSING, type NameIndex } from '../../table/name-index.js';
import type { Scaled } from '../../table/number-column.js';
import { formatScaled } from '../../table/numerals.js';
import { RowFault } from '../../table/row-faults.js';
import { checkReadable } from '../../table/unreadable.js';
import { QUANTITY } from '../common/columns.js';
import type { ItemsAndBundles } from '../common/listing.js';
import { columnsFlag, lineAmountOf } from '../common/roles.js';
import { counted } from '../common/summary.js';
import type { ColumnPlan } from './column-plan.js';
import { refuseReturn } from './quantities.js';

/** Rows of a table, each with its bundle, value and count. */
export interface Rows {
  readonly bundles: ItemsAndBundles;
  readonly values: Scaled;
  readonly counts?: Scaled;
}

export interface Grouping {
  /** Throws the fault of a line that names no customer or returns goods. */
  check(cells: readonly InputCell[], line: number): void;
  /** Notes the customer of a sound line, and returns their number. */
  add(cells: readonly InputCell[], line: number): number;
  firstId(): string | undefined;
  /** The number of each sound line's customer. */
  customers(): Int32Array;
  /** The lines whose customer has a value on no line. */
  unvalued(): number[];
  /** Merges the lines of each customer, and warns of units that this loses. */
  merge(lines: Rows, locateRow: Locate): { rows: Rows; clauses: string[] };
}

/** @param people is told each id, if the ids are names that may be misspelt, and not those of a till */
export function grouping(
  table: InputTable,
  plan: ColumnPlan,
  options: ReadOptions,
  people?: NameIndex,
): Grouping {
  const { header } = table;
  const summed = lineAmountOf(plan.roles) !== undefined;
  const countsUnits = plan.quantity >= 0 || plan.roles['line-total'] !== undefined;
  const quantity = header.findIndex(
    (title, c) =>
      plan.quantity < 0 && c !== plan.count && c !== plan.value && QUANTITY.test(titleWords(title)),
  );
  const ids: string[] = [];
  /** Ids that rise cannot have been seen before, so this is built only when one does not. */
  let indexOf: Map<string, number> | undefined;
  const [customers, blank] = [growing(Int32Array), growing(Int8Array)];
  let [lastId, lastCustomer, multiples]: [InputCell, number, number] = ['', -1, 0];
  let hasShortenedId = false;

  function customerNamed(id: InputCell, line: number): number {
    let key = String(id);
    people?.idOf(key, line);
    if (!/^\w+$/.test(key)) {
      if (!hasShortenedId && SHORTENED_ID.test(key)) {
        hasShortenedId = true;
        doubtShortenedId(key, table.locate(line), options);
      }
      key = options.names === 'exact' ? cleanName(key) : cleanName(key).replace(FLOAT_ID, '$1');
    }
    if (options.names === 'fold-case') key = foldName(key);
    const last = ids.at(-1) ?? '';
    if (!indexOf && (key.length > last.length || (key.length === last.length && key > last)))
      return ids.push(key) - 1;
    indexOf ??= new Map(ids.map((known, customer) => [known, customer]));
    const customer = indexOf.get(key) ?? ids.length;
    if (customer === ids.length) indexOf.set(key, ids.push(key) - 1);
    return customer;
  }

  /** Each customer's number: the sum over their lines, or the one number on which those lines agree. */
  function combine({ numbers, scale }: Scaled, column: number, locateRow: Locate): Scaled {
    const combined = new Float64Array(ids.length).fill(-1);
    const isValue = column === plan.value;
    for (let row = 0; row < numbers.length; row++) {
      const customer = customers.data[row];
      const earlier = combined[customer];
      if (isValue && blank.data[row]) continue;
      combined[customer] = numbers[row] + (isValue && summed ? Math.max(earlier, 0) : 0);
      if (combined[customer] >= 10 ** MAX_SIZES.digits) {
        throw faultAt(
          locateRow(row),
          `the order adds up to more than ${MAX_SIZES.digits} digits. Round the prices with --round`,
        );
      }
      if (earlier < 0 || earlier === numbers[row] || (isValue && summed)) continue;
      const remedy = isValue
        ? `${columnsFlag(options, { value: undefined, 'unit-price': header[column] })} to add up the lines`
        : `${columnsFlag(options, { count: '' })} to count each customer once`;
      throw faultAt(
        locateRow(row),
        `${quote(header[column])} is ${formatScaled(numbers[row], scale)} here, but ${formatScaled(earlier, scale)} on an earlier line of the customer ${quote(ids[customer])}. Make them agree, or give ${remedy}`,
      );
    }
    return { numbers: combined, scale };
  }

  return {
    check(cells, line) {
      checkReadable(cells[plan.customer], table.locate, line);
      if (
        (lastCustomer < 0 || cells[plan.customer] !== lastId) &&
        MISSING.test(String(cells[plan.customer] ?? ''))
      ) {
        throw new RowFault(
          table.locate(line),
          'missing customer',
          'the customer is missing. Fill it in, or delete the row',
        );
      }
      if (quantity >= 0) refuseReturn(cells[quantity], table.locate, line);
    },
    add(cells, line) {
      if (cells[plan.customer] !== lastId) lastCustomer = customerNamed(cells[plan.customer], line);
      lastId = cells[plan.customer];
      push(customers, lastCustomer);
      push(blank, Number((cells[plan.value] ?? '') === ''));
      if (quantity >= 0 && Number(cells[quantity]) > 1) multiples++;
      return lastCustomer;
    },
    firstId: () => ids[0],
    customers: () => filled(customers),
    unvalued() {
      const valued = new Int8Array(ids.length);
      for (let row = 0; row < customers.length; row++) if (!blank.data[row]) valued[customers.data[row]] = 1;
      return valued.includes(0)
        ? [...filled(customers).keys()].filter((row) => !valued[customers.data[row]])
        : [];
    },
    merge(lines, locateRow) {
      const customerOf = filled(customers);
      const { bundles, repeats } = unions(lines.bundles, customerOf, ids.length, countsUnits);
      const values = combine(lines.values, plan.value, locateRow);
      const counts = lines.counts && combine(lines.counts, plan.count, locateRow);
      const title = header[plan.value];
      const named = { quantity: header[quantity] };
      const asTotal = columnsFlag(options, { ...named, 'unit-price': undefined, 'line-total': title });
      if (multiples > 0 && plan.roles.quantity === undefined)
        options.warn?.(
          `${table.name}: ${quote(header[quantity])} is above 1 on ${counted(multiples, 'line')}, but each line is read as one unit, so the prices are not for one unit. Give ${plan.roles['unit-price'] ? `${columnsFlag(options, named)} if ${quote(title)} is for one unit, or ${asTotal} if it is for the line` : columnsFlag(options, named)}`,
        );
      else if (repeats > 0 && plan.roles.quantity === undefined)
        options.warn?.(
          `${table.name}: an item that a customer lists again (${counted(repeats, 'time')}) is read as one unit${summed ? `, with the prices of all its lines in the value. To count each line as a unit, give ${asTotal}` : '. To count units, add a column with the role quantity'}`,
        );
      const clauses = [`grouped ${counted(customerOf.length, 'line')}`];
      return { rows: { bundles, values, counts }, clauses };
    },
  };
}

/** The union of each customer's lines, and how often that dropped an item which was named again. */
function unions(
  lines: ItemsAndBundles,
  customerOf: Int32Array,
  size: number,
  countsUnits: boolean,
): { bundles: ItemsAndBundles; repeats: number } {
  const [head, next] = [new Int32Array(size).fill(-1), new Int32Array(customerOf.length)];
  for (let row = 0; row < customerOf.length; row++) {
    next[row] = head[customerOf[row]];
    head[customerOf[row]] = row;
  }
  const [begin, end] = [new Int32Array(size), new Int32Array(size)];
  const [members, holder] = [growing(Int32Array), new Int32Array(lines.items.length).fill(-1)];
  // Cells such as `2× Soap` give quantities too.
  const isCounted = countsUnits || lines.hasQuantities;
  let repeats = 0;
  for (let customer = 0; customer < size; customer++) {
    begin[customer] = members.length;
    for (let row = head[customer]; row >= 0; row = next[row]) {
      for (let k = lines.begin[row]; k < lines.end[row]; k++) {
        const item = lines.members[k];
        if (holder[item] === customer && !isCounted) repeats++;
        else push(members, item);
        holder[item] = customer;
      }
    }
    end[customer] = members.length;
  }
  return {
    bundles: { items: lines.items, members: filled(members), begin, end, contiguous: false },
    repeats,
  };
}
