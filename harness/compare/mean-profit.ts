// The statistical gate. A randomised solver that draws its numbers in another order earns less in some runs and more in
// others, so only a fall in its mean counts. Each profit is divided by the instance's optimum or bound, which gives the
// instances equal weight. The instances are the same on both sides, and all runs are independent. If no instance's mean
// has changed, the differences of the pairs therefore have the expectation 0, which Student's test checks.
import { mean } from '../../model/statistics.js';
import { holmAdjust, meanInterval, pairedTest } from '../../reports/analysis/inference.js';
import type { MeanChange } from '../../reports/analysis/trend-steps.js';
import type { Pair } from './pairs.js';
import { isComparable } from './quality.js';

/** The probability of a false alarm, over all solvers of one comparison. A gate runs often, so this is low. */
export const FALSE_ALARM_RATE = 0.01;
/** Fewer pairs say too little of their own spread, and are judged one by one. */
export const MIN_PAIRS = 10;

/** @param groups the pairs of each solver, or none for a solver that is not randomised */
export function meanChanges(groups: readonly (readonly Pair[])[]): (MeanChange | undefined)[] {
  const tests = groups.map(testOf);
  const made = tests.filter((test) => test !== undefined);
  const pValues = holmAdjust(made.map(({ pValue }) => pValue));
  return tests.map((test) => {
    if (!test) return undefined;
    const pValue = pValues[made.indexOf(test)];
    return { ...test, pValue, fell: pValue < FALSE_ALARM_RATE };
  });
}

function testOf(group: readonly Pair[]): Omit<MeanChange, 'fell'> | undefined {
  const ratios = group.filter(isComparable).flatMap(({ base, next }) => {
    const { upperBound = 0 } = base;
    return upperBound > 0 ? [[base.profit / upperBound, next.profit / upperBound]] : [];
  });
  const baseMean = mean(ratios.map(([before]) => before));
  if (ratios.length < MIN_PAIRS || baseMean <= 0) return undefined;
  const differences = ratios.map(([before, after]) => (after - before) / baseMean);
  const [share, tail] = [mean(differences), pairedTest(differences) / 2];
  return {
    share,
    interval: meanInterval(differences) ?? [share, share],
    pValue: share < 0 ? tail : 1 - tail,
  };
}
