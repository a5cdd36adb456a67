// Compares the cells of a row of results.csv with an instance and its certified optimum.

import { instanceDigest } from '../../../formats/instance/digest.js';
import { quote } from '../../../formats/io/messages.js';
import { columnName } from '../../../formats/run/results.js';
import { auditAnyPrices } from '../../../model/audit.js';
import { compare, formatRational, type Rational, toNumber } from '../../../model/rational.js';
import type { Row } from '../../../model/row.js';
import { exactOf } from '../../../reports/analysis/solution.js';
import { RESULTS } from '../../store/run-folder.js';
import type { StoredProblem } from './instances.js';

/** Describes the first cell that is not true of the instance, if there is one. */
export function misdescription(
  rows: readonly Row[],
  { instance, current, source }: StoredProblem,
): string | undefined {
  const digest = instanceDigest(instance);
  if (rows.some((row) => row.digest !== digest))
    return `the instance, with its costs and limits, is not the one whose digest stands in ${RESULTS}`;
  const cells: Partial<Row> = {
    ...(source && { family: source.family, seed: source.seed }),
    items: instance.items.length,
    customers: instance.rows.customers.length,
    ...(current && { currentProfit: toNumber(auditAnyPrices(instance, current).profit) }),
  };
  for (const row of rows) {
    // A released folder has no column for the profit of today's prices.
    const key = (Object.keys(cells) as (keyof Row)[]).find(
      (key) => row[key] !== cells[key] && (key !== 'currentProfit' || row[key] !== undefined),
    );
    if (key) return describe(row, key, `the instance has ${columnName(key)} ${cells[key]}`);
  }
  return undefined;
}

/** Describes the first cell that this certified optimum refutes, if there is one. */
export function contradictionIn(rows: readonly Row[], optimum: Rational): string | undefined {
  for (const row of rows) {
    const refuted = refutedCell(row, optimum);
    if (refuted) return describe(row, refuted, `the optimum is ${formatRational(optimum)}`);
  }
  return undefined;
}

function refutedCell(row: Row, optimum: Rational): keyof Row | undefined {
  const nearest = toNumber(optimum);
  if ((row.optimum ?? nearest) !== nearest) return 'optimum';
  if ((row.upperBound ?? nearest) !== nearest) return 'upperBound';
  // A row with a violation says itself that its solver's claim is false.
  if ((row.solverBound ?? nearest) < nearest && !row.violation) return 'solverBound';
  const excess = row.exactProfit === undefined ? 0 : compare(exactOf(row.exactProfit), optimum);
  // A mechanism changes its prices, and may earn more than any fixed ones.
  if (row.kind !== 'mechanism' && excess > 0) return 'exactProfit';
  if (row.kind !== 'mechanism' && (row.profit ?? 0) > nearest) return 'profit';
  if (row.status !== 'optimal') return undefined;
  if (row.profit !== nearest) return 'profit';
  return excess === 0 ? undefined : 'exactProfit';
}

function describe(row: Row, key: keyof Row, fact: string): string {
  const cell = `${columnName(key)} ${quote(String(row[key] ?? ''))}`;
  const place = `the row of ${quote(row.solver)} in ${RESULTS} with repetition ${row.repetition} and status ${row.status}`;
  return `${fact}, which contradicts ${cell} in ${place}. If that file was edited, resume the experiment to restore it`;
}
