// Where the rows of a customer are their alternatives, a further column may show that a row is not a whole alternative,
// or that one name stands for several customers.
import { quote } from '../../io/messages.js';
import type { ReadOptions } from '../../io/options.js';
import type { InputCell } from '../../table/cells.js';
import { rank, titleWords } from '../../table/header.js';
import { JOIN } from '../../table/joined-columns.js';
import { approximateNumber } from '../../table/numerals.js';
import { CHOOSER, QUANTITY } from '../common/columns.js';
import { columnsFlag } from '../common/roles.js';
import { type LeftOut, LeftOutColumn, type Watch } from './watch.js';

const ALTERNATIVE = /^(alternative|alt|option|choice|bid|offer|package|bundle)( (id|no|number))?$/;

/** Returns what is wrong with a cell and what to do, if anything is. */
type Check = (cell: InputCell, customer: number) => readonly [finding: string, advice: string] | undefined;

export function watchAlternatives(leftOut: LeftOut, options: ReadOptions): Watch | undefined {
  if (!leftOut.hasAlternatives) return undefined;
  const checks = leftOut.columns.flatMap((c) => {
    const check = checkOf(leftOut, c, options);
    return check ? [{ c, check }] : [];
  });
  let fault: LeftOutColumn | undefined;
  return {
    see(cells, line, customer) {
      for (const { c, check } of checks) {
        const found = fault || (cells[c] ?? '') === '' ? undefined : check(cells[c], customer);
        if (found) fault = new LeftOutColumn(leftOut.table.locate(line), ...found);
      }
    },
    check() {
      if (fault) throw fault;
    },
  };
}

function checkOf({ table, order, roles }: LeftOut, c: number, options: ReadOptions): Check | undefined {
  const title = table.header[c];
  if (QUANTITY.test(titleWords(title)) && roles.quantity === undefined)
    return (cell) =>
      approximateNumber(cell) > 1
        ? [
            `${quote(title)} is above 1, but each item would be read as one unit`,
            `Give ${columnsFlag(options, { quantity: title })} if it counts units, or ${columnsFlag(options, { count: title })} if it counts customers`,
          ]
        : undefined;
  if (rank(title, CHOOSER) < Infinity) {
    const firsts: InputCell[] = [];
    return (cell, customer) => {
      firsts[customer] ??= cell;
      if (firsts[customer] === cell) return undefined;
      return [
        `rows with the same ${quote(table.header[order])} differ in ${quote(title)}, so they seem to be several customers`,
        `Give ${columnsFlag(options, { customer: table.header[order] + JOIN + title })} to keep them apart`,
      ];
    };
  }
  if (!ALTERNATIVE.test(titleWords(title))) return undefined;
  const seen = new Set<string>();
  return (cell, customer) =>
    seen.size < seen.add(`${customer} ${cell}`).size
      ? undefined
      : [
          `this customer has several rows with ${quote(cell)} in ${quote(title)}, but each row would be read as a whole bundle`,
          'Write each bundle on one row, as in A|B',
        ];
}
