// Hunts for a solver's worst case on this thread, or measures a known one. Whatever goes wrong becomes the outcome.

import type { Family } from '../../generators/family.js';
import { FAMILIES } from '../../generators/index.js';
import type { Solver } from '../../solvers/solver.js';
import type { Monitor } from '../call.js';
import { Evaluator } from '../hunt/evaluator.js';
import { hunt } from '../hunt/hunt.js';
import { repeatedCalls, unanswered } from './attempt.js';
import type { HuntJob, MeasureJob } from './job.js';
import type { Hunted, Measured, Unanswered } from './outcome.js';

/** @param families by default the built-in ones */
export async function attemptHunt(
  solver: Solver,
  families: readonly Family[] | undefined,
  { settings, search }: HuntJob,
  monitor: Monitor,
): Promise<Hunted | Unanswered> {
  try {
    const evaluator = new Evaluator(solver, settings, repeatedCalls(settings.timeLimit, monitor));
    const worstCase = await hunt(evaluator, families ?? FAMILIES, search, monitor);
    if (worstCase) return { status: 'hunted', worstCase };
    return {
      status: 'failed',
      reason: 'no instance was found that it applies to and that exact proves. Try fewer --items',
    };
  } catch (error) {
    return unanswered(error);
  }
}

export async function attemptMeasure(
  solver: Solver,
  { instance, settings }: MeasureJob,
  monitor: Monitor,
): Promise<Measured | Unanswered> {
  try {
    const evaluator = new Evaluator(solver, settings, repeatedCalls(settings.timeLimit, monitor));
    const unfit = evaluator.call.skip(instance);
    if (unfit) return { status: 'skipped', reason: unfit };
    await evaluator.call.load(instance);
    return {
      status: 'measured',
      measure: await evaluator.measure(instance, true),
      guarantee: evaluator.call.guarantee(instance),
    };
  } catch (error) {
    return unanswered(error);
  }
}
