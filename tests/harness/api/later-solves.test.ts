// A tick, loss leaders and a holdout each call the solver again. What happens when such a call gives no prices.
import { describe, expect, it } from 'vitest';
import { solveWith } from '../../../harness/api/solve.js';
import { poseProblem } from '../../../harness/options/problem.js';
import { attemptSolve, attemptTies } from '../../../harness/run/attempt.js';
import { createInstance, evaluate } from '../../../index.js';
import { SOLVERS } from '../../../solvers/index.js';

const solver = SOLVERS.find(({ id }) => id === 'search');
const instance = createInstance({
  customers: [
    { bundle: ['a'], value: 2.07, count: 5 },
    { bundle: ['a', 'b'], value: 5.03, count: 5 },
    { bundle: ['b'], value: 3.51, count: 5 },
  ],
});

/** Every call after the first few ends in this way. */
async function solveUntil(answered, ending, { holdout, ...problem }) {
  let calls = 0;
  const run = async (job) => {
    if (job.kind === 'ties') return attemptTies(job);
    return calls++ < answered ? attemptSolve(solver, job.instance, job.settings) : ending;
  };
  const warnings = [];
  const options = { holdout, work: 0.1, warn: (warning) => warnings.push(warning) };
  const { result } = await solveWith(await poseProblem(instance, problem), solver, options, run);
  expect(calls).toBeGreaterThan(answered);
  return { result, warnings };
}

describe.each([
  [{ tick: 0.5 }, 1],
  [{ costs: 1, belowCost: true }, 1],
  [{ costs: 1, belowCost: true, tick: 0.5 }, 1],
  [{ costs: 1, belowCost: true, tick: 0.5 }, 2],
  [{ holdout: 0.4 }, 1],
])('with %j, after %i answers', (options, answered) => {
  it.each(['interrupted', 'time-limit'])(
    'the prices so far are kept if the next ends as %s',
    async (cause) => {
      const { result, warnings } = await solveUntil(
        answered,
        { status: 'timeout', reason: 'ended', cause },
        options,
      );
      const { holdout, ...problem } = options;
      const evaluation = evaluate(instance, result.exactPrices, problem);
      expect(evaluation.notAllowed).toBeUndefined();
      expect(evaluation.profit).toBe(result.profit);
      expect(result.profit).toBeGreaterThan(0);
      expect(warnings.some((warning) => warning.startsWith('--holdout has no result'))).toBe(
        holdout !== undefined,
      );
    },
  );

  it('a crash is still an error', async () => {
    await expect(solveUntil(answered, { status: 'failed', reason: 'it crashed' }, options)).rejects.toThrow(
      'it crashed',
    );
  });
});
