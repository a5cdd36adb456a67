// Rows that are not sales of one kind: they are in several currencies, or some were cancelled or refunded.
import { quote, quoteSome } from '../../io/messages.js';
import type { ReadOptions } from '../../io/options.js';
import type { InputCell } from '../../table/cells.js';
import { titleWords } from '../../table/header.js';
import { MISSING } from '../../table/name-index.js';
import { currencyNamed } from '../../table/notation.js';
import { approximateNumber } from '../../table/numerals.js';
import { isUnreadable } from '../../table/unreadable.js';
import { NO } from '../common/columns.js';
import { conditionsOf, whereFlags } from '../common/where.js';
import { type LeftOut, LeftOutColumn, type Watch } from './watch.js';

/** A column with more different cells than this holds neither currencies nor statuses. */
const MAX_KINDS = 200;
const CURRENCY_TITLE = /\b(currency|ccy|curr|währung|devise|moneda)\b/;
/** The status of an order that was not paid in the end. */
const UNPAID =
  /^(\w+ )?(cancell?ed|cancellation|refund(ed)?|void(ed)?|returned|chargeback|declined|failed|storniert|annulée?|cancelad[oa])\b|^(cancel|storno)$/;
/** The title of a column that marks such orders, by a yes, a date or an amount. */
const UNPAID_TITLE =
  /^(?!.*\b(free|policy|non|no|not|fee|rate|risk)\b).*\b(cancell?ed|cancellation|refund(ed|s)?|void(ed)?|returned)\b|^is (return|cancel)$/;

/** Whether a cell holds anything but a no or a zero. */
export function isSet(cell: InputCell): boolean {
  const text = String(cell);
  return (
    !NO.test(text) &&
    !MISSING.test(text) &&
    !isUnreadable(cell) &&
    approximateNumber(text.replace(/ ?%$/, '')) !== 0
  );
}

export function watchKinds({ table, columns, amount }: LeftOut, options: ReadOptions): Watch {
  const watched = columns.map((c) => ({
    c,
    title: table.header[c],
    marksUnpaid: UNPAID_TITLE.test(titleWords(table.header[c])),
    /** The first line of each different cell. */
    lines: new Map<InputCell, number>(),
    previous: '' as InputCell,
  }));
  const stop = (
    line: number | undefined,
    finding: string,
    aim: string,
    conditions: readonly string[],
  ): never => {
    const where = [...conditionsOf(options), ...conditions];
    throw new LeftOutColumn(
      table.locate(line ?? table.headerLine),
      finding,
      `Give ${whereFlags(where)} ${aim}`,
      { where },
    );
  };
  return {
    see(cells, line) {
      for (const column of watched) {
        const cell = cells[column.c] ?? '';
        if (cell === column.previous || column.lines.size > MAX_KINDS) continue;
        column.previous = cell;
        if (cell !== '' && !column.lines.has(cell)) column.lines.set(cell, line);
      }
    },
    check() {
      for (const { title, lines, marksUnpaid } of watched) {
        const kinds = [...lines.keys()].map(String);
        const lineOf = (kind: string): number | undefined => [...lines.values()][kinds.indexOf(kind)];
        const named = kinds.filter((kind) => !MISSING.test(kind));
        const currencies = named.map((kind) => currencyNamed(kind));
        const isOfCurrencies = CURRENCY_TITLE.test(titleWords(title))
          ? named.every((kind) => !/\d/.test(kind))
          : currencies.every(Boolean);
        const other = named.find((kind, k) => (currencies[k] ?? kind) !== (currencies[0] ?? named[0]));
        // An amount such as `value_usd` has been converted already.
        const isConverted = amount >= 0 && titleWords(table.header[amount]).split(' ').some(currencyNamed);
        if (isOfCurrencies && other !== undefined && !isConverted)
          stop(
            lineOf(other),
            `the column ${quote(title)} holds several currencies (${quoteSome(named)}), whose amounts cannot be added up`,
            'to price the sales in one of them, or convert the amounts',
            [`${title}=${named[0]}`],
          );
        const hasSales = kinds.some((kind) => /^(sale|purchase)s?$/i.test(kind));
        const isUnpaid = (kind: string): boolean =>
          !/^(not?|non)\b/.test(titleWords(kind)) &&
          (UNPAID.test(titleWords(kind)) ||
            (marksUnpaid && isSet(kind)) ||
            (hasSales && /^returns?$/i.test(kind)));
        const unpaid = marksUnpaid || kinds.length <= MAX_KINDS ? kinds.filter(isUnpaid) : [];
        if (unpaid.length === 0) continue;
        const paid = kinds.filter((kind) => !isUnpaid(kind));
        const conditions =
          paid.length === 1 || marksUnpaid
            ? (paid.length > 0 ? paid : ['']).map((kind) => `${title}=${kind}`)
            : unpaid.map((kind) => `${title}!=${kind}`);
        stop(
          lineOf(unpaid[0]),
          `the column ${quote(title)} holds ${quoteSome(unpaid.slice(0, 3))}, so some orders seem to have been cancelled or refunded`,
          'to leave those out',
          conditions,
        );
      }
    },
  };
}
