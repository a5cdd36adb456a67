import fc from 'fast-check';
import { expect, it, onTestFinished } from 'vitest';
import { textTable, wrapText } from '../../../reports/tables/text-table.js';
import { overlongLines, TABLES } from '../../support/tables.js';

const LONG_NAME = 'a-solver-with-a-very-long-name-that-takes-up-sixty-characters';
const linesOf = (...table) =>
  textTable(...table)
    .trimEnd()
    .split('\n');

it('fits any table into 80 columns, and keeps the text of each cell in order', () => {
  fc.assert(
    fc.property(TABLES, ({ header, rows, alignments }) => {
      const output = textTable(header, rows, alignments);
      expect(overlongLines(output)).toEqual([]);
      const printed = output.replace(/\s/g, '');
      expect(rows.flat().filter((cell) => !printed.includes(cell.replaceAll(' ', '')))).toEqual([]);
    }),
    { seed: 15, numRuns: 200 },
  );
});

it('leaves a table that fits as it is, and aligns wide characters', () => {
  const rows = [
    ['価格', '1'],
    ['cafe\u0301', '20'],
  ];
  expect(linesOf(['item', 'mean price'], rows, ['left', 'right'])).toEqual([
    'item  mean price',
    '価格           1',
    'cafe\u0301          20',
  ]);
});

it('gives a long name a line of its own, and moves trailing text below its row', () => {
  const remark = 'results/a-folder-with-a-long-name/prices/graph-8-20-1/exact.csv';
  const rows = [
    ['exact', '1.000', '0.990 to 1.000', ''],
    [`${LONG_NAME} work=300`, '0.900', '0.800-0.950', remark],
  ];
  expect(linesOf(['solver', 'ratio', 'range', 'notes'], rows, ['left', 'right', 'right', 'left'])).toEqual([
    'solver  ratio           range',
    'exact   1.000  0.990 to 1.000',
    `${LONG_NAME} work=300`,
    '        0.900     0.800-0.950',
    `    notes: ${remark}`,
  ]);
});

it('keeps a name of up to 40 letters on the line of its numbers', () => {
  const header = ['family', 'solver', 'instances', 'mean ratio', '95% interval', 'guarantee', 'median time'];
  const numbers = ['16', '0.769', '0.732 to 0.807', 'E 0.160-0.264', '54.6 µs'];
  for (let length = 1; length <= 40; length++) {
    const name = LONG_NAME.slice(-length);
    const rows = ['exact', name].map((solver) => ['highway', solver, ...numbers]);
    const own = linesOf(header, rows, ['left', 'left', ...numbers.map(() => 'right')]).flatMap((line) => {
      const cells = line.trim().split(/ {2,}/);
      return cells.includes(name) ? cells.slice(cells.indexOf(name) + 1) : [];
    });
    expect(own).toEqual(numbers);
  }
});

it('uses the room of a wide terminal', () => {
  const { columns } = process.stdout;
  onTestFinished(() => {
    process.stdout.columns = columns;
  });
  process.stdout.columns = 200;
  const rows = [[LONG_NAME.repeat(2), '0.500']];
  expect(linesOf(['solver', 'ratio'], rows, ['left', 'right'])[1]).toBe(rows[0].join('  '));
});

it('turns a repeated first column into headings', () => {
  const rows = ['a', 'b'].map((solver) => [LONG_NAME, solver, '0.800-0.950']);
  expect(linesOf(['family', 'solver', 'range'], rows, ['left', 'left', 'right'])).toEqual([
    '  solver        range',
    `family: ${LONG_NAME}`,
    '  a       0.800-0.950',
    '  b       0.800-0.950',
  ]);
});

it('splits many columns of numbers into blocks that each name the rows', () => {
  const numbers = Array.from({ length: 12 }, (_, c) => `${c + 10}.000`);
  const lines = linesOf(
    ['solver', ...numbers.map(() => 'x')],
    [['exact', ...numbers]],
    ['left', ...numbers.map(() => 'right')],
  );
  expect(lines.filter((line) => line.startsWith('exact')).map((line) => line.split(/ +/).slice(1))).toEqual([
    numbers.slice(0, 9),
    numbers.slice(9),
  ]);
});

it('wraps a long line with a hanging indent, and a path after a slash', () => {
  expect(wrapText(`Short.\nFile: ${'folder/'.repeat(14)}a.csv`, 6).split('\n')).toEqual([
    'Short.',
    `File: ${'folder/'.repeat(10)}`,
    `      ${'folder/'.repeat(4)}a.csv`,
  ]);
});
