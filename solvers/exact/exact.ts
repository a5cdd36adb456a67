// The optimum of any instance, part by part: by a polynomial algorithm where one fits, else by branch and
// bound. docs/exact.md gives the method, and why its `optimal` holds.
import { conditional } from '../approximation/conditional.js';
import { quickBound } from '../bounds/quick-bound.js';
import { meterFor } from '../meter.js';
import { partsOf } from '../parts.js';
import { tableauCells } from '../relaxation/market.js';
import type { Solver } from '../solver.js';
import { finishedTask, runTasks } from '../task.js';
import { polynomialOptimum } from './polynomial.js';
import { proofTask } from './proof.js';

const MOST_CELLS = 5e6;

export const exact: Solver = {
  id: 'exact',
  summary: 'the proved optimum, by a branch and bound made for this problem',
  version: '1',
  teamwork: true,
  parameters: ['work'],
  solve(instance, context) {
    const meter = meterFor(context);
    const parts = partsOf(instance);
    const tasks = parts.map(({ instance: part }, index) => {
      // A team shares the largest part.
      const team = index === parts.length - 1 ? context.team : undefined;
      const optimum = polynomialOptimum(part);
      if (optimum) return finishedTask(part, optimum);
      if (tableauCells(part) <= MOST_CELLS) return proofTask(part, meter, context.budget, team);
      return finishedTask(part, conditional.solve(part, context).pricing, quickBound(part));
    });
    return runTasks(instance, parts, tasks, meter, context);
  },
};
