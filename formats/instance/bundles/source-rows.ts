// Reads again the cells from which the rows of an instance came, for output that keeps the user's own columns.
import type { SourceRows } from '../../io/options.js';
import type { InputCell } from '../../table/cells.js';
import type { InputTable } from '../../table/header.js';
import { lineAmountOf } from '../common/roles.js';
import type { ColumnPlan } from './column-plan.js';

/**
 * `lines` are the lines that were read. If they were grouped, `customerOf` gives the customer of each, and only the
 * columns that have one entry for every customer are kept.
 */
export function sourceRows(
  table: InputTable,
  plan: ColumnPlan,
  lines: Int32Array,
  customerOf?: Int32Array,
): SourceRows {
  const { header } = table;
  const roles = {
    bundle: plan.wants.shape === 'cell' ? plan.wants.at[0] : -1,
    value: plan.value,
    count: plan.count,
  };
  const standard = Object.entries(roles).flatMap(([role, c]) => (header[c] === role ? [role] : []));
  const width = header.findLastIndex((title, c) => title !== '' || plan.wants.at.includes(c)) + 1;
  const eachRow = (visit: (cells: readonly InputCell[], row: number) => void): void => {
    let row = 0;
    table.scanWhole((cells, line) => {
      if (line === lines[row]) visit(cells, row++);
    });
  };
  return {
    standard,
    scan(visit) {
      let kept = header.slice(0, width).map((_, c) => c);
      const firsts: InputCell[][] = [];
      if (customerOf) {
        kept = kept.filter(
          (c) =>
            !plan.wants.at.includes(c) &&
            !(c === plan.value && lineAmountOf(plan.roles)) &&
            c !== plan.quantity,
        );
        eachRow((cells, row) => {
          firsts[customerOf[row]] ??= [...cells];
          const first = firsts[customerOf[row]];
          for (const c of kept) if (first[c] === '') first[c] = cells[c];
          const agrees = (c: number): boolean =>
            c === plan.customer || cells[c] === '' || cells[c] === first[c];
          if (!kept.every(agrees)) kept = kept.filter(agrees);
        });
      }
      const show = (cells: readonly InputCell[]): void => visit(kept.map((c) => cells[c] ?? ''));
      show(header);
      if (customerOf) firsts.forEach(show);
      else eachRow(show);
    },
  };
}
