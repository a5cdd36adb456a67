// Instances as text, in pieces, so that a large one is never held as one string.
import { alternativesFor, alternativesOf } from '../../model/alternatives.js';
import { isUnitDemand } from '../../model/customers/index.js';
import { InputError } from '../../model/errors.js';
import { bundleSizes, type Instance } from '../../model/instance.js';
import { quote } from '../io/messages.js';
import { formatCsv } from '../table/csv.js';
import { formatScaled } from '../table/numerals.js';
import { looksJoined } from './bundles/bundle-cells.js';
import { unitNames } from './bundles/quantities.js';
import { customerData, headData } from './json/json-data.js';

/** The rows as they were given. CSV keeps neither the order of named items nor items that nobody wants. */
export function* instanceCsv(instance: Instance): Iterable<string> {
  if (isUnitDemand(instance.model)) return yield* choicesCsv(instance, 'item', '');
  const { items, begin, end, values, valueScale, countScale, rows } = instance;
  const numbered = instance.contiguous && areConsecutive(items);
  const piped = items.find((name) => name.includes('|'));
  if (piped !== undefined) {
    throw new InputError(`the item ${quote(piped)} holds "|", which joins items in CSV. Write JSON instead`);
  }
  // With no `|` anywhere, a reader would have to wonder whether `a;b` is two items.
  const closing =
    bundleSizes(alternativesOf(instance).bundles).largest === 1 && items.some(looksJoined) ? '|' : '';
  if (instance.itemValues) return yield* choicesCsv(instance, 'bundle', closing);
  const wants = (e: number): string[] =>
    numbered ? [items[begin[e]], items[end[e] - 1]] : [unitNames(instance, e).join('|') + closing];

  let batch = [[...(numbered ? ['first', 'last'] : ['bundle']), 'value', 'count']];
  for (const [row, e] of rows.customers.entries()) {
    batch.push([
      ...wants(e),
      formatScaled(values[e], valueScale),
      formatScaled(rows.counts[row], countScale),
    ]);
    if (batch.length < 256) continue;
    yield formatCsv(batch);
    batch = [];
  }
  yield formatCsv(batch);
}

function* choicesCsv(instance: Instance, title: string, closing: string): Iterable<string> {
  const { valueScale, countScale, rows } = instance;
  const all = alternativesOf(instance);
  yield formatCsv([['customer', title, 'value', 'count']]);
  for (const [row, e] of rows.customers.entries()) {
    const count = formatScaled(rows.counts[row], countScale);
    yield formatCsv(
      alternativesFor(all, e).map((a) => [
        row + 1,
        unitNames(all.bundles, a).join('|') + closing,
        formatScaled(all.bundles.values[a], valueScale),
        count,
      ]),
    );
  }
}

function areConsecutive(items: readonly string[]): boolean {
  return items.every((name, i) => /^\d{1,15}$/.test(name) && name === String(Number(items[0]) + i));
}

/** The rows as they were given, one a line, and all items in their order. */
export function* instanceJson(instance: Instance): Iterable<string> {
  const head = Object.entries(headData(instance)).map(
    ([key, data]) => `  "${key}": ${JSON.stringify(data)},\n`,
  );
  yield `{\n${head.join('')}  "customers": [`;
  for (let row = 0; row < instance.rows.customers.length; row++) {
    yield `${row > 0 ? ',' : ''}\n    ${JSON.stringify(customerData(instance, row))}`;
  }
  yield '\n  ]\n}\n';
}
