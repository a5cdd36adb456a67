// Rewrites the parts of a workbook that the library refuses or misreads: chart tabs, cells without addresses, CDATA,
// times and leading zeros, and error cells and formulas with no saved result, which it would take for empty cells.
import { unreadableCell } from './unreadable.js';
import { attribute, dayNumber, displaysOf } from './workbook-formats.js';

/** The XML parts of a workbook, by their paths in the archive. */
export type Parts = Map<string, Buffer>;

const WORKBOOK = 'xl/workbook.xml';
const RELATIONS = 'xl/_rels/workbook.xml.rels';
const STYLES = 'xl/styles.xml';
const EMPTY_SHEET = '<worksheet><sheetData></sheetData></worksheet>';
/** The kinds of tab that hold no cells. */
const OTHER_TAB = /\/(chartsheet|dialogsheet|xlMacrosheet|xlIntlMacrosheet)(?=["'])/;
/** The opening tag of a row, or a whole cell. Any tag may have a namespace prefix. */
const ROW_OR_CELL = /<((?:\w+:)?)(?:row(\s[^<>]*?)?(\/?)>|c(\s[^<>]*?)?(?:\/>|>(.*?)<\/\1c>))/gs;
/** A formula, an error, or a row or cell without an address. */
const NEEDS_REPAIR = /<(?:\w+:)?(?:f[\s/>]|(?:row|c)(?=[\s/>])(?![^<>]*\sr\s*=))|\st=["']e["']/;
const FORMULA = /<(?:\w+:)?f[\s/>]/;
const RESULT = /<(?:\w+:)?v(?:\s[^<>]*?)?(?:\/>|>([^<]*))/;
const ALPHABET = 26;

/** The number of a column, from 1 for `A`. */
export function columnNumber(letters: string): number {
  return [...letters].reduce((number, letter) => ALPHABET * number + letter.charCodeAt(0) - 64, 0);
}

export function columnLetters(number: number): string {
  if (number === 0) return '';
  const last = (number - 1) % ALPHABET;
  return columnLetters((number - 1 - last) / ALPHABET) + String.fromCharCode(65 + last);
}

/** Repairs the parts in place. Returns the path of each tab's part, in the order of the tabs. */
export function repairWorkbook(parts: Parts): string[] {
  for (const [path, xml] of parts) if (xml.includes('<![CDATA[')) parts.set(path, withoutCdata(xml));
  const workbook = String(parts.get(WORKBOOK) ?? '');
  const targets = new Map<string | undefined, string>();
  const relations = String(parts.get(RELATIONS) ?? '').replace(/<(\w+:)?Relationship\s[^<>]*>/g, (tag) => {
    const target = attribute(tag, 'Target') ?? '';
    const path = target.startsWith('/') ? target.slice(1) : `xl/${target}`;
    targets.set(attribute(tag, 'Id'), path);
    // An empty sheet stands in for a chart, so that the tabs keep their numbers.
    if (OTHER_TAB.test(tag)) parts.set(path, Buffer.from(EMPTY_SHEET));
    return tag.replace(OTHER_TAB, '/worksheet');
  });
  parts.set(RELATIONS, Buffer.from(relations));
  const tabs = Array.from(
    workbook.matchAll(/<(?:\w+:)?sheet\s(?:[^<>"]|"[^"]*")*>/g),
    ([tag]) => targets.get(attribute(tag, 'id')) ?? '',
  );
  // A program that cannot calculate may save 0 for a formula, and ask the spreadsheet to recalculate.
  const placeholders = /\sfullCalcOnLoad=["'](1|true)/.test(workbook);
  const displays = displaysOf(String(parts.get(STYLES) ?? ''), workbook);
  const textOf: TextOf = (address, tag, content) => {
    const type = attribute(tag, 't') ?? 'n';
    const unreadable = unreadableText(address, type, content, placeholders);
    const display = displays[Number(attribute(tag, 's') ?? 0)];
    const result = display && RESULT.exec(content)?.[1];
    if (unreadable || !result) return unreadable;
    if (type === 'd') return display(dayNumber(result, workbook));
    return type === 'n' ? display(Number(result)) : undefined;
  };
  for (const tab of tabs) {
    const xml = String(parts.get(tab) ?? '');
    if (displays.some(Boolean) || NEEDS_REPAIR.test(xml))
      parts.set(tab, Buffer.from(repairSheet(xml, textOf)));
  }
  return tabs;
}

function withoutCdata(xml: Buffer): Buffer {
  const escaped = (text: string): string =>
    text.replaceAll('&', '&amp;').replaceAll('<', '&lt;').replaceAll('>', '&gt;');
  const [before, ...sections] = String(xml).split('<![CDATA[');
  return Buffer.from(
    before + sections.map((rest) => rest.replace(/^(.*?)\]\]>/s, (_, text) => escaped(text))).join(''),
  );
}

/** The text that takes the place of a cell, if any does. `tag` holds the cell's attributes. */
type TextOf = (address: string, tag: string, content: string) => string | undefined;

function repairSheet(xml: string, textOf: TextOf): string {
  let [row, column] = [0, 0];
  const repair = (whole: string, prefix: string, ...groups: (string | undefined)[]): string => {
    const [ofRow = '', closed, ofCell = '', content = ''] = groups;
    if (closed !== undefined) {
      const stated = attribute(ofRow, 'r');
      [row, column] = [stated ? Number(stated) : row + 1, 0];
      return stated ? whole : `<${prefix}row r="${row}"${ofRow}${closed}>`;
    }
    const stated = attribute(ofCell, 'r');
    column = stated ? columnNumber(stated.replace(/\d+$/, '')) : column + 1;
    const address = stated ?? columnLetters(column) + row;
    const text = textOf(address, ofCell, content);
    if (text) return `<${prefix}c r="${address}" t="str"><${prefix}v>${text}</${prefix}v></${prefix}c>`;
    return stated ? whole : `<${prefix}c r="${address}"${ofCell}>${content}</${prefix}c>`;
  };
  return xml.replace(ROW_OR_CELL, repair);
}

function unreadableText(
  address: string,
  type: string,
  content: string,
  placeholders: boolean,
): string | undefined {
  const result = RESULT.exec(content);
  if (type === 'e' && result?.[1]) return unreadableCell('error', address, result[1]);
  if (!FORMULA.test(content) || type === 'inlineStr') return undefined;
  // Empty text is a result, but an empty number is not.
  const saved =
    type === 'str' ? result !== null : Boolean(result?.[1]) && !(placeholders && result?.[1] === '0');
  return saved ? undefined : unreadableCell('formula', address);
}
