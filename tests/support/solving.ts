import { readFileSync } from 'node:fs';
import { fileURLToPath } from 'node:url';
import { audit } from '../../model/audit.js';
import { randomStream } from '../../model/random.js';

export async function run(solver, instance, context = {}) {
  await solver.load?.();
  const defaults = { random: randomStream('test'), budget: { remaining: () => Infinity }, epsilon: 0.1 };
  const solution = solver.solve(instance, { ...defaults, ...context });
  return { ...solution, profit: audit(instance, solution.pricing).profit };
}

/** A budget that runs out at its `calls`-th reading, so that a time-out needs no clock. */
export function budgetOf(calls) {
  let left = calls;
  return { remaining: () => (left-- > 0 ? 1000 : 0) };
}

export const fixture = (name) => fileURLToPath(new URL(`../fixtures/${name}`, import.meta.url));

/** [file, optimum] for the instances with ties, fractional optima and badly scaled values. */
export const SMALL_FILES = readFileSync(fixture('small-optima.csv'), 'utf8')
  .trim()
  .split('\n')
  .slice(1)
  .map((line) => line.split(','));
