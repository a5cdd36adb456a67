// One score for each solver on each instance. A randomised solver's repetitions are averaged here, once:
// its guarantee speaks of their mean, and a single low draw says nothing.
import type { Row } from '../model/row.js';
import { groupsOf, mean, median } from './statistics.js';

export interface Score
  extends Pick<
    Row,
    'family' | 'instance' | 'items' | 'customers' | 'solver' | 'guarantee' | 'guaranteeKind'
  > {
  readonly ratio: number;
  readonly basis: 'optimum' | 'bound';
  readonly seconds: number;
  /** A limit cut it short, so its time is the limit's and not its own. */
  readonly stopped: boolean;
}

/** Runs with no prices have no score. */
export function scoresOf(rows: readonly Row[]): Score[] {
  const priced = rows.filter((row) => row.ratio !== undefined);
  return groupsOf(priced, (row) => [row.family, row.instance, row.solver]).map((runs) => {
    const [{ family, instance, items, customers, solver, guarantee, guaranteeKind, ratioBasis }] = runs;
    return {
      family,
      instance,
      items,
      customers,
      solver,
      guarantee,
      guaranteeKind,
      ratio: mean(runs.map((run) => run.ratio ?? 0)),
      basis: ratioBasis ?? 'bound',
      seconds: median(runs.map((run) => run.seconds ?? 0)),
      stopped: runs.some((run) => run.stopped),
    };
  });
}
