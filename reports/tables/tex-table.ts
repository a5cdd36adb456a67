// A table for LaTeX that needs no package, and fits the page of the article class at 10, 11 or 12 points.
//
// Without packages, LaTeX can neither scale a table nor break it across pages. So the lines are broken here, and
// a long table becomes several floats.
import { breakLines } from './line-breaking.js';
import { type Block, GAP, layOut, type TableLine, type TextColumn } from './table-layout.js';
import { CODE_POINT_NOTE, escapeTex, isTypesettable, texWidth, withCodePoints } from './tex-text.js';

/** The width of the text, in digits of the footnote size. A digit is half an em wide. */
const PAGE = { width: 77, measure: texWidth };
/** A float holds this many lines of the footnote size. */
const MAX_LINES = 41;
/** The caption is set larger. These are the room beside its number and the height of a line, in the table's units. */
const CAPTION_WIDTH = 52;
const CAPTION_LINE_HEIGHT = 1.3;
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

export function texTable({ label, caption, columns, notes }: TexTable): string {
  const texts = [caption, ...notes, ...columns.flatMap(({ title, cells }) => [title, ...cells])];
  const settable = columns.map(({ title, align, cells }) => ({
    title: withCodePoints(title),
    align,
    cells: cells.map(withCodePoints),
  }));
  const captionLines = brokenText(caption, CAPTION_WIDTH);
  const title = [...(captionLines.length > 1 ? ['\\protect\\raggedright'] : []), ...captionLines].join(' ');
  const floats = paginate(CAPTION_LINE_HEIGHT * captionLines.length, [
    ...layOut(settable, PAGE).map(tabularOf),
    ...[...notes, ...(texts.every(isTypesettable) ? [] : [CODE_POINT_NOTE])].map(noteOf),
  ]);
  return floats
    .flatMap((body, f) => [
      ...(f > 0 && f % MAX_WAITING_FLOATS === 0 ? ['\\clearpage'] : []),
      '\\begin{table}[htbp]',
      `\\centering\\footnotesize\\frenchspacing\\setlength{\\tabcolsep}{${GAP / 4}em}`,
      f === 0
        ? `\\caption{${title}}\\label{tab:${label.replace(/[^\w.-]/g, '-')}}\\smallskip`
        : '{\\normalsize\\tablename~\\thetable, continued\\par}\\smallskip',
      ...body,
      '\\end{table}\n',
    ])
    .join('\n');
}

function brokenText(text: string, width: number): string[] {
  return breakLines(withCodePoints(text), width, texWidth).map(escapeTex);
}

function noteOf(note: string): Part {
  return {
    opening: ['{\\raggedright'],
    closing: '\\par}\\smallskip',
    overhead: 0.5,
    groups: [{ repeated: [], lines: brokenText(note, PAGE.width) }],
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
