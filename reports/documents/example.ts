// A small instance on which a solver does badly, as two tables: the prices, and what each customer pays.

import type { Example } from '../../formats/run/reproduction.js';
import { replaceControlCharacters } from '../control-characters.js';
import type { Table } from '../tables/table.js';
import { columnsOf, tableText } from '../tables/table.js';
import { wrapText } from '../tables/text-table.js';

/** The terminal shows at most this many rows of each table. The file has them all. */
const ROWS_SHOWN = 40;

/** @param title names the instance */
export function exampleTables(
  id: string,
  title: string,
  example: Example,
  isOneRun: boolean,
  command: string,
): Table[] {
  const rowsOf = (lines: readonly (string | null)[][]): Table['rows'] =>
    lines.slice(0, ROWS_SHOWN).map((cells) => ({ cells: cells.map((text) => ({ text: text ?? '-' })) }));
  const more = ({ length }: readonly unknown[]): string[] =>
    length > ROWS_SHOWN ? [`The file has ${length - ROWS_SHOWN} more.`] : [];
  const { items, customers, profit, optimum } = example;
  return [
    {
      id: `${id}-customers`,
      title: title,
      columns: columnsOf(['bundle'], ['value', 'count', 'pays the solver', 'pays at the optimum']),
      rows: rowsOf(
        customers.map(({ bundle, value, count, pays, paysAtOptimum }) => [
          bundle,
          value,
          count,
          pays,
          paysAtOptimum,
        ]),
      ),
      notes: more(customers),
    },
    {
      id: `${id}-prices`,
      title: 'Its prices',
      columns: columnsOf(['item'], ["solver's price", 'optimal price']),
      rows: rowsOf(items.map(({ item, price, optimalPrice }) => [item, price, optimalPrice])),
      notes: [
        ...more(items),
        `The solver's prices${isOneRun ? ', which are those of one run,' : ''} earn ${profit}, and the optimal ones ${optimum}.`,
        `To see them: ${command}`,
      ],
    },
  ];
}

/** The last note holds the command, which stays on one line so that it can be copied. */
export function exampleText([customers, prices]: readonly Table[]): string {
  const command = replaceControlCharacters(prices.notes.at(-1) ?? '');
  return `${wrapText(`${customers.title}:`)}\n${tableText(customers)}\n${tableText({ ...prices, notes: prices.notes.slice(0, -1) })}${command}\n`;
}
