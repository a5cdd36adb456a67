// Whether a solver got slower: by more than the threshold, and significantly so in a rank test on the raw samples.
//
// The samples of one run follow each other within milliseconds, and share whatever the compiler and the rest of
// the machine were doing then. So a rank test alone calls two runs of identical code different. The change must
// also stand out from how much it varies between instances, judged on each run's quickest sample, which other
// work disturbs least.
//
// Neither test sees a machine that has become slower as a whole. The calibration task, which is timed beside each
// run, does. Only the part of a change that the machine's own change cannot explain counts.

import { geometricMean, groupsOf, mean, median, minimum } from '../../model/statistics.js';
import { holmAdjust, rankTest, studentInterval } from '../../reports/analysis/inference.js';
import type { Pair } from './pairs.js';

/** The rank test uses only pairs in which both runs have this many timing samples. */
export const MIN_SAMPLES = 7;
/** The family-wise significance level, over all solvers of one comparison. */
const SIGNIFICANCE = 0.05;
/** A change this far past the threshold stands out, however few instances there are to show it. */
const BEYOND_NOISE = Math.log(1.33);
/** The test against the variation between instances uses a significance level that is this many times stricter. */
const NOISE_STRICTNESS = 5;
/** Solvers differ in how much a busy machine slows them, so it may explain this power of the calibration's change. */
const DRIFT_SENSITIVITY = 1.25;
/** If the machine's speed has changed by more than this, no verdict is given. */
const MAX_DRIFT = Math.log(2);
/** Shorter times are raised to this, so that their logarithms are finite. */
const MIN_SECONDS = 1e-9;

export interface Speed {
  /** Geometric means of the paired runs' medians, and the new one over the base. Null if no pair has times of its own. */
  readonly baseSeconds: number | null;
  readonly newSeconds: number | null;
  readonly factor: number | null;
  /** The same factor for the calibration task beside those runs. Null if a folder has no such times. */
  readonly machineFactor: number | null;
  /** Two-sided, and adjusted for the number of comparisons. Null without enough samples. */
  readonly pValue: number | null;
  readonly verdict: 'slower' | 'faster' | 'same' | 'inconclusive' | 'not timed';
}

export const NOT_TIMED: Speed = {
  baseSeconds: null,
  newSeconds: null,
  factor: null,
  machineFactor: null,
  pValue: null,
  verdict: 'not timed',
};

interface Timed {
  readonly instance: string;
  readonly before: readonly number[];
  readonly after: readonly number[];
  readonly machineFactor?: number;
}

export function speedsOf(groups: readonly (readonly Pair[])[], threshold: number): Speed[] {
  const measured = groups.map((pairs) => {
    const timed = pairs.flatMap(timesOf);
    const [baseSeconds, newSeconds] = [
      timed.map(({ before }) => median(before)),
      timed.map(({ after }) => median(after)),
    ].map(geometricMean);
    // Turned so that `after` is the slower side.
    const testable = timed
      .filter(({ before, after }) => Math.min(before.length, after.length) >= MIN_SAMPLES)
      .map((times) =>
        newSeconds >= baseSeconds ? times : { ...times, before: times.after, after: times.before },
      );
    const machineFactors = timed.flatMap(({ machineFactor }) => machineFactor ?? []);
    return {
      baseSeconds,
      newSeconds,
      testable,
      machineFactor: machineFactors.length > 0 ? geometricMean(machineFactors) : null,
      // The side was chosen after seeing the data, which makes the test two-sided.
      rawPValue: testable.length > 0 ? Math.min(1, 2 * rankTest(testable)) : undefined,
    };
  });
  const tested = measured.filter(({ rawPValue }) => rawPValue !== undefined);
  const pValues = holmAdjust(tested.map(({ rawPValue }) => rawPValue ?? 1));
  return measured.map((own): Speed => {
    const { baseSeconds, newSeconds, testable, machineFactor } = own;
    if (Number.isNaN(baseSeconds)) return NOT_TIMED;
    const [factor, pValue] = [newSeconds / baseSeconds, pValues[tested.indexOf(own)] ?? null];
    const speed = { baseSeconds, newSeconds, factor, machineFactor, pValue };
    const [change, drift, minChange] = [factor, machineFactor ?? 1, 1 + threshold].map(Math.log);
    if (Math.abs(change) <= minChange)
      return { ...speed, verdict: Math.abs(drift) > minChange ? 'inconclusive' : 'same' };
    // The calibration is a median, so it is set against the medians, and not against the quickest samples.
    const explained = DRIFT_SENSITIVITY * Math.max(0, Math.sign(change) * drift);
    const isSure =
      pValue !== null &&
      pValue < SIGNIFICANCE &&
      Math.abs(drift) < MAX_DRIFT &&
      Math.abs(change) > minChange + explained &&
      standsOut(testable, minChange, SIGNIFICANCE / tested.length / NOISE_STRICTNESS);
    return { ...speed, verdict: !isSure ? 'inconclusive' : factor > 1 ? 'slower' : 'faster' };
  });
}

/** A run that the clock or its work limit ended has no time of its own, and one with start-up is not like one without. */
function timesOf({ base, next }: Pair): Timed[] {
  if (!next || [base, next].some(({ samples, stopped }) => stopped || samples.length === 0)) return [];
  if (base.startUp !== next.startUp) return [];
  const [before, after] = [base, next].map(({ samples }) =>
    samples.map((seconds) => Math.max(MIN_SECONDS, seconds)),
  );
  const machineFactor =
    base.calibration && next.calibration ? next.calibration / base.calibration : undefined;
  return [{ instance: base.instance, before, after, machineFactor }];
}

/** @param minChange the logarithm of the factor that must be exceeded */
function standsOut(timed: readonly Timed[], minChange: number, error: number): boolean {
  const changes = groupsOf(timed, ({ instance }) => [instance]).map((own) =>
    mean(own.map(({ before, after }) => Math.log(minimum(after) / minimum(before)))),
  );
  // One instance has only the scatter of its own samples to go by.
  const noise =
    changes.length > 1
      ? mean(changes) - studentInterval(changes, error)[0]
      : 2 *
        mean(
          timed.map(({ before, after }) =>
            Math.log((median(before) / minimum(before)) * (median(after) / minimum(after))),
          ),
        );
  return mean(changes) > minChange + Math.min(noise, BEYOND_NOISE);
}
