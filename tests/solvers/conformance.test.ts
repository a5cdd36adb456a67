// What every solver must do, held against exact enumeration.
import { describe, expect, it } from 'vitest';
import { createInstance } from '../../formats/instance/json/json.js';
import { readInstance } from '../../formats/instance/read.js';
import { parseRational } from '../../model/rational.js';
import { SOLVERS } from '../../solvers/index.js';
import { withDefaults } from '../../solvers/parameters.js';
import { whyUnsupported } from '../../solvers/reductions/index.js';
import { commonUnit } from '../../solvers/units.js';
import { asNumber, difference, enumerateOptimum, profitOf } from '../support/enumerate.js';
import { sampleMarkets } from '../support/markets.js';
import { budgetOf, fixture, run, SMALL_FILES } from '../support/solving.js';
import { volume } from '../support/volume.js';

const CASES = sampleMarkets(800).map((data) => {
  let optimum;
  return {
    data,
    instance: createInstance(data),
    get optimum() {
      optimum ??= enumerateOptimum(data);
      return optimum;
    },
  };
});

function expectTruthful(solver, instance, result, optimum, label, epsilon = 0.1) {
  expect(difference(result.profit, optimum), label).toBeLessThanOrEqual(0);
  if (result.optimal) expect(difference(result.profit, optimum), label).toBe(0);
  if (result.upperBound) expect(difference(result.upperBound, optimum), label).toBeGreaterThanOrEqual(0);
  const guarantee = solver.guarantee?.(instance, { epsilon });
  if (guarantee?.kind === 'always' && !result.stopped) {
    expect(asNumber(result.profit), label).toBeGreaterThanOrEqual(
      guarantee.fraction * asNumber(optimum) * (1 - 1e-12),
    );
  }
}

// tests/solvers/other-models.test.ts holds the solvers to the same in the other customer models.
const SINGLE_MINDED = SOLVERS.filter(({ supports }) => supports.includes('single-minded'));

describe.each(SINGLE_MINDED.map((solver) => [solver.id, solver]))('%s', (_, solver) => {
  // Those that try every price are given only what they do quickly.
  const isQuick = (instance) =>
    solver.id === 'bounded-values'
      ? instance.values[0] <= 30 * commonUnit(instance.values)
      : !['grid', 'short-paths'].includes(solver.id) || solver.runsByDefault(instance);
  const cases = CASES.filter(
    ({ instance }) => !solver.skip?.(instance, withDefaults(solver.parameters)) && isQuick(instance),
  );
  // HiGHS takes ten times as long as the others for a small instance.
  const some = cases.slice(0, volume(solver.id === 'milp-highs' ? 40 : 120, Infinity));

  it('keeps its guarantee, and claims no false optimum or bound', async () => {
    expect(cases.length).toBeGreaterThan(200);
    for (const [index, { data, instance, optimum }] of some.entries()) {
      const epsilon = [0.01, 0.1, 0.5, 0.9][index % 4];
      if (solver.skip?.(instance, { epsilon })) continue;
      const result = await run(solver, instance, { epsilon });
      expect(difference(result.profit, profitOf(data, result.pricing))).toBe(0);
      expectTruthful(solver, instance, result, optimum, JSON.stringify(data), epsilon);
    }
  });

  it('stays truthful when its budget runs out', async () => {
    for (const [index, { data, instance, optimum }] of cases.slice(0, volume(30, 150)).entries()) {
      expectTruthful(
        solver,
        instance,
        await run(solver, instance, { budget: budgetOf(index % 5) }),
        optimum,
        JSON.stringify(data),
      );
    }
  });

  it('is truthful on the files with ties and badly scaled values', async () => {
    let applied = 0;
    for (const [file, optimum] of SMALL_FILES) {
      const instance = await readInstance(fixture(`small/${file}`));
      if (solver.skip?.(instance, withDefaults(solver.parameters))) continue;
      applied++;
      expectTruthful(solver, instance, await run(solver, instance), parseRational(optimum), file);
    }
    expect(applied).toBeGreaterThan(0);
  });

  it('gives the same prices for the same customers in any order, and leaves the instance alone', async () => {
    for (const { data, instance } of cases.slice(0, volume(15, 60))) {
      const reversed = createInstance({ ...data, customers: data.customers.toReversed() });
      expect((await run(solver, reversed)).pricing).toEqual((await run(solver, instance)).pricing);
      expect(instance).toEqual(createInstance(data));
    }
  });

  it('is skipped on a customer model or an option that it does not name', () => {
    const [{ instance }] = cases;
    expect(whyUnsupported(solver, instance)).toBeUndefined();
    expect(whyUnsupported(solver, { ...instance, model: 'unknown' })).toMatch(
      /does not support the unknown model/,
    );
    expect(
      whyUnsupported(
        { ...solver, supports: ['single-minded'] },
        { ...instance, domain: { tick: parseRational('1') } },
      ),
    ).toMatch(/--tick/);
  });

  it('accepts the defaults of its own parameters', () => {
    const refused = Object.entries(solver.parameters ?? {}).filter(([, own]) => !own.accepts(own.default));
    expect(refused).toEqual([]);
  });

  it('draws random numbers only if it says so', async () => {
    let draws = 0;
    const random = () => (++draws * 0.618) % 1;
    for (const { instance } of cases.slice(0, 20)) await run(solver, instance, { random });
    expect(draws > 0).toBe(solver.randomized === true);
  });
});

it('has distinct ids', () => {
  expect(new Set(SOLVERS.map(({ id }) => id)).size).toBe(SOLVERS.length);
});
