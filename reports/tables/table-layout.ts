// Lays a table out within a given width and without cutting anything off, for a terminal or for LaTeX.
//
// A table that fits is left as it is. Otherwise its titles are wrapped, and these means are combined in the way
// that takes the fewest lines: the first columns become group headings, the last ones move below their row, and
// a long name gets a line of its own. Only if none of that is enough are the columns split into blocks.
// A medium may prefer two blocks to a name that is parted from its numbers.
import { maximum } from '../../model/statistics.js';
import { breakLines, type Measure } from './line-breaking.js';

export type Alignment = 'left' | 'right';

/** The space between two columns, and one step of indentation. */
export const GAP = 2;
/** At most this many leading text columns name a row. Every block repeats them. */
const MAX_KEYS = 3;
/** A text column can always be narrowed to this width, and a column of numbers to the next. */
const MAX_TEXT_FLOOR = 10;
const MAX_NUMBER_FLOOR = 36;
/** Text in the last column is wrapped only if it has this much room, and room for each word. */
const MIN_WRAP_WIDTH = 30;
/** A name that runs across other columns is harder to read, so its line counts as this many. */
const OVERFLOW_COST = 2.5;

export interface Medium {
  /** At least 72, so that there is room for the keys and one more column, unless the table fits as it is. */
  readonly width: number;
  readonly measure: Measure;
  /** Whether each name stays on the line of its numbers, if that takes at most two blocks. */
  readonly keepsRowsWhole?: boolean;
}

export interface TextColumn {
  readonly title: string;
  readonly align: Alignment;
  readonly cells: readonly string[];
}

/** Either the cells of the first columns, with a text that runs on across the others, or a text outside the columns. */
export type TableLine =
  | { readonly cells: readonly string[]; readonly overflow?: string }
  | { readonly indent: number; readonly text: string };

export interface Block {
  /** The indentation of the first column. */
  readonly indent: number;
  readonly columns: readonly { readonly align: Alignment; readonly width: number }[];
  readonly header: readonly TableLine[];
  /** `repeated` holds the headings that a row shares with the row above. They are shown only after a page break. */
  readonly rows: readonly { readonly repeated: readonly TableLine[]; readonly lines: readonly TableLine[] }[];
}

/** The columns that become group headings, that stay columns, and that move below their row. */
type Roles = Readonly<Record<'headings' | 'kept' | 'below', readonly TextColumn[]>>;

export function layOut(columns: readonly TextColumn[], { width, measure, keepsRowsWhole }: Medium): Block[] {
  // Many layouts are tried, so each text is measured only once.
  const known = new Map<string, number>();
  const remembered = (text: string): number => {
    const size = known.get(text) ?? measure(text);
    known.set(text, size);
    return size;
  };
  const whole = keepsRowsWhole && blocksOf(columns, { width, measure: remembered, keepsRowsWhole });
  const blocks = whole && whole.length <= 2 ? whole : blocksOf(columns, { width, measure: remembered });
  if (!blocks) throw new RangeError(`A width of ${width} is too small for a table`);
  return blocks;
}

/** The width of a table in which nothing is wrapped or moved. */
export function naturalWidth(columns: readonly TextColumn[], measure: Measure): number {
  return totalOf(fullWidths(columns, measure));
}

function fullWidths(columns: readonly TextColumn[], measure: Measure): number[] {
  return columns.map(({ title, cells }) => maximum([title, ...cells].map(measure)));
}

function blocksOf(columns: readonly TextColumn[], medium: Medium): Block[] | undefined {
  const widths = fullWidths(columns, medium.measure);
  if (totalOf(widths) <= medium.width)
    return [blockOf({ headings: [], kept: columns, below: [] }, widths, medium)];
  const keys = Math.min(MAX_KEYS, leadingText(columns), columns.length - 1);
  for (let count = columns.length; count > keys; count--) {
    const block = shortestBlock(columns.slice(0, count), keys, medium);
    if (!block) continue;
    const rest = columns.slice(count);
    const others = rest.length === 0 ? [] : blocksOf([...columns.slice(0, keys), ...rest], medium);
    return others && [block, ...others];
  }
  return undefined;
}

function totalOf(widths: readonly number[]): number {
  return widths.reduce((sum, width) => sum + GAP + width, -GAP);
}

function leadingText(columns: readonly TextColumn[]): number {
  const firstNumber = columns.findIndex(({ align }) => align === 'right');
  return firstNumber < 0 ? columns.length : firstNumber;
}

function shortestBlock(columns: readonly TextColumn[], keys: number, medium: Medium): Block | undefined {
  const trailing = Math.min(leadingText([...columns].reverse()), columns.length - Math.max(1, keys));
  let best: Block | undefined;
  for (let end = columns.length; end >= columns.length - trailing; end--)
    for (let start = 0; start < Math.max(1, keys); start++) {
      const roles = {
        headings: columns.slice(0, start),
        kept: columns.slice(start, end),
        below: columns.slice(end),
      };
      for (const widths of fittingWidths(roles.kept, medium.width - GAP * start, medium)) {
        const block = blockOf(roles, widths, medium);
        if (!best || costOf(block) < costOf(best)) best = block;
      }
    }
  return best;
}

