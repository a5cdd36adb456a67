import type { Row } from '../../model/row.js';
import { problemOf } from '../../model/row.js';
import { groupsOf, mean } from '../../model/statistics.js';
import { clusteredInterval, type Interval } from './inference.js';

/** Returns the 95% interval for the mean of a value over runs. The runs on one instance form one cluster. */
export function runInterval<R extends Row>(runs: readonly R[], value: (run: R) => number): Interval | null {
  return clusteredInterval(
    groupsOf(runs, (row) => [problemOf(row)]).map((own) => [own.length * mean(own.map(value)), own.length]),
  );
}
