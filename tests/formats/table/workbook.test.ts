import { expect, it } from 'vitest';
import { refusal } from '../../support/reading.js';
import { shape, solvingReaders } from '../../support/shapes.js';
import { workbook } from '../../support/workbook.js';

const { optimum, read, warnings } = solvingReaders();
const ERROR = { type: 'e', xml: '<f>1/0</f><v>#DIV/0!</v>' };
const HEADER = ['bundle', 'value', 'count'];
const merging =
  (...ranges) =>
  (xml) =>
    xml.replace(
      '</sheetData>',
      `$&<mergeCells>${ranges.map((range) => `<mergeCell ref="${range}"/>`).join('')}</mergeCells>`,
    );

it.each(['chart-sheet.xlsx', 'cells-without-address.xlsx'])('reads %s', async (name) => {
  expect(await optimum(shape(name))).toBe(180);
});

it.each([
  ['row-of-errors.xlsx', /row 2: cell [A-C]2 holds the error #REF!/],
  ['error-cell.xlsx', /row 2: cell B2 holds the error #N\/A/],
  ['formula-cell.xlsx', /row 2: cell B2 holds a formula with no saved result/],
])('refuses %s', async (name, message) => {
  expect(await refusal(read(shape(name)))).toMatch(message);
});

it('refuses an error in place of a bundle', async () => {
  expect(await refusal(read(workbook({ S: [HEADER, [ERROR, 1, 1]] })))).toMatch(
    /cell A2 holds the error #DIV\/0!/,
  );
});

it('ignores errors in a column that it does not read', async () => {
  const rows = [
    [...HEADER, 'margin'],
    ['a', { xml: '<f>1+2</f><v>3</v>' }, 2, ERROR],
    [null, null, null, ERROR],
  ];
  expect(await optimum(workbook({ S: rows }))).toBe(6);
});

it('does not take a placeholder for the result of a formula', async () => {
  const sheets = { S: [HEADER, ['a', { xml: '<f>1+2</f><v>0</v>' }, 2]] };
  const content = workbook(sheets, (xml) => xml.replace('</sheets>', '$&<calcPr fullCalcOnLoad="1"/>'));
  expect(await refusal(read(content))).toMatch(/cell B2 holds a formula with no saved result/);
  expect(await optimum(workbook(sheets))).toBe(0);
});

it('places a cell without an address after the one before it', async () => {
  const rows = [
    ['note', ...HEADER],
    [null, 'a', 3, 2],
  ];
  expect(await optimum(workbook({ S: rows }, (xml) => xml.replace(/<c r="A2"[^>]*>| r="[CD]\d"/g, '')))).toBe(
    6,
  );
});

it('reads a merged cell in each row that it spans', async () => {
  const content = workbook({ S: [['Survey'], HEADER, ['a', 3, 2], [null, 2, 5]] }, merging('A1:C1', 'A3:A4'));
  expect(await optimum(content)).toBe(14);
  expect(await warnings(content)).toEqual([expect.stringMatching(/merged cells "A3:A4"/)]);
});

it('reads a tall row once', async () => {
  const rows = [HEADER, ['a', 3, 2], [null], ['b', 1, 1]];
  expect(await optimum(workbook({ S: rows }, merging('A2:A3', 'B2:B3', 'C2:C3')))).toBe(7);
});

it('leaves out a row of errors when told to', async () => {
  expect(await optimum(shape('row-of-errors.xlsx'), { skipInvalid: true })).toBe(70);
  expect(await optimum(workbook({ S: [HEADER, [ERROR, 1, 1], ['a', 3, 2]] }), { skipInvalid: true })).toBe(6);
});

it.each([
  [
    'an order id',
    [
      ['order', 'item', 'price'],
      [ERROR, 'a', 1],
      [2, 'b', 1],
    ],
    'customer=order,item=item,unit-price=price',
  ],
  [
    'an item of an order',
    [
      ['order', 'item', 'price'],
      [1, ERROR, 1],
      [2, 'b', 1],
    ],
    'customer=order,item=item,unit-price=price',
  ],
  [
    'items across columns',
    [
      ['item1', 'item2', 'value'],
      ['a', ERROR, 3],
      ['a', 'b', 2],
    ],
    undefined,
  ],
])('refuses an error in %s', async (_, rows, columns) => {
  expect(await refusal(read(workbook({ S: rows }), { columns }))).toMatch(/cell [AB]2 holds the error/);
});

it('takes a zero for a placeholder, also beside formulas that have results', async () => {
  const rows = [HEADER, ['a', { xml: '<f>1+2</f><v>3</v>' }, 2], ['b', { xml: '<f>B2*2</f><v>0</v>' }, 2]];
  const content = workbook({ S: rows }, (xml) => xml.replace('</sheets>', '$&<calcPr fullCalcOnLoad="1"/>'));
  expect(await refusal(read(content))).toMatch(/cell B3 holds a formula with no saved result.* 1 faulty row/);
});

const itemsOf = async (cells, edit) =>
  (await read(workbook({ S: [HEADER, ...cells.map((cell) => [cell, 1, 1])] }, edit))).items;

it.each([
  [21, [1 / 3, 17 / 24], ['08:00:00', '17:00:00']],
  ['h:mm AM/PM', [0.375, 46083.5], ['09:00', '12:00']],
  [22, [46083, 46083.75], ['2026-03-02', '2026-03-02 18:00']],
  ['[$-407]dd.mm.yyyy\\ hh:mm:ss;@', [46083 + 1 / 86400], ['2026-03-02 00:00:01']],
  ['[h]:mm', [0.5, 1.5], ['12:00', '36:00']],
  [14, [46083.75], ['2026-03-02']],
  ['00000', [7, 123456], ['00007', '123456']],
  ['000\\-000', [1002], ['001-002']],
  ['0" hours: short"', [2], ['2']],
  ['#,##0.00 [$CHF];[Red]-#,##0.00', [2], ['2']],
])('reads a name in the format %j as it is shown', async (format, numbers, items) => {
  expect(await itemsOf(numbers.map((number) => ({ format, number })))).toEqual(items);
});

it('counts the days from 1904 where the workbook does', async () => {
  const from1904 = (xml) => xml.replace('<sheets>', '<workbookPr date1904="1"/>$&');
  expect(await itemsOf([{ format: 22, number: 1.5 }], from1904)).toEqual(['1904-01-02 12:00']);
});

it('keeps all digits of long ids, or stops if they may be lost', async () => {
  const ids = ['4000000000000010', '4000000000000011'];
  expect(await itemsOf(ids.map(Number))).toEqual(ids);
  for (const id of ['4000000000000010', '12345678901234567891'])
    expect(await refusal(itemsOf([{ xml: `<v>${id}</v>` }]))).toMatch(/may have become one/);
});

it('reads text in CDATA', async () => {
  const inline = { type: 'inlineStr', xml: '<is><t>a<![CDATA[<c>]]></t></is>' };
  expect(await itemsOf([inline, 'RD'], (xml) => xml.replace('>RD<', '><![CDATA[R&D]]><'))).toEqual([
    'R&D',
    'a<c>',
  ]);
});
