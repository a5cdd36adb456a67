// The checks of the columns that have no role.
import { quoteSome } from '../../io/messages.js';
import type { ReadOptions } from '../../io/options.js';
import { firstRows, titleWords } from '../../table/header.js';
import { partsOf } from '../../table/joined-columns.js';
import { approximateNumber } from '../../table/numerals.js';
import { isIdTitle, LINE_PRICE } from '../common/columns.js';
import { watchAlternatives } from './alternatives.js';
import { watchAmounts } from './amounts.js';
import { watchKinds } from './kinds-of-rows.js';
import { watchOrders } from './merged-orders.js';
import type { LeftOut, Watch } from './watch.js';

/** Whether a column could hold counts is judged by this many rows. */
const SAMPLED_ROWS = 100;
const NO_COUNT = /\b(class|axles|discount|tax|age|year|month|zone|rating)\b/;

/** `mayLackCount` says that no column counts the customers, and that the user has not said so. */
export function watchLeftOut(all: LeftOut, mayLackCount: boolean, options: ReadOptions): Watch {
  const ignored = partsOf(all.table, all.roles.ignore);
  const leftOut = { ...all, columns: all.columns.filter((c) => !ignored.includes(c)) };
  const watches =
    leftOut.columns.length === 0
      ? []
      : [watchAlternatives, watchOrders, watchKinds, watchAmounts].flatMap(
          (watch) => watch(leftOut, options) ?? [],
        );
  return {
    see(cells, line, order) {
      for (const watch of watches) watch.see(cells, line, order);
    },
    check() {
      for (const watch of watches) watch.check();
      if (mayLackCount && watches.length > 0) offerCounts(leftOut, options);
    },
  };
}

function offerCounts({ table, columns }: LeftOut, { warn }: ReadOptions): void {
  const rows = firstRows(table, SAMPLED_ROWS);
  const titles = columns
    .filter((c) => rows.every((row) => approximateNumber(row[c] ?? '') >= 0))
    .map((c) => table.header[c])
    .filter(
      (title) =>
        !isIdTitle(title) &&
        ![LINE_PRICE, NO_COUNT].some((kind) => kind.test(titleWords(title).replace(/^total /, ''))),
    );
  if (titles.length > 0)
    warn?.(
      `${table.name}: each customer is counted once. If a column among ${quoteSome(titles)} holds the number of customers, name it "count"`,
    );
}
