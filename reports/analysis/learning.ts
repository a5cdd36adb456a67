// What each solver earns per customer from those whom it saw, and from new ones, by the size of the sample.
// Each instance has a law of its own, so a profit is taken as a share of the mean value of that law's test customers.
import { groupsOf, mean } from '../../model/statistics.js';
import { type Interval, meanInterval } from './inference.js';
import type { LabelledRow } from './labels.js';

export interface LearningPoint
  extends Pick<LabelledRow, 'family' | 'variant' | 'items' | 'customers' | 'solver' | 'series'> {
  readonly instances: number;
  /** Means over the instances. */
  readonly fitted: number;
  readonly tested: number;
  /** For `tested`. */
  readonly interval: Interval | null;
}

export function learningPointsOf(rows: readonly LabelledRow[]): LearningPoint[] {
  const tested = rows.filter(({ testProfit, testValue = 0 }) => testProfit !== undefined && testValue > 0);
  return groupsOf(tested, ({ variant, items, customers, series }) => [variant, items, customers, series]).map(
    (own) => {
      const [{ family, variant, items, customers, solver, series }] = own;
      const runs = groupsOf(own, ({ instance }) => [instance]);
      const meanValue = ({ testValue = 1, testCustomers = 1 }: LabelledRow): number =>
        testValue / testCustomers;
      const fitted = runs.map((same) =>
        mean(same.map((row) => (row.profit ?? 0) / customers / meanValue(row))),
      );
      const others = runs.map((same) =>
        mean(same.map(({ testProfit = 0, testValue = 1 }) => testProfit / testValue)),
      );
      const measured = { fitted: mean(fitted), tested: mean(others), interval: meanInterval(others) };
      return { family, variant, items, customers, solver, series, instances: runs.length, ...measured };
    },
  );
}
