// What got worse between two experiments, other than time.

import { compare, parseRational, type Rational, toNumber } from '../../model/rational.js';
import type { Row } from '../../model/row.js';
import { problemOf } from '../../model/row.js';
import { groupsOf } from '../../model/statistics.js';
import { OPTIMALITY_TOLERANCE } from '../../solvers/solver.js';
import type { Pair } from './pairs.js';

/** A spreadsheet saves at least this many digits of a number. */
const SAVED_DIGITS = 6;

export interface Change {
  readonly kind:
    | 'changed optimum'
    | 'lower profit'
    | 'lower mean profit'
    | 'new failure'
    | 'lost proof'
    | 'missing row';
  /** Both are empty for a lower mean profit, which is over all instances. */
  readonly family: string;
  readonly instance: string;
  /** Null for a changed optimum. */
  readonly solver: string | null;
  readonly repetition: number | null;
  readonly detail: string;
}

/** @param isStrict whether a lower profit in this one run counts */
export function regressionOf({ base, next }: Pair, isStrict = true): Change | undefined {
  const { family, instance, solver, repetition } = base;
  const change = (kind: Change['kind'], detail: string): Change => ({
    kind,
    family,
    instance,
    solver,
    repetition,
    detail,
  });
  if (!next)
    return base.status === 'skipped'
      ? undefined
      : change('missing row', `it was ${base.status}, and has no row now`);
  if (next.violation && !base.violation) return change('new failure', next.violation);
  const hadAnswer = base.profit !== undefined;
  if (next.profit === undefined && (hadAnswer || (next.status === 'failed' && base.status !== 'failed')))
    return change(
      'new failure',
      `it was ${base.status}, and is ${next.status} now: ${next.reason ?? 'no reason is given'}`,
    );
  if (isStrict && profitChange({ base, next }) < 0)
    return change('lower profit', `${spelled(base)} fell to ${spelled(next)}`);
  return base.status === 'optimal' && next.status !== 'optimal'
    ? change('lost proof', `it is no longer proved optimal${next.reason ? `: ${next.reason}` : ''}`)
    : undefined;
}

/** Negative, zero or positive. It is 0 where the clock decided what either run found. */
export function profitChange(pair: Pair): number {
  if (!isComparable(pair)) return 0;
  const { base, next } = pair;
  const [before, after] = [exactProfitOf(base), exactProfitOf(next)];
  if (before && after) return compare(after, before);
  return agree(base.profit, next.profit) ? 0 : next.profit - base.profit;
}

type PricedRow = Row & { readonly profit: number };

/** Both runs have prices, and the clock ended neither. */
export function isComparable(pair: Pair): pair is { base: PricedRow; next: PricedRow } {
  return [pair.base, pair.next].every((row) => row?.profit !== undefined && isRepeatable(row));
}

export function isRepeatable({ stopped, cause }: Row): boolean {
  return !stopped || cause === 'work-limit';
}

/** Two proofs that disagree: one of them is wrong. So is one that the other experiment's prices beat. */
export function changedOptima(base: readonly Row[], next: readonly Row[]): Change[] {
  const [before, after] = [base, next].map(
    (rows) => new Map(groupsOf(rows, (row) => [problemOf(row)]).map((own) => [problemOf(own[0]), own])),
  );
  return [...before].flatMap(([digest, rows]) => {
    const others = after.get(digest) ?? [];
    const detail = contradiction(rows, others, 'base', 'new') ?? contradiction(others, rows, 'new', 'base');
    return detail
      ? {
          kind: 'changed optimum',
          family: rows[0].family,
          instance: rows[0].instance,
          solver: null,
          repetition: null,
          detail,
        }
      : [];
  });
}

function contradiction(
  proving: readonly Row[],
  others: readonly Row[],
  mine: string,
  theirs: string,
): string | undefined {
  for (const optimum of new Set(proving.flatMap((row) => row.optimum ?? []))) {
    const differs = (amount: number): boolean =>
      !agree(optimum, amount) && Math.abs(amount - optimum) > OPTIMALITY_TOLERANCE * optimum;
    const other = others.find((row) => row.optimum !== undefined && differs(row.optimum));
    if (other)
      return `the ${mine} experiment proves ${optimum}, and the ${theirs} experiment ${other.optimum}`;
    const better = others.find(
      ({ kind, profit = 0 }) => kind !== 'mechanism' && profit > optimum && differs(profit),
    );
    if (better)
      return `the ${mine} experiment proves ${optimum}, and in the ${theirs} experiment ${better.solver} earns ${better.profit}`;
  }
  return undefined;
}

/** Undefined if a spreadsheet has lost it, or the profit beside it was changed. */
function exactProfitOf({ exactProfit = '', profit = 0 }: Row): Rational | undefined {
  const exact = parseRational(exactProfit);
  return exact && agree(toNumber(exact), profit) ? exact : undefined;
}

function spelled(row: Row): string {
  return (exactProfitOf(row) && row.exactProfit) || String(row.profit);
}

/** They are equal, or one is the other as a spreadsheet shortens it: to ten digits or so, or to six with an exponent. */
function agree(a: number, b: number): boolean {
  const shortens = (short: number, long: number): boolean => {
    const fewest =
      Math.abs(long) >= 1e11 || Math.abs(long) < 1e-3
        ? SAVED_DIGITS
        : 9 + Math.min(0, Math.floor(Math.log10(Math.abs(long))));
    return Array.from({ length: 16 - fewest }, (_, more) => Number(long.toPrecision(fewest + more))).includes(
      short,
    );
  };
  return a === b || shortens(a, b) || shortens(b, a);
}
