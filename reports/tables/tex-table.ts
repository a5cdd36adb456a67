// A table for LaTeX that needs no package, and fits the page of the article class at 10, 11 or 12 points, in one
// column or in two. A table that is wider than one of two columns spans both.
//
// Without packages, LaTeX can neither scale a table nor break it across pages. So the lines are broken here, and
// a long table becomes several floats.
import { breakLines } from './line-breaking.js';
import { type Block, GAP, layOut, naturalWidth, type TableLine, type TextColumn } from './table-layout.js';
import { CODE_POINT_NOTE, escapeTex, isTypesettable, texWidth, withCodePoints } from './tex-text.js';

/** The width of the text, in digits of the footnote size. A digit is half an em wide. */
const PAGE_WIDTH = 77;
const COLUMN_WIDTH = 45;
/** The width of two columns together, in those digits and in points. */
const WIDE_PAGE = { width: 92, points: 460 };
/** A float holds this many lines of the footnote size. */
const MAX_LINES = 41;
/** The caption is set larger. These are its share of the width, beside its number, and the height of its lines. */
const CAPTION_SHARE = 2 / 3;
const CAPTION_LINE_HEIGHT = 1.3;
const MAX_JUSTIFIED_WORD = 14;
/** A row or a note of more lines than this may be split between floats. */
const MAX_UNBROKEN_LINES = 20;
/** LaTeX can hold back only a few dozen floats, so they are flushed after this many. */
const MAX_WAITING_FLOATS = 8;

export interface TexTable {
  readonly label: string;
  readonly caption: string;
  readonly columns: readonly TextColumn[];
  readonly notes: readonly string[];
}

/** A tabular or a note. Each float in which it has lines puts `opening` before them and `closing` after them. */
interface Part {
  readonly opening: readonly string[];
  readonly closing: string;
  /** The number of lines that the opening and the closing take on the page. */
  readonly overhead: number;
  /** The lines of a group stay in one float if they can. `repeated` precedes them at the top of a float. */
  readonly groups: readonly { readonly repeated: readonly string[]; readonly lines: readonly string[] }[];
}

export function texTable(table: TexTable): string {
  const settable = table.columns.map(({ title, align, cells }) => ({
    title: withCodePoints(title),
    align,
    cells: cells.map(withCodePoints),
  }));
  const blocksAt = (width: number): Block[] => layOut(settable, { width, measure: texWidth });
  if (naturalWidth(settable, texWidth) <= COLUMN_WIDTH)
    return floatsOf(table, blocksAt(COLUMN_WIDTH), COLUMN_WIDTH);
  const [usual, wide] = [PAGE_WIDTH, WIDE_PAGE.width].map(blocksAt);
  if (isWhole(usual) || !isWhole(wide)) return floatsOf(table, usual, PAGE_WIDTH);
  return [
    `\\ifdim\\textwidth>${WIDE_PAGE.points}pt % The table for a wide page. The one for a narrow page follows.\n`,
    floatsOf(table, wide, WIDE_PAGE.width),
    '\\else\n',
    floatsOf(table, usual, PAGE_WIDTH),
    '\\fi\n',
  ].join('');
}

/** Whether each name stands on one line with all its numbers. */
function isWhole([{ rows }, ...others]: readonly Block[]): boolean {
  return others.length === 0 && rows.every(({ lines }) => lines.every((line) => !('overflow' in line)));
}

function floatsOf(
  { label, caption, columns, notes }: TexTable,
  blocks: readonly Block[],
  width: number,
): string {
  const texts = [caption, ...notes, ...columns.flatMap(({ title, cells }) => [title, ...cells])];
  const isNarrow = width === COLUMN_WIDTH;
  const float = isNarrow ? 'table' : 'table*';
  const captionLines = brokenText(caption, CAPTION_SHARE * width);
  // Long words may leave no way to fill a line.
  const isRagged = isNarrow || caption.split(' ').some((word) => texWidth(word) > MAX_JUSTIFIED_WORD);
  const title = [
    ...(isRagged && captionLines.length > 1 ? ['\\protect\\raggedright'] : []),
    ...captionLines,
  ].join(' ');
  const floats = paginate(CAPTION_LINE_HEIGHT * captionLines.length, [
    ...blocks.map(tabularOf),
    ...[...notes, ...(texts.every(isTypesettable) ? [] : [CODE_POINT_NOTE])].map((note) =>
      noteOf(note, width),
    ),
  ]);
  return floats
    .flatMap((body, f) => [
      ...(f > 0 && f % MAX_WAITING_FLOATS === 0 ? ['\\clearpage'] : []),
      `\\begin{${float}}[htbp]`,
      `\\centering\\footnotesize\\frenchspacing\\setlength{\\tabcolsep}{${GAP / 4}em}`,
      f === 0
        ? `\\caption{${title}}\\label{tab:${label.replace(/[^\w.-]/g, '-')}}\\smallskip`
        : '{\\normalsize\\tablename~\\thetable, continued\\par}\\smallskip',
      ...body,
      `\\end{${float}}\n`,
    ])
    .join('\n');
}

function brokenText(text: string, width: number): string[] {
  return breakLines(withCodePoints(text), width, texWidth).map(escapeTex);
}

function noteOf(note: string, width: number): Part {
  return {
    opening: ['{\\raggedright'],
    closing: '\\par}\\smallskip',
    overhead: 0.5,
    groups: [{ repeated: [], lines: brokenText(note, width) }],
  };
}

function tabularOf({ indent, columns, header, rows }: Block): Part {
  const margin = (width: number): string => `@{${width > 0 ? `\\hspace{${width / 2}em}` : ''}}`;
  const span = (first: number, before: string, text: string): string =>
    `\\multicolumn{${columns.length - first}}{${before}l@{}}{${escapeTex(text)}}`;
  const lineTex = (line: TableLine): string => {
    if ('text' in line) return `${span(0, margin(line.indent), line.text)} \\\\`;
    const { cells, overflow } = line;
    const rest = overflow ? [span(cells.length, cells.length === 0 ? margin(indent) : '', overflow)] : [];
    return `${[...cells.map(escapeTex), ...rest].join(' & ')} \\\\`;
  };
  return {
    opening: [
      `\\begin{tabular}{${margin(indent)}${columns.map(({ align }) => align[0]).join('')}@{}}`,
      '\\hline',
      ...header.map(lineTex),
      '\\hline',
    ],
    closing: '\\hline\n\\end{tabular}\\par\\medskip',
    overhead: header.length + 1,
    groups: rows.map(({ repeated, lines }) => ({
      repeated: repeated.map(lineTex),
      lines: lines.map(lineTex),
    })),
  };
}

/** Returns the source lines of each float. */
function paginate(captionHeight: number, parts: readonly Part[]): string[][] {
  const floats: string[][] = [];
  let body: string[] = [];
  let used = captionHeight;
  for (const { opening, closing, overhead, groups } of parts) {
    let own: string[] = [];
    const close = (): void => {
      body.push(...opening, ...own, closing);
      used += overhead + own.length;
      own = [];
    };
    for (const { repeated, lines } of groups)
      for (let first = 0; first < lines.length; first += MAX_UNBROKEN_LINES) {
        const piece = lines.slice(first, first + MAX_UNBROKEN_LINES);
        if (used + overhead + own.length + piece.length > MAX_LINES) {
          if (own.length > 0) close();
          floats.push(body);
          [body, used] = [[], CAPTION_LINE_HEIGHT];
          if (used + overhead + repeated.length + piece.length <= MAX_LINES) own.push(...repeated);
        }
        own.push(...piece);
      }
    close();
  }
  return [...floats, body];
}
