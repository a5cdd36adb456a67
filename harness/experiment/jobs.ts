// The job for one run of an experiment.
import { instanceDigest } from '../../formats/instance/digest.js';
import type { PosedProblem } from '../options/problem.js';
import type { ExperimentJob } from '../run/job.js';
import type { Config } from './config.js';
import type { Configuration } from './configurations.js';
import type { InstanceSource } from './sources.js';

export function jobOf(
  { mechanism, solver, values, byDefault, listed, repeats }: Configuration,
  { seed = 1, maxValue }: InstanceSource,
  { instance, current }: PosedProblem,
  { timeLimit, samples, shuffle, repairPrices }: Config,
  repetition: number,
): ExperimentJob {
  const shared = { timeLimit, parameters: values };
  if (mechanism) {
    // A mechanism's random choices must not depend on the customers who are still to come.
    const settings = { ...shared, shuffle, maxValue: maxValue(instance), stream: [seed, repetition] };
    return { kind: 'mechanism', instance, mechanism: mechanism.id, solver: solver.id, settings };
  }
  const settings = {
    ...shared,
    byDefault,
    repairPrices,
    sampling: listed && repetition <= repeats ? { samples, repeated: repetition > 1 } : undefined,
    start: current,
    stream: [instanceDigest(instance), repetition],
  };
  return { kind: 'solve', instance, solver: solver.id, settings };
}
