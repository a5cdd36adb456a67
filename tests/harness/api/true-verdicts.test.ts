// Files on which an optimum or a bound was once stated wrongly.
import { describe, expect, it } from 'vitest';
import { evaluate, readInstance, solve } from '../../../index.js';
import { inProcess } from '../../support/in-process.js';
import { fixture } from '../../support/solving.js';

const file = (name) => fixture(`verdicts/${name}.csv`);

describe.each(['milp', 'milp-highs', 'auto', 'search'])('%s', (solver) => {
  it('is not misled by thin margins on large costs', async () => {
    const result = await solve(await readInstance(file('milp-wrong-optimal')), {
      solver,
      costs: 100_000,
      belowCost: true,
    });
    expect(result.upperBound).toBeGreaterThanOrEqual(0.62);
    expect(result.status === 'feasible' || result.exactProfit === '0.62').toBe(true);
  });

  it('bounds prices that are finer than the tick below cost', async () => {
    const instance = await readInstance(file('below-tick-bound'));
    const result = await solve(instance, { solver, costs: 10, belowCost: true, tick: 5 });
    // These prices sell A|B and B, whose three items cost 30.
    expect(result.upperBound).toBeGreaterThanOrEqual(evaluate(instance, { A: 1.1, B: 30 }).profit - 30);
    expect(result.status).toBe('feasible');
  });
});

it('says in one way that a profit is proved', async () => {
  const { stdout } = await inProcess('solve --solver milp', file('milp-note'));
  expect(stdout).toMatch(/Profit: +11,994\.00\n.*optimal: proved/s);
  expect(stdout).not.toMatch(/not proved/);
});
