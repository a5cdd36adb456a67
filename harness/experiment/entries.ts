// What the journal keeps of an instance and of a run's outcome.

import { instanceDigest, streamDigest } from '../../formats/instance/digest.js';
import type { InstanceEntry, RunEntry } from '../../formats/run/journal.js';
import { auditAnyPrices } from '../../model/audit.js';
import { bundleSizes, headcount, type Instance, maxItemLoad, totalOf } from '../../model/instance.js';
import { formatRational, toNumber } from '../../model/rational.js';
import { quickBound } from '../../solvers/bounds/index.js';
import type { PosedProblem } from '../options/problem.js';
import { isPriced, isUnanswered, type Outcome, reasonOf } from '../run/outcome.js';
import { fileNameOf, portable } from '../store/names.js';
import type { Configuration } from './configurations.js';
import type { InstanceSource } from './sources.js';

/** The significant digits of a stored regret curve, which are enough for a chart. The exact regret is the difference of two exact profits. */
const CURVE_DIGITS = 7;
/** A reason is cut to one line of this many characters, whatever an external solver threw. */
const MAX_REASON_LENGTH = 1000;

export function instanceEntry(
  { name, family, settings, seed }: InstanceSource,
  { instance, current }: PosedProblem,
  test?: Instance,
): InstanceEntry {
  const { tick, limits, endings, rules } = instance.domain;
  return {
    type: 'instance',
    name,
    family,
    settings,
    seed,
    items: instance.items.length,
    customers: instance.rows.customers.length,
    largestBundle: bundleSizes(instance).largest,
    maxItemLoad: maxItemLoad(instance) / instance.countScale,
    digest: instanceDigest(instance),
    domain:
      [
        tick && `tick=${formatRational(tick)}`,
        endings && `endings=${endings.prices.map(formatRational).join('|')}`,
        limits && 'limits',
        rules && 'rules',
      ]
        .filter(Boolean)
        .join(' ') || undefined,
    currentProfit: current && formatRational(auditAnyPrices(instance, current).profit),
    testCustomers: test && headcount(test),
    testValue: test && toNumber(totalOf(test, test.values)),
    bound: formatRational(quickBound(instance)),
  };
}

export function outcomeFields(
  outcome: Outcome,
  instance: Instance,
): Pick<RunEntry, 'status'> & Partial<RunEntry> {
  if (isPriced(outcome)) {
    const { status, profit, upperBound, guarantee, cause, samples, calibration, trace } = outcome;
    const bound = upperBound && formatRational(upperBound);
    return {
      status,
      cause,
      reason: reasonOf(outcome),
      profit: formatRational(profit),
      repairedProfit: outcome.repairedProfit && formatRational(outcome.repairedProfit),
      unrepairedProfit: outcome.unrepairedProfit && formatRational(outcome.unrepairedProfit),
      bound,
      guarantee,
      stopped: cause !== undefined,
      samples: [...samples],
      calibration,
      trace,
      startUp: outcome.startUp,
      overtime: outcome.overtime,
    };
  }
  if (isUnanswered(outcome))
    return { ...outcome, reason: outcome.reason.replace(/\s+/g, ' ').slice(0, MAX_REASON_LENGTH) };
  if (outcome.status === 'bounded') {
    // In the journal, a bound is a run that makes everything free.
    const bound = outcome.upperBound && formatRational(outcome.upperBound);
    return { status: 'feasible', profit: '0', bound, samples: [outcome.seconds] };
  }
  if (outcome.status !== 'simulated')
    throw new Error(`an experiment has no job that ends as ${outcome.status}`);
  const { profit, seconds, arrivals, offlineSolver, offlineProfit, promised, curve, bestCurve } =
    outcome.simulation;
  const rounded = (regret: number): number => Number(regret.toPrecision(CURVE_DIGITS));
  return {
    status: 'feasible',
    profit: formatRational(profit),
    samples: [Number(seconds.toFixed(9))],
    startUp: outcome.startUp,
    overtime: outcome.overtime,
    play: {
      arrivals,
      stream: streamDigest(instance),
      offlineSolver,
      offlineProfit: formatRational(offlineProfit),
      promised,
      curve: curve.map(rounded),
      bestCurve: bestCurve?.map(rounded),
    },
  };
}

/** The path of a run's price table, relative to the run folder. */
export function pricesPath(
  { name, family }: InstanceSource,
  { id, solver, parameters }: Pick<Configuration, 'id'> & Partial<Configuration>,
  repetition: number,
): string {
  const run = [
    (solver?.randomized && !solver.anytime) || repetition > 1 ? `${id}-${repetition}` : id,
    ...(parameters?.split(' ') ?? []),
  ].join('_');
  return `prices/${portable(fileNameOf({ name, family }))}/${portable(`${run}.csv`)}`;
}
