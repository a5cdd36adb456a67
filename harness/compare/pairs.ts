// Pairs the runs of two folders by the content of the instance, its price domain, the solver, its parameters and the seed.

import type { Row } from '../../model/row.js';
import { problemOf } from '../../model/row.js';
import { groupsOf } from '../../model/statistics.js';

export interface Pair {
  readonly base: Row;
  /** Undefined if the new folder lacks it. */
  readonly next?: Row;
}

/** `added` counts the rows that only the new folder has. */
export function pairRows(base: readonly Row[], next: readonly Row[]): { pairs: Pair[]; added: number } {
  const waiting = new Map(groupsOf(next, (row) => [keyOf(row)]).map((rows) => [keyOf(rows[0]), rows]));
  const take = (row: Row, fits: (other: Row) => boolean): Row | undefined => {
    const others = waiting.get(keyOf(row)) ?? [];
    const index = others.findIndex(
      (other) => (!row.stream || !other.stream || row.stream === other.stream) && fits(other),
    );
    return index < 0 ? undefined : others.splice(index, 1)[0];
  };
  // One content may stand under several names. Those that kept theirs are paired first.
  const named = base.map((row) => take(row, (other) => other.instance === row.instance));
  const pairs = base.map((row, r) => ({ base: row, next: named[r] ?? take(row, () => true) }));
  return { pairs, added: [...waiting.values()].flat().length };
}

/** A solver's random stream comes from the content and the repetition; a mechanism's from the seed and the repetition. */
function keyOf(row: Row): string {
  const { solver, parameters, repetition, kind, seed } = row;
  return JSON.stringify([
    problemOf(row),
    solver,
    parameters,
    repetition,
    kind === 'mechanism' ? seed : undefined,
  ]);
}
