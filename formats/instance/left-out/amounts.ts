// Columns that bear on the amounts: one that splits a bundle into dearer and cheaper kinds, as a vehicle class or a size
// does, and one of discounts. Both show in how a row's amount differs from that of the first row with the same bundle.
import { quote } from '../../io/messages.js';
import type { ReadOptions } from '../../io/options.js';
import type { InputCell } from '../../table/cells.js';
import { titleWords } from '../../table/header.js';
import { JOIN } from '../../table/joined-columns.js';
import { approximateNumber } from '../../table/numerals.js';
import { isIdTitle, isWillingnessTitle, LINE_PRICE, QUANTITY } from '../common/columns.js';
import { columnsFlag } from '../common/roles.js';
import { conditionsOf, whereFlags } from '../common/where.js';
import { isSet } from './kinds-of-rows.js';
import { DAY, KEEP_ALL, type LeftOut, LeftOutColumn, type Watch } from './watch.js';

/** All of the first rows are compared, and then one in a few, so that a table which is sorted by kind is seen whole. */
const [FIRST_ROWS, LATER_STEP] = [10_000, 101];
/** A column with more different cells than this does not name kinds. */
const MAX_KINDS = 50;
/** A column splits a bundle if amounts differ this many times as much between its kinds as within them, and by 1%. */
const [MIN_CONTRAST, MIN_GAP] = [3, 0.01];
const KIND_TITLE = /\b(class|size|variant|axles?|type|tier)\b/;
/** Numbers under such a title follow the amount, and do not cause it. */
const FOLLOWS_AMOUNT =
  /\b(tax|vat|tip|fee|shipping|subtotal|margin|profit|points|value|paid|count|fare|toll)\b/;
const DISCOUNT_TITLE =
  /^(?!.*\b(code|name|type|id|price|card)\b).*\b(discounts?|rebates?|rabatt|remise|descuento)\b/;
const NET_TITLE = /\b(net|paid|final|after|discounted|charged)\b/;

/** The differences between amounts, as logarithms of their ratios. */
class Gaps {
  private sum = 0;
  pairs = 0;

  add(gap: number): void {
    this.sum += gap;
    this.pairs++;
  }

  get mean(): number {
    return this.sum / Math.max(this.pairs, 1);
  }
}

export function watchAmounts(leftOut: LeftOut, options: ReadOptions): Watch | undefined {
  const { table, wants, amount, units, roles } = leftOut;
  const { header } = table;
  const watched = leftOut.columns.flatMap((c) => {
    const words = titleWords(header[c]);
    const isDiscount = DISCOUNT_TITLE.test(words);
    if (isIdTitle(header[c]) || /\b(date|time)\b/.test(words)) return [];
    const marked = undefined as { cell: InputCell; line: number } | undefined;
    return [{ c, isDiscount, marked, kinds: new Set<InputCell>(), within: new Gaps(), between: new Gaps() }];
  });
  if (watched.length === 0) return undefined;
  const discounts = watched.filter(({ isDiscount }) => isDiscount);
  const unitAmount = (cells: readonly InputCell[]): number =>
    approximateNumber(cells[amount] ?? '') / (units < 0 ? 1 : approximateNumber(cells[units] ?? ''));
  // It holds copies. If the parser's own rows lived on, the engine would give every later row a long life too.
  const firsts = new Map<string, readonly InputCell[]>();
  let [rows, live] = [0, watched];

  function compare(cells: readonly InputCell[]): void {
    const bundle = wants.map((c) => cells[c]).join('\n');
    const first = firsts.get(bundle);
    if (!first && firsts.size < FIRST_ROWS) firsts.set(bundle, [...cells]);
    const gap = first ? Math.abs(Math.log(unitAmount(cells) / unitAmount(first))) : NaN;
    for (const { c, kinds, within, between } of live) {
      if (kinds.size <= MAX_KINDS) kinds.add(cells[c] ?? '');
      if (Number.isFinite(gap)) ((cells[c] ?? '') === (first?.[c] ?? '') ? within : between).add(gap);
    }
    live = live.filter(({ kinds, isDiscount }) => isDiscount || kinds.size <= MAX_KINDS);
  }

  function checkDiscount(
    title: string,
    { cell, line }: { cell: InputCell; line: number },
    between: Gaps,
  ): void {
    const paid = header[amount] ?? roles.value ?? 'value';
    if (NET_TITLE.test(titleWords(paid)) || isWillingnessTitle(paid) || between.mean > MIN_GAP) return;
    const finding = `the column ${quote(title)} holds discounts such as ${quote(cell)}, which ${quote(paid)}`;
    const advice =
      'Name a column of the amounts that were paid, or keep only the rows without a discount with --where';
    if (between.pairs > 0 || /\b(price|gross|subtotal|fare|toll)\b/.test(titleWords(paid)))
      throw new LeftOutColumn(table.locate(line), `${finding} does not seem to include`, advice);
    options.warn?.(
      `${table.locate(line)}: ${finding} is taken to include. If it does not, name a column of the amounts that were paid`,
    );
  }

  function warnOfKinds(title: string, kinds: readonly string[]): void {
    const isItem =
      wants.length === 1 &&
      roles.bundle === undefined &&
      (roles.item !== undefined || ![...firsts.keys()].some((name) => /[|;+,]/.test(name)));
    const joined = isItem
      ? `${columnsFlag(options, { item: header[wants[0]] + JOIN + title })} to price each kind as an item, or `
      : '';
    options.warn?.(
      `${table.name}: the same ${wants.length === 1 ? 'bundle' : 'trip'} has different amounts by ${quote(title)}, as for ${quote(kinds[0])} and ${quote(kinds[1])}, but all kinds get one price. Give ${joined}${whereFlags([...conditionsOf(options), `${title}=${kinds[0]}`])} to price one kind. ${KEEP_ALL}`,
    );
  }

  return {
    see(cells, line) {
      if (amount >= 0 && live.length > 0 && (rows < FIRST_ROWS || rows % LATER_STEP === 0)) compare(cells);
      rows++;
      for (const column of discounts) {
        const cell = cells[column.c] ?? '';
        if (!column.marked && cell !== '0' && isSet(cell)) column.marked = { cell, line };
      }
    },
    check() {
      for (const { c, marked, between } of discounts) if (marked) checkDiscount(header[c], marked, between);
      const splitting = live.filter(({ c, isDiscount, kinds, within, between }) => {
        const recur = 2 * kinds.size <= rows + 1 || KIND_TITLE.test(titleWords(header[c]));
        const isDate = [...kinds].some((kind) => DAY.test(String(kind)));
        const follows =
          [LINE_PRICE, QUANTITY, FOLLOWS_AMOUNT].some((kind) => kind.test(titleWords(header[c]))) &&
          [...kinds].some((kind) => !Number.isNaN(approximateNumber(kind)));
        return (
          !isDiscount &&
          !isDate &&
          !follows &&
          recur &&
          between.mean > Math.max(MIN_GAP, MIN_CONTRAST * within.mean)
        );
      });
      const [best] = splitting.sort(
        (a, b) => a.within.mean - b.within.mean || b.between.mean - a.between.mean,
      );
      if (best)
        warnOfKinds(
          header[best.c],
          [...best.kinds].map(String).sort((a, b) => Number(a === '') - Number(b === '')),
        );
    },
  };
}
