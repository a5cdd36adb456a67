// The customers of a unit-demand instance in the JSON format.
import type { Instance } from '../../../model/instance.js';
import type { CustomerModel } from '../../../model/problem.js';
import { faultAt, type Locate } from '../../io/messages.js';
import type { ReadOptions } from '../../io/options.js';
import type { NameIndex } from '../../table/name-index.js';
import { addNumber, numberColumn, scaleColumn } from '../../table/number-column.js';
import { parsePlain } from '../../table/numerals.js';
import { isRecord } from '../../table/records.js';
import { fromEntries, sortedByName } from '../common/unit-demand.js';
import { itemIndex } from './json-items.js';

/** @param declared the list `items`, if there is one */
export function unitDemandFromData(
  name: string,
  model: CustomerModel,
  rows: readonly Readonly<Record<string, unknown>>[],
  declared: NameIndex | undefined,
  locate: Locate,
  options: ReadOptions,
): Instance {
  const index = itemIndex(declared, locate, options);
  const [values, counts] = ['value', 'count'].map((what) =>
    numberColumn(what, locate, options.round, (cell) => parsePlain(String(cell).trim())),
  );
  const [customers, items]: number[][] = [[], []];
  for (const [row, { values: own, count = 1 }] of rows.entries()) {
    if (!isRecord(own) || Object.keys(own).length === 0)
      throw faultAt(
        locate(row),
        '"values" must give a value for at least one item, as in { "A": 10, "B": 8 }',
      );
    for (const [item, value] of Object.entries(own)) {
      customers.push(row);
      items.push(index.idOf(item, row));
      for (const [column, amount] of [
        [values, value],
        [counts, count],
      ] as const)
        addNumber(
          column,
          typeof amount === 'number' || typeof amount === 'string' ? amount : JSON.stringify(amount),
          row,
        );
    }
  }
  const named = declared ? { names: index.names, items } : sortedByName(index.names, items);
  return fromEntries(name, model, named.names, {
    customers,
    items: named.items,
    values: scaleColumn(values),
    counts: scaleColumn(counts),
    locate: (entry) => locate(customers[entry]),
  });
}
