// Whichever phase of a solve is ended, by its time limit or by Ctrl-C, there are prices. No test here reads a clock.
import { describe, expect, it } from 'vitest';
import { solveWith } from '../../../harness/api/solve.js';
import { poseProblem } from '../../../harness/options/problem.js';
import { attemptSolve } from '../../../harness/run/attempt.js';
import { createInstance, evaluate, generate, solve } from '../../../index.js';
import { audit } from '../../../model/audit.js';
import { scaledPricing } from '../../../model/pricing.js';
import { randomStream } from '../../../model/random.js';
import { toNumber } from '../../../model/rational.js';
import { SOLVERS } from '../../../solvers/index.js';
import { withReductions } from '../../../solvers/reductions/index.js';
import { OUT_OF_TIME, sensiblePrices } from '../../../solvers/tie-breaking/sensible-prices.js';
import { budgetOf, run } from '../../support/solving.js';

const named = (name) => SOLVERS.find(({ id }) => id === name);
const ended = (cause) => ({ status: 'timeout', reason: 'ended', cause });
const CAUSES = ['interrupted', 'time-limit'];
const tree = generate('tollbooth', { items: 30, customers: 200 });
const current = Object.fromEntries(tree.items.map((item, i) => [item, 5 + (i % 3)]));

describe.each([
  [{}],
  [{ costs: '0.3', tick: '0.25' }],
  [{ costs: 2, belowCost: true }],
  [{ current, maxChange: '20%' }],
  [{ model: 'coupon', costs: 1 }],
])('auto with %j', (options) => {
  it('offers allowed prices that earn something, however short the time, and never worse ones later', async () => {
    const { instance } = await poseProblem(tree, options);
    for (const calls of [0, 5, 50]) {
      const offered = [];
      const offer = (pricing) => offered.push(toNumber(audit(instance, pricing).profit));
      const context = { budget: budgetOf(calls), work: 1, offer };
      const { profit } = await run(withReductions(named('auto')), instance, context);
      const profits = [...offered, toNumber(profit)];
      expect(offered[0]).toBeGreaterThan(0);
      expect(profits).toEqual(profits.toSorted((a, b) => a - b));
    }
  });

  it.each(CAUSES)('has prices if it ends as %s before its first offer', async (cause) => {
    const warnings = [];
    const settings = { rawPrices: true, warn: (warning) => warnings.push(warning) };
    const problem = await poseProblem(tree, options);
    const { result } = await solveWith(problem, named('auto'), settings, async () => ended(cause));
    const evaluation = evaluate(tree, result.exactPrices, options);
    expect([evaluation.notAllowed, evaluation.profit]).toEqual([undefined, result.profit]);
    expect(result.profit).toBeGreaterThan(0);
    expect(result.profit).toBeGreaterThanOrEqual(options.current ? evaluate(tree, current).profit : 0);
    expect(result.upperBound).toBeGreaterThan(result.profit);
    expect(warnings).toContainEqual(expect.stringMatching(/^auto was ended before it had prices/));
  });
});

it('gives no other prices in the name of an approximation algorithm, or after a crash', async () => {
  const problem = await poseProblem(tree, {});
  const attempt = (id, outcome) => solveWith(problem, named(id), {}, async () => outcome);
  await expect(attempt('tollbooth', ended('time-limit'))).rejects.toThrow('gave no prices');
  await expect(attempt('auto', { status: 'failed', reason: 'it crashed' })).rejects.toThrow('it crashed');
});

it('has prices that earn something with no time at all, although a random set of segments may be empty', async () => {
  const road = generate('equal-length', { items: 40, customers: 3, length: 35 });
  for (let seed = 0; seed < 10; seed++) {
    const context = { budget: budgetOf(0), random: randomStream(seed) };
    expect(toNumber((await run(named('auto'), road, context)).profit)).toBeGreaterThan(0);
  }
});

describe('the choice among equal prices', () => {
  const basket = createInstance({ customers: [{ bundle: ['a', 'b', 'c'], value: 9 }] });

  it('stops at whichever reading of its budget finds the time used up', async () => {
    const own = scaledPricing(basket, [9, 0, 0]);
    const answers = [];
    for (let calls = 0; calls === 0 || answers.at(-1).keptBecause === OUT_OF_TIME; calls++)
      answers.push(await sensiblePrices(basket, own, undefined, budgetOf(calls)));
    const stopped = answers.slice(0, -1);
    // The first program, the elimination and the second program each read it.
    expect(stopped.length).toBeGreaterThanOrEqual(3);
    for (const { pricing } of stopped) expect(pricing).toBe(own);
    expect(answers.at(-1).pricing).toEqual(scaledPricing(basket, [3, 3, 3]));
  });

  it.each([
    [ended('interrupted'), 'was interrupted'],
    [ended('time-limit'), 'did not end in time'],
    [{ status: 'failed', reason: 'it crashed' }, 'it crashed'],
  ])("is a job with a time limit, and leaves the solver's prices if it ends as %j", async (ending, words) => {
    const [warnings, limits] = [[], []];
    const runJob = async (job) => {
      if (job.kind === 'solve') return attemptSolve(named('exact'), job.instance, job.settings);
      limits.push(job.settings.timeLimit);
      return ending;
    };
    const options = { timeLimit: 7, warn: (warning) => warnings.push(warning) };
    const { result } = await solveWith(await poseProblem(basket, {}), named('exact'), options, runJob);
    const raw = await solve(basket, { solver: 'exact', rawPrices: true });
    expect([result.prices, result.status, limits]).toEqual([raw.prices, 'optimal', [7]]);
    expect(warnings).toEqual([expect.stringContaining(words)]);
  });
});
