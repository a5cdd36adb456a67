// What a report is told about the built-in families and solvers.
import { DEFAULTS, type Family, type FamilyParameters, type Theorem } from '../generators/family.js';
import { FAMILIES, generateInstance } from '../generators/index.js';
import { audit } from '../model/audit.js';
import { choose } from '../model/errors.js';
import { scaledPricing } from '../model/pricing.js';
import { randomStream } from '../model/random.js';
import { toNumber } from '../model/rational.js';
import { mean } from '../model/statistics.js';
import { assignmentsOf } from '../reports/analysis/assignments.js';
import type { Background } from '../reports/documents/experiment.js';
import type { FamilyTheorem } from '../reports/figures/theorem.js';
import { provedByValues } from '../solvers/bounds/value-bound.js';
import { SOLVERS } from '../solvers/index.js';
import { MECHANISMS } from '../solvers/mechanisms/index.js';
import { SolverCall } from './call.js';
import { flagOf } from './options/flag-name.js';

/** A randomised solver's ratio on a tight instance is the mean of as many runs as take this many items in all. */
const TIGHT_ITEMS = 100_000;
const MAX_TIGHT_RUNS = 2000;

const QUANTITIES = {
  items: 'items n',
  k: 'items in a bundle k',
  maxLength: 'longest trip / shortest trip',
};

export const BACKGROUND: Background = {
  builtIn: [...SOLVERS, ...MECHANISMS].map(({ id }) => id),
  theorems: FAMILIES.flatMap((family) => (family.theorem ? describe(family, family.theorem) : [])),
};

function describe({ id }: Family, { solver, parameter, tight }: Theorem): FamilyTheorem {
  return {
    family: id,
    solver,
    quantity: QUANTITIES[parameter],
    place({ items, customers, settings }) {
      const given = new Map([...assignmentsOf(settings), ['items', String(items)]]);
      const name = flagOf(parameter).slice(2);
      const [value, length] = [name, 'length'].map((key) => Number(given.get(key)));
      given.delete(name);
      const x = parameter === 'maxLength' ? Math.max(1, value / length) : value;
      return { x, conditions: [customers, ...given] };
    },
    tight: tight && {
      family: tight.family.id,
      ratioAt: (x) => tightRatio(solver, tight.family, { ...DEFAULTS, ...tight.parameters, [parameter]: x }),
    },
  };
}

function tightRatio(solver: string, family: Family, parameters: FamilyParameters): number | undefined {
  if (parameters.items > TIGHT_ITEMS || family.reject?.(parameters)) return undefined;
  const instance = generateInstance(family, parameters, 1);
  const optimum = provedByValues(instance, scaledPricing(instance, family.planted?.(parameters) ?? []));
  const call = new SolverCall(choose('solver', SOLVERS, solver), {});
  const runs = call.solver.randomized
    ? Math.min(MAX_TIGHT_RUNS, Math.ceil(TIGHT_ITEMS / parameters.items))
    : 1;
  const random = randomStream('tight', family.id);
  const profits = Array.from({ length: runs }, () =>
    toNumber(audit(instance, call.solve(instance, random).pricing).profit),
  );
  return optimum && mean(profits) / toNumber(optimum);
}
