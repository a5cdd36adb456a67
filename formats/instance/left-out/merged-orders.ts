// A date or a shop that changes within an order shows that several orders share an id, as when receipt numbers restart.
import { quote, quoteSome, shellWord } from '../../io/messages.js';
import type { ReadOptions } from '../../io/options.js';
import type { InputCell } from '../../table/cells.js';
import { growing, push } from '../../table/growing.js';
import { titleWords } from '../../table/header.js';
import { JOIN, TIME_OF_DAY } from '../../table/joined-columns.js';
import { isIdTitle, LINE_PRICE, ORDER_ID, QUANTITY } from '../common/columns.js';
import { columnsWith } from '../common/roles.js';
import { DAY, type LeftOut, LeftOutColumn, type Watch } from './watch.js';

/** What is the same on all lines of an order. */
const OF_ORDER =
  /\b(date|day|weekday|year|month|store|shop|branch|outlet|site|location|restaurant|kiosk|till|register|terminal|pos)\b|^(customer|client|member|card)( (id|no|number|name))?$/;
/** What may differ from line to line, though it is a date or a place. */
const OF_LINE =
  /\b(ship\w*|deliver\w*|expir\w*|due|updated|modified|fulfil\w*|return\w*|release|item|product|shelf|bin|stock|line)\b/;
/** An order may go on into the small hours of the next day. */
const PAST_MIDNIGHT = /[ T](?!0?0:00(:00)?$)(0?[0-3]:\d\d(?!.*pm)|12:\d\d.*am)/i;
/** Of a column with another title, this many values and as many items are remembered. */
const MAX_REMEMBERED = 20_000;

export function watchOrders(leftOut: LeftOut, options: ReadOptions): Watch | undefined {
  const { table, order } = leftOut;
  if (order < 0) return undefined;
  const watched = leftOut.columns.flatMap((c) => {
    const words = titleWords(table.header[c]);
    return OF_LINE.test(words) ||
      ((LINE_PRICE.test(words) || QUANTITY.test(words)) && !words.includes('date'))
      ? []
      : [watchColumn(leftOut, c)];
  });
  return {
    see(cells, line, index) {
      for (let k = 0; k < watched.length; k++) watched[k].see(cells, line, index);
    },
    check() {
      const changes = watched.flatMap((column) => column.change() ?? []);
      if (changes.length === 0) return;
      const [{ line, id }] = changes;
      const titles = changes.map(({ title }) => title);
      const columns = columnsWith(options, { customer: [...titles, table.header[order]].join(JOIN) });
      throw new LeftOutColumn(
        table.locate(line),
        `the lines of ${quote(id)} in ${quote(table.header[order])} differ in ${quoteSome(titles)}, so different orders seem to share that id`,
        `Give --columns ${shellWord(columns)} to keep them apart`,
        { columns },
      );
    },
  };
}

interface Change {
  readonly title: string;
  readonly line: number;
  readonly id: InputCell;
}

/**
 * A column describes whole orders if its title or its dates say so. Any other does if the table stands in blocks by
 * it, each with several orders, and if it does not merely follow the item, as a category does.
 */
function watchColumn(
  { table, order, wants }: LeftOut,
  c: number,
): Pick<Watch, 'see'> & { change(): Change | undefined } {
  const [title, idTitle] = [table.header[c], table.header[order]];
  const isOfPerson =
    isIdTitle(idTitle) && !ORDER_ID.test(titleWords(idTitle)) && titleWords(idTitle) !== 'name';
  let isOfOrder = OF_ORDER.test(titleWords(title)) || (isOfPerson && ORDER_ID.test(titleWords(title)));
  const [blocks, ofItem] = [new Set<InputCell>(), new Map<InputCell, InputCell>()];
  let [isInBlocks, hasLongBlock, followsItem] = [true, false, true];
  const hashes = growing(Int32Array);
  let [previous, previousOrder, hash]: [InputCell, number, number] = ['', -1, 0];
  let change: Change | undefined;
  return {
    see(cells, line, index) {
      const cell = cells[c] ?? '';
      if (cell === '' || !(isOfOrder || isInBlocks)) return;
      if (cell === previous && index === previousOrder && isOfOrder) return;
      if (previous === '') isOfOrder ||= DAY.test(String(cell));
      if (cell !== previous) hash = hashOf(String(cell));
      if (!isOfOrder) {
        if (cell === previous) hasLongBlock ||= index !== previousOrder;
        else
          isInBlocks = index !== previousOrder && !blocks.has(cell) && blocks.add(cell).size < MAX_REMEMBERED;
        if (followsItem && (blocks.size > 1 || hashes.length < MAX_REMEMBERED)) {
          const earlier = ofItem.get(cells[wants[0]]);
          if (earlier !== undefined) followsItem = earlier === cell;
          else if (ofItem.size < MAX_REMEMBERED) ofItem.set(cells[wants[0]], cell);
        }
      }
      const goesOn = index === previousOrder;
      previous = cell;
      previousOrder = index;
      while (hashes.length <= index) push(hashes, 0);
      hashes.data[index] ||= hash;
      if (hashes.data[index] !== hash && !(goesOn && PAST_MIDNIGHT.test(String(cell))))
        change ??= { title, line, id: cells[order] };
    },
    change: () => (isOfOrder || (isInBlocks && hasLongBlock && !followsItem) ? change : undefined),
  };
}

/** FNV-1a of the cell without its time of day, but never 0. An order keeps four bytes in place of the text. */
function hashOf(cell: string): number {
  const text = cell.includes(':') ? cell.replace(TIME_OF_DAY, '') : cell;
  let hash = 0x811c9dc5;
  for (let k = 0; k < text.length; k++) hash = Math.imul(hash ^ text.charCodeAt(k), 0x01000193);
  return hash | 1;
}
