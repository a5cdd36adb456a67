// Every solver and every bound, in every customer model under every combination of options, against enumeration.
import { describe, expect, it } from 'vitest';
import { poseProblem } from '../../harness/options/problem.js';
import { createInstance, evaluate, InputError, solve } from '../../index.js';
import { randomStream } from '../../model/random.js';
import { toNumber } from '../../model/rational.js';
import { UPPER_BOUNDS } from '../../solvers/bounds/index.js';
import { SOLVERS } from '../../solvers/index.js';
import { marginsOf } from '../../solvers/reductions/margins.js';
import { relaxedToWholeTicks } from '../../solvers/reductions/ticks.js';
import {
  checkOptimisers,
  checkResult,
  drawProblem,
  GRID,
  instanceOf,
  MODELS,
  optionsOf,
} from '../support/problem-grid.js';
import { bestOnTick, optimaOf } from '../support/problem-oracle.js';
import { runTreeAlone } from '../support/solving.js';
import { volume } from '../support/volume.js';

const problemsOf = (cell, count, ...size) => {
  const random = randomStream('problem grid', JSON.stringify(cell), ...size);
  return Array.from({ length: count }, () => drawProblem(random, cell, ...size));
};

describe.each(MODELS)('in the %s model', (model) => {
  const cells = GRID.filter((cell) => cell.model === model);

  it('all that the optimisers claim is true, and search finds nearly every optimum', async () => {
    const found = [];
    for (const [c, cell] of cells.entries())
      for (const [p, problem] of problemsOf(cell, volume(1, 8), 3, 6).entries())
        found.push(await checkOptimisers(problem, (c + p) % 2 === 0));
    expect(found.filter(Boolean).length).toBeGreaterThanOrEqual(0.95 * found.length);
  });

  it('the same holds with quantities, rules and endings', async () => {
    const found = [];
    for (const [c, cell] of cells.entries()) {
      for (let round = 0; round < volume(1, 2); round++) {
        // The bits run through the seven combinations.
        const bits = 1 + ((c + 3 * round) % 7);
        const [problem] = problemsOf(
          { ...cell, quantities: bits & 1, rules: bits & 2, endings: bits & 4, round },
          1,
          model === 'discount' || model === 'coupon' ? 2 : 3,
          5,
        );
        found.push(await checkOptimisers(problem, c % 2 === 0));
      }
    }
    expect(found.filter(Boolean).length).toBeGreaterThanOrEqual(0.9 * found.length);
  });

  it('every bound holds, and every other solver keeps to the domain or is skipped', async () => {
    let [bounded, solved] = [0, 0];
    for (const problem of cells.flatMap((cell) => problemsOf(cell, volume(1, 4), 2, 5))) {
      const [optima, options] = [optimaOf(problem), optionsOf(problem)];
      const posed = relaxedToWholeTicks((await poseProblem(instanceOf(problem), options)).instance);
      let readings = 0;
      for (const { id, compute } of UPPER_BOUNDS.filter((bound) => bound.appliesTo(posed))) {
        const bound = compute(posed, { remaining: () => (readings++ < 200 ? 1000 : 0) });
        if (!bound) continue;
        expect(10 * toNumber(bound), JSON.stringify({ id, problem })).toBeGreaterThanOrEqual(
          optima.allowed - 1e-9,
        );
        bounded++;
      }
      for (const { id } of SOLVERS.filter(
        ({ role, supports }) => role !== 'optimizer' && supports.includes(model),
      )) {
        const result = await solve(instanceOf(problem), { ...options, solver: id }).catch((error) => error);
        if (result instanceof InputError)
          expect(result.message).toMatch(/does not apply: .* Choose --solver from/);
        else checkResult(problem, optima, result, JSON.stringify({ id, problem, result }));
        solved += Number(!(result instanceof InputError));
      }
    }
    expect(bounded).toBeGreaterThanOrEqual(cells.length);
    expect(solved).toBeGreaterThan(0);
  });
});

