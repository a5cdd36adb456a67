// The power of the search for counterexamples, on wrong algorithms that it was not built around.
import { describe, expect, it } from 'vitest';
import { UNMONITORED } from '../../../harness/call.js';
import { factsOf } from '../../../harness/claims/checks.js';
import { CLAIMS } from '../../../harness/claims/index.js';
import { adaptSolver } from '../../../harness/extend/adapters.js';
import { fallsShort } from '../../../harness/hunt/evaluator.js';
import { attemptRefutation } from '../../../harness/run/attempt-refutation.js';
import { median } from '../../../model/statistics.js';
import { CORRECT, NEAR_MISSES } from '../../support/near-misses/index.js';

const SEED = Number(process.env.SEED ?? 1);
/** That of `reproduce --quick`. */
const BUDGET = 3e6;

/** The first counterexample to any case of the claim. */
async function counterexampleTo({ claim, solver, solve }) {
  const adapted = adaptSolver({ id: solver, replace: true, solve }, 'test');
  const { cases } = CLAIMS.find(({ id }) => id === claim);
  for (const [position, own] of cases.entries()) {
    const settings = { timeLimit: 100, parameters: { epsilon: own.epsilon } };
    const search = { claim, case: position, seed: SEED, budget: BUDGET / cases.length };
    const { status, reason, tried, found } = await attemptRefutation(
      adapted,
      { settings, search },
      UNMONITORED,
    );
    expect([status, reason, tried > 0]).toEqual(['searched', undefined, true]);
    if (found && fallsShort(found.measure, own.check.boundOf(factsOf(found.instance, own.epsilon))))
      return found;
  }
}

describe('the search alone', () => {
  it('rejects nine in ten near misses, mostly with a few customers', async () => {
    const [missed, sizes] = [[], []];
    for (const wrong of NEAR_MISSES) {
      const found = await counterexampleTo(wrong);
      if (found) sizes.push(found.example.customers.length);
      else missed.push(wrong.name);
    }
    expect(missed.length, missed.join('\n')).toBeLessThanOrEqual(0.1 * NEAR_MISSES.length);
    expect(median(sizes)).toBeLessThanOrEqual(3);
  }, 900_000);

  it.each(CORRECT)('finds nothing against a second, correct $solver', async (correct) => {
    expect(await counterexampleTo(correct)).toBeUndefined();
  });
});
