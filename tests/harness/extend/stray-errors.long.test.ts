import { writeFileSync } from 'node:fs';
import { expect, it } from 'vitest';
import { readResults } from '../../../formats/run/results.js';
import { pricebench, scratch } from '../../support/cli.js';

const path = scratch();

it('charges an error that nobody awaits to the solver that caused it, and to no other', async () => {
  writeFileSync(
    path('stray.js'),
    `const ones = ({ items }) => items.map(() => 1);
    const pause = (ms) => new Promise((resolve) => setTimeout(resolve, ms));
    export const solvers = [
      { id: 'at-once', async solve(instance, context) { context.solve('unknown'); return ones(instance); } },
      { id: 'meanwhile', async solve(instance) { pause(1).then(() => { throw new Error('during'); }); await pause(300); return ones(instance); } },
      { id: 'later', solve(instance) { setTimeout(() => { throw new Error('thrown'); }, 150); pause(150).then(() => { throw new Error('rejected'); }); return ones(instance); } },
      { id: 'innocent', async solve(instance) { await pause(400); return ones(instance); } },
      { id: 'waiting-skip', skip: async () => undefined, solve: ones },
    ];`,
  );
  const solvers = 'at-once,meanwhile,later,innocent,waiting-skip';
  const { stderr } = pricebench(
    `experiment --family graph --items 4 --customers 6 --seeds 2 --jobs 1 --samples 1 --solvers ${solvers} --plugin ${path('stray.js')} --out`,
    path('run'),
  );
  const rows = await readResults(path('run', 'results.csv'));
  const outcomes = (id) =>
    rows.filter(({ solver }) => solver === id).map(({ reason, status }) => reason ?? status);
  const twice = (pattern) => Array(2).fill(expect.stringMatching(pattern));
  expect(outcomes('innocent')).toEqual(twice(/^feasible$/));
  expect(outcomes('at-once')).toEqual(twice(/unknown built-in solver/));
  expect(outcomes('meanwhile')).toEqual(twice(/during/));
  expect(outcomes('waiting-skip')).toEqual(twice(/not a promise/));
  expect(outcomes('later')).toEqual(twice(/^feasible$|thrown|rejected/));
  expect(stderr).toMatch(/later caused an error after its run had ended: thrown/);
  expect(stderr).toMatch(/later caused an error after its run had ended: rejected/);
});