it('the branch and bound alone finds and proves the best prices on a tick, also with costs between ticks', async () => {
  const cells = GRID.filter(
    ({ model, costs, tick }) => model === 'single-minded' && costs !== 'below cost' && tick,
  );
  for (const problem of cells.flatMap((cell) => problemsOf(cell, volume(4, 60), 4, 14))) {
    const { instance } = await poseProblem(instanceOf(problem), optionsOf(problem));
    const { profit, optimal } = runTreeAlone(marginsOf(relaxedToWholeTicks(instance)));
    expect([10 * toNumber(profit), optimal], JSON.stringify(problem)).toEqual([
      expect.closeTo(bestOnTick(problem), 9),
      true,
    ]);
  }
});

describe('the check', () => {
  const cell = { model: 'min-buying', costs: 'costs', tick: true, limits: 'no limits' };
  const problems = problemsOf(cell, 40, 3, 6);
  /** How many of the problems it refuses the result for, after this change. */
  async function refusals(change) {
    let refused = 0;
    for (const problem of problems) {
      const result = await change(problem, (options) =>
        solve(instanceOf(problem), { ...optionsOf(problem), solver: 'milp-highs', ...options }),
      );
      try {
        checkResult(problem, optimaOf(problem), result);
      } catch {
        refused++;
      }
    }
    return refused;
  }

  it('refuses an optimum on the tick that is passed off as one among all prices', async () => {
    const overclaim = async (_, run) => run().then((result) => ({ ...result, ...result.allowed }));
    expect(await refusals(overclaim)).toBeGreaterThan(5);
  });

  it('refuses prices that ignore the tick', async () => {
    expect(await refusals((_, run) => run({ tick: undefined }))).toBeGreaterThan(5);
  });
});

it('min-buying customers compare sale prices, so costs cannot be taken off their values', async () => {
  const customers = [{ values: { A: 10, B: 12 } }, { values: { A: 10 } }, { values: { B: 12 } }];
  const instance = createInstance({ model: 'min-buying', customers });
  for (const solver of ['search', 'auto', 'milp', 'milp-highs'])
    expect(await solve(instance, { solver, costs: { A: 1, B: 9 } })).toMatchObject({
      status: 'optimal',
      profit: 21,
    });
  await expect(solve(instance, { solver: 'uniform', costs: { A: 1, B: 9 } })).rejects.toThrow(
    /cannot be taken off the values/,
  );
});

it('gives a tie that is left to the greater margin, whatever the order of the items', () => {
  for (const model of ['min-buying', 'envy-free'])
    for (const costs of [
      { A: 1, B: 2 },
      { A: 2, B: 1 },
    ]) {
      const instance = createInstance({ model, customers: [{ values: { A: 5, B: 5 } }] });
      expect(evaluate(instance, { A: 4, B: 4 }, { costs }).profit).toBe(3);
    }
});

it('keeps the released keys for any prices, and proves the best ones on the tick under allowed', async () => {
  const instance = createInstance({ customers: [2.07, 3.07].map((value) => ({ bundle: ['tea'], value })) });
  for (const solver of ['exact', 'auto', 'milp', 'milp-highs'])
    expect(await solve(instance, { solver, tick: 0.1 })).toMatchObject({
      profit: 4,
      status: 'feasible',
      upperBound: 4.14,
      allowed: { status: 'optimal', upperBound: 4, gap: 0 },
    });
});

it('rounds the prices where the tick is too fine to solve on, and claims no more', async () => {
  const pairs = [
    ['a', 'b'],
    ['b', 'c'],
    ['a', 'c'],
  ].map((bundle) => ({ bundle, value: 1e9 + 2 }));
  const result = await solve(createInstance({ customers: pairs }), { tick: '0.000000007' });
  expect(result.profit).toBeCloseTo(3e9 + 6, 5);
  expect([result.status, result.allowed.status]).toEqual(['feasible', 'feasible']);
});
