// Builds .xlsx files, so that no binary fixture is needed to try a workbook.
import { crc32, deflateRawSync } from 'node:zlib';

const MAIN = 'xmlns="http://schemas.openxmlformats.org/spreadsheetml/2006/main"';
const RELATION = 'http://schemas.openxmlformats.org/officeDocument/2006/relationships';

const escaped = (text) => text.replace(/[&<>"]/g, (sign) => `&#${sign.charCodeAt(0)};`);
const letters = (c) => (c < 26 ? '' : letters(Math.floor(c / 26) - 1)) + String.fromCharCode(65 + (c % 26));

/**
 * `sheets` maps names to rows, which may be sparse. A cell is text, a number, null for formatting alone, or
 * `{ format, number }` with a format's code or id, or `{ type, xml }` for anything else. `edit` may change the XML of each part.
 */
export function workbook(sheets, edit = (xml) => xml) {
  const [strings, formats] = [[], [0]];
  const cell = (content, place) => {
    if (content === null) return `<c r="${place}" s="0"/>`;
    if (content.format)
      return `<c r="${place}" s="${formats.push(content.format) - 1}"><v>${content.number}</v></c>`;
    if (content.xml) return `<c r="${place}" t="${content.type ?? 'n'}">${content.xml}</c>`;
    if (typeof content === 'number') return `<c r="${place}"><v>${content}</v></c>`;
    return `<c r="${place}" t="s"><v>${strings.push(content) - 1}</v></c>`;
  };
  const row = (cells, r) =>
    `<row r="${r + 1}">${cells.map((content, c) => cell(content, letters(c) + (r + 1))).join('')}</row>`;
  const names = Object.keys(sheets);
  const each = (element) => names.map((name, s) => element(s + 1, escaped(name))).join('');
  const parts = Object.values(sheets).map((rows, s) => [
    `xl/worksheets/sheet${s + 1}.xml`,
    `<worksheet ${MAIN}><sheetData>${rows.map(row).join('')}</sheetData></worksheet>`,
  ]);
  const files = {
    ...Object.fromEntries(parts),
    'xl/workbook.xml': `<workbook ${MAIN} xmlns:r="${RELATION}"><sheets>${each((s, name) => `<sheet name="${name}" sheetId="${s}" r:id="rId${s}"/>`)}</sheets></workbook>`,
    'xl/_rels/workbook.xml.rels': `<Relationships>${each((s) => `<Relationship Id="rId${s}" Type="${RELATION}/worksheet" Target="worksheets/sheet${s}.xml"/>`)}<Relationship Id="text" Type="${RELATION}/sharedStrings" Target="sharedStrings.xml"/><Relationship Id="styles" Type="${RELATION}/styles" Target="styles.xml"/></Relationships>`,
    'xl/styles.xml': `<styleSheet ${MAIN}><numFmts>${formats.map((code, k) => (typeof code === 'string' ? `<numFmt numFmtId="${200 + k}" formatCode="${escaped(code).replaceAll('&#34;', '&quot;')}"/>` : '')).join('')}</numFmts><cellXfs>${formats.map((code, k) => `<xf numFmtId="${typeof code === 'string' ? 200 + k : code}"/>`).join('')}</cellXfs></styleSheet>`,
    'xl/sharedStrings.xml': `<sst ${MAIN}>${strings.map((text) => `<si><t xml:space="preserve">${escaped(text)}</t></si>`).join('')}</sst>`,
  };
  return zip(Object.fromEntries(Object.entries(files).map(([name, xml]) => [name, edit(xml)])));
}

export function zip(files) {
  const [bodies, directory] = [[], []];
  let offset = 0;
  for (const [path, text] of Object.entries(files)) {
    const [name, plain] = [Buffer.from(path), Buffer.from(text)];
    const packed = deflateRawSync(plain);
    const shared = [
      short(20, 0, 8, 0, 33),
      long(crc32(plain), packed.length, plain.length),
      short(name.length, 0),
    ];
    const body = Buffer.concat([long(0x04034b50), ...shared, name, packed]);
    directory.push(long(0x02014b50), short(20), ...shared, short(0, 0, 0), long(0, offset), name);
    bodies.push(body);
    offset += body.length;
  }
  const listing = Buffer.concat(directory);
  const end = [
    long(0x06054b50),
    short(0, 0, bodies.length, bodies.length),
    long(listing.length, offset),
    short(0),
  ];
  return Buffer.concat([...bodies, listing, ...end]);
}

const littleEndian =
  (size) =>
  (...numbers) =>
    Buffer.from(numbers.flatMap((n) => Array.from({ length: size }, (_, byte) => (n >>> (8 * byte)) & 255)));
const [short, long] = [littleEndian(2), littleEndian(4)];
