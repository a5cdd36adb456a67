// Seeks a counterexample to a claim on this thread. Whatever goes wrong becomes the outcome.

import { choose, messageOf } from '../../model/errors.js';
import type { Solver } from '../../solvers/solver.js';
import type { Monitor } from '../call.js';
import { CLAIMS } from '../claims/index.js';
import { findCounterexample } from '../hunt/counterexample.js';
import { Evaluator } from '../hunt/evaluator.js';
import { repeatedCalls } from './attempt.js';
import type { RefuteJob } from './job.js';
import type { Searched, Unanswered } from './outcome.js';

export async function attemptRefutation(
  solver: Solver,
  { settings, search }: RefuteJob,
  monitor: Monitor,
): Promise<Searched | Unanswered> {
  try {
    const own = choose('claim', CLAIMS, search.claim).cases[search.case];
    const evaluator = new Evaluator(solver, settings, repeatedCalls(settings.timeLimit, monitor));
    await evaluator.load({ model: own.search?.model, items: 1, customers: 1, bundles: [[0]] });
    return { status: 'searched', ...(await findCounterexample(evaluator, own, search)) };
  } catch (error) {
    return { status: 'failed', reason: messageOf(error) };
  }
}
