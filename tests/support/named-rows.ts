import { checkpointsOf } from '../../model/arrivals.js';
import { rowWith } from './rows.js';

/**
 * Rows that give nearly every figure, with each name as a solver, a mechanism, an instance and a parameter's value, and
 * with one name as a family and as a parameter. Some points have an interval, a guarantee or a note, and others not.
 */
export function rowsNamedBy(names, [family] = names) {
  const solved = names.flatMap((solver, s) =>
    names.map((instance, i) =>
      rowWith({
        family,
        solver,
        instance,
        customers: i === 0 ? 10 : 20,
        settings: `${family}=${i < 2 ? names[0] : instance}`,
        ...(s === 1 && { parameters: `${family}=${i % 2 ? names[0] : names[1]}` }),
        ratio: 1 / (2 + s + i),
        profit: 100 / (2 + s + i),
        stopped: s + i === 0,
        ...(s === 0 && { guarantee: 0.01, guaranteeKind: 'always' }),
        ...(s < 2 && { traceSeconds: [0.1, 1 + i], traceProfit: [1, 2 + i], traceBound: [200, 150] }),
      }),
    ),
  );
  const served = names.map((solver) =>
    rowWith({
      family: 'file',
      instance: family,
      kind: 'mechanism',
      solver,
      arrivals: 20,
      regretCurve: checkpointsOf(20).map(() => 50),
    }),
  );
  return [...solved, ...served];
}
