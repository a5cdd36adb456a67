import { readFileSync, writeFileSync } from 'node:fs';
import { beforeAll, describe, expect, it, vi } from 'vitest';
import { experiment } from '../../../dist/index.js';
import { loadCatalogue } from '../../../harness/extend/catalogue.js';
import { poseProblem } from '../../../harness/options/problem.js';
import { attemptSolve } from '../../../harness/run/attempt.js';
import { generate } from '../../../index.js';
import { expectBadInput, linesIn, scratch } from '../../support/cli.js';
import { inProcess } from '../../support/in-process.js';

const path = scratch();
const plugin = 'tests/harness/extend/laboratory-plugin.js';
const ONE = { family: 'hypergraph', items: 6, customers: 14, seeds: 1, samples: 1, plugin };

describe('async solvers, and solvers that report prices', () => {
  let rows;
  const rowOf = (solver) => rows.find((row) => row.solver === solver);
  beforeAll(async () => {
    vi.stubEnv('CHILD_FILE', path('child'));
    const solvers =
      'reports-then-hangs,never-resolves,flat,waits,async-uniform,uniform,rounded-exact,returns-worse,reports-then-throws,reports-nonsense,calls-unfit';
    ({ rows } = await experiment({ ...ONE, solvers, timeLimit: 0.5 }));
  });

  it('are audited like any other, and their time includes their waits', () => {
    expect(rowOf('waits').profit).toBe(rowOf('flat').profit);
    expect(rowOf('waits').seconds).toBeGreaterThan(0.015);
    expect(rowOf('async-uniform').exactProfit).toBe(rowOf('uniform').exactProfit);
  });

  it("get a built-in solver's prices without losing a buyer, but not its proof", () => {
    expect(rowOf('rounded-exact').status).toBe('feasible');
    expect(rowOf('rounded-exact').ratio).toBeCloseTo(1, 12);
  });

  it('keep their best prices, and the profit over time', () => {
    const { profit, traceProfit, traceSeconds, traceBound, stopped } = rowOf('returns-worse');
    expect([profit, traceProfit.at(-1), stopped]).toEqual([rowOf('flat').profit, profit, false]);
    expect(traceProfit[0]).toBeLessThan(profit);
    expect([traceSeconds.length, traceBound]).toEqual([traceProfit.length, undefined]);
  });

  it('keep them when they are ended at the time limit, and leave no process behind', () => {
    expect(rowOf('reports-then-hangs')).toMatchObject({
      status: 'feasible',
      profit: rowOf('flat').profit,
      stopped: true,
      cause: 'time-limit',
      seconds: 0.5,
    });
    const pid = readFileSync(path('child'), 'utf8');
    // An ended process may remain as a zombie until it is reaped.
    expect(linesIn(`/proc/${pid}/stat`).filter((line) => !line.includes(') Z '))).toEqual([]);
  });

  it.each([
    ['never-resolves', 'timeout', /time limit/],
    ['reports-then-throws', 'failed', /^too late$/],
    ['reports-nonsense', 'failed', /A price is a number of 0 or more/],
    ['calls-unfit', 'failed', /context.solve\("graph"\): it does not apply: .*more than 2 items/],
  ])('make "%s" a %s row', (solver, status, reason) => {
    expect(rowOf(solver)).toMatchObject({ status, reason: expect.stringMatching(reason) });
  });

  it.each([{}, { costs: 2 }, { tick: 4 }, { costs: 2, tick: 4 }])(
    'have %j applied as a built-in solver has, also to the prices that they report',
    async (options) => {
      const { solvers } = await loadCatalogue({ plugin: [plugin] });
      const { instance } = await poseProblem(generate('hypergraph', { items: 6, customers: 14 }), options);
      const settings = { timeLimit: 10, stream: [] };
      const bestSoFar = vi.fn();
      const monitor = { begin: vi.fn(), end: vi.fn(), interrupted: () => false, bestSoFar };
      const pricingOf = async (id) =>
        (
          await attemptSolve(
            solvers.find((solver) => solver.id === id),
            instance,
            settings,
            monitor,
          )
        ).pricing;
      const profits = [await pricingOf('async-uniform'), await pricingOf('uniform')].map(
        ({ numerators, denominator }) => numerators.map((price) => Number(price) / Number(denominator)),
      );
      expect(profits[0]).toEqual(profits[1]);
      const returned = await pricingOf('returns-worse');
      expect(bestSoFar.mock.lastCall[0].pricing).toEqual(returned);
    },
  );

  it('can be hunted, with the same result as the solver that they call', async () => {
    const [own, builtIn] = [[], []];
    for (const [solver, found] of [
      ['async-uniform', own],
      ['uniform', builtIn],
    ]) {
      const flags = `--plugin ${plugin} --solver ${solver} --family graph --items 3 --steps 200 --json --out`;
      found.push(JSON.parse((await inProcess(`hunt ${flags}`, path(`${solver}.json`))).stdout).ratio);
    }
    expect(own[0]).toBeLessThan(1);
    expect(own[0]).toBeCloseTo(builtIn[0], 9);
  });
});

it.each([
  ['flat.price=101', /Give a number from 0 up to 100/],
  ['flat.rule=triple', /Give one of plain, double/],
  ['flat.rule=1', /Give one of plain, double/],
  ['flat.free=yes', /Give one of false, true/],
  ['equal.value=1.5', /Give a whole number from 1/],
  ['equal.k=2', /Choose from: items, customers, order, value/],
  ['fixed.price=1', /does not use fixed/],
])('refuses --param %s', async (param, message) => {
  const words = `experiment --plugin ${plugin} --family equal --solvers flat --param ${param} --out`;
  expectBadInput(await inProcess(words, path('refused')), message);
});

it.each([
  ['{ n: 3 }', /parameters.n must be a parameter such as/],
  ['{ n: { default: 0, min: 1 } }', /whose default is one of its values/],
  ["{ n: { default: 'a', choices: ['a', '../b'] } }", /lower-case words/],
  ['{ epsilon: { default: 1 } }', /which have flags: epsilon, work/],
  ["{ 'a b': { default: 1 } }", /camel case/],
])('refuses the declaration %s', async (parameters, message) => {
  const file = path(`declares-${Buffer.from(parameters).toString('hex')}.js`);
  writeFileSync(file, `export const solvers = [{ id: 'x', solve() {}, parameters: ${parameters} }];`);
  expectBadInput(await inProcess('list --plugin', file), message);
});

it('lists the parameters of all three kinds, and generates with them', async () => {
  const { stdout } = await inProcess(`list --plugin ${plugin}`);
  for (const name of ['flat.rule', 'fixed.price', 'equal.value', 'online.epsilon', 'search.temperature'])
    expect(stdout).toContain(name);
  const generated = async (flags) => {
    await inProcess(`generate --plugin ${plugin} --customers 1 ${flags} --out`, path('generated.csv'));
    return linesIn(path('generated.csv'))[1];
  };
  expect(await generated('--family equal --param equal.value=7')).toBe('a,7,1');
  const byParam = await generated(
    '--family hypergraph --param hypergraph.k=5 --param hypergraph.values=log-normal',
  );
  expect(byParam).toBe(await generated('--family hypergraph --k 5 --values log-normal'));
  expect(byParam).not.toBe(await generated('--family hypergraph --k 5'));
});