function costOf({ header, rows }: Block): number {
  return rows
    .flatMap(({ lines }) => lines)
    .reduce((sum, line) => sum + ('overflow' in line ? OVERFLOW_COST : 1), header.length);
}

/** Narrows the widest text column to its next widest cell, again and again, and yields all widths that fit. */
function* fittingWidths(
  columns: readonly TextColumn[],
  room: number,
  { measure, keepsRowsWhole }: Medium,
): Generator<number[]> {
  const steps = columns.map(({ title, align, cells }, c) => {
    const word = maximum(title.split(' ').map(measure));
    const own = [...new Set(cells.map(measure))];
    const widest = maximum([word, ...own]);
    if (align === 'right') return [Math.min(widest, MAX_NUMBER_FLOOR)];
    if (c === columns.length - 1) {
      const longestWord = maximum(cells.join(' ').split(' ').map(measure));
      return [Math.min(widest, Math.max(MIN_WRAP_WIDTH, longestWord), room)];
    }
    if (keepsRowsWhole) return [widest];
    const floor = Math.min(word, MAX_TEXT_FLOOR);
    return [...new Set([floor, ...own.map(Math.ceil).filter((width) => width > floor && width < room)])].sort(
      (a, b) => b - a,
    );
  });
  for (;;) {
    const widths = steps.map(([width]) => width);
    if (totalOf(widths) <= room) yield widened(columns, widths, room, measure);
    const [widest] = steps.filter((own) => own.length > 1).sort((a, b) => b[0] - a[0]);
    if (!widest) return;
    widest.shift();
  }
}

/** Spends the spare room on titles of two lines, then on titles of one line. A last text column gets the rest. */
function widened(
  columns: readonly TextColumn[],
  narrow: readonly number[],
  room: number,
  measure: Measure,
): number[] {
  let widths = [...narrow];
  for (const lines of [2, 1]) {
    const wider = columns.map(({ title }, c) => {
      let width = Math.max(widths[c], Math.floor(measure(title) / lines) - 1);
      while (width <= room && !fitsOn(lines, title, width, measure)) width++;
      return width;
    });
    if (totalOf(wider) <= room) widths = wider;
  }
  if (columns[columns.length - 1].align === 'left') widths[widths.length - 1] += room - totalOf(widths);
  return widths;
}

function fitsOn(lines: number, title: string, width: number, measure: Measure): boolean {
  const broken = breakLines(title, width, measure);
  return broken.length <= lines && broken.join(' ') === title;
}

function blockOf({ headings, kept, below }: Roles, widths: readonly number[], medium: Medium): Block {
  const indent = GAP * headings.length;
  const columns = kept.map(({ align }, c) => ({ align, width: widths[c] }));
  const titles = kept.map(({ title }, c) => breakLines(title, widths[c], medium.measure));
  const height = maximum(titles.map((lines) => lines.length));
  const header = Array.from({ length: height }, (_, line) => ({
    cells: titles.map((lines) => lines[line - height + lines.length] ?? ''),
  }));
  const rows = kept[0].cells.map((_, r) => {
    const named = ({ title, cells }: TextColumn): string => (title ? `${title}: ${cells[r]}` : cells[r]);
    const groups = headings.map((column, level) => ownLines(named(column), GAP * level, medium));
    const changed = headings.findIndex(({ cells }) => cells[r] !== cells[r - 1]);
    const repeated = groups.splice(0, changed < 0 ? groups.length : changed).flat();
    const remarks = below.filter(({ cells }) => cells[r] !== '').map(named);
    const lines = [
      ...groups.flat(),
      ...cellLines(
        kept.map(({ cells }) => cells[r]),
        { indent, columns },
        medium,
      ),
      ...(remarks.length > 0 ? ownLines(remarks.join('; '), indent + 2 * GAP, medium) : []),
    ];
    return { repeated, lines };
  });
  return { indent, columns, header, rows };
}

function ownLines(text: string, indent: number, { width, measure }: Medium): TableLine[] {
  return breakLines(text, width - indent, measure).map((line) => ({ indent, text: line }));
}

/** A cell that is too wide for its column runs on across the others, and the row continues on the next line. */
function cellLines(
  texts: readonly string[],
  { indent, columns }: Pick<Block, 'indent' | 'columns'>,
  medium: Medium,
): TableLine[] {
  const lines: TableLine[] = [];
  let cells: string[] = [];
  let start = indent;
  for (const [c, text] of texts.entries()) {
    const { align, width } = columns[c];
    const needed = medium.measure(text);
    if (needed <= width) cells.push(text);
    else {
      const blanks = cells.map(() => '');
      if (c === texts.length - 1 && align === 'left')
        for (const [l, line] of breakLines(text, width, medium.measure).entries())
          lines.push({ cells: [...(l === 0 ? cells : blanks), line] });
      else if (start + needed <= medium.width) lines.push({ cells, overflow: text });
      else lines.push({ cells }, ...ownLines(text, indent + (c === 0 ? 0 : GAP), medium));
      cells = [...blanks, ''];
    }
    start += width + GAP;
  }
  if (lines.length === 0) return [{ cells }];
  return [...lines, { cells }].filter(
    (line) => 'text' in line || 'overflow' in line || line.cells.some(Boolean),
  );
}
