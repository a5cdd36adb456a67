// The claims about the algorithm that the paper sets its own against, and about the models of its section 9.1.

import { always, inExpectation } from './checks.js';
import type { Claim } from './claim.js';
import {
  disjointChoices,
  doublingTrips,
  harmonicBundles,
  harmonicValues,
  underModel,
  wholeSet,
} from './separating.js';

/** One price earns about 2/s of the optimum on s scales of values. */
const SCALES = 12;
const UNIT_DEMAND_MODELS = ['min-buying', 'envy-free'] as const;
const isolation = (k: number): number => (1 - 1 / k) ** (k - 1) / k;

function unitDemandClaim(id: string, source: string, solver: string, isRandomized: boolean): Claim {
  return {
    id,
    source,
    quick: { seeds: 1, items: 6, customers: 10, k: 2, ...(isRandomized && { repeats: 400 }) },
    cases: UNIT_DEMAND_MODELS.map((model) => ({
      label: model,
      solver,
      claim: 'The algorithm of Theorem 4.1 carries over to unit demand (Briest and Krysta).',
      only: (facts) => facts.model === model,
      check: (isRandomized ? inExpectation : always)(({ largestBundle }) => isolation(largestBundle)),
      separating: [underModel(disjointChoices(2, SCALES), model)],
      search: { family: 'hypergraph', settings: [{ k: 2 }], anySets: 4, model, passes: 8 },
      controls: ['uniform'],
      constant: 'The bound tested is (1/k)(1 - 1/k)^(k-1), as in equation 4.1.',
      ownConstant: true,
    })),
  };
}

export const MODEL_CLAIMS: readonly Claim[] = [
  {
    id: 'briest-krysta',
    source: 'Section 1, Briest and Krysta',
    quick: { seeds: 1, customers: 20, k: [2, 4] },
    cases: [
      {
        solver: 'briest-krysta',
        claim: 'Classes of values per item are an O(log B + log k)-approximation.',
        check: always(
          ({ largestBundle, relativeLoad }) =>
            1 / (4 * Math.max(1, Math.ceil(Math.log2(largestBundle * relativeLoad)))),
        ),
        separating: [harmonicValues(100), doublingTrips(10, 'apart')],
        search: { family: 'hypergraph', settings: [{ k: 2 }, { k: 4 }], anySets: 8, passes: 4 },
        controls: ['uniform'],
        constant:
          'The bound tested is 1/(4 max(1, ceil(log2(kB)))), where B is the most customers of one item.',
        ownConstant: true,
      },
    ],
  },
  unitDemandClaim('unit-demand', 'Section 9.1, unit demand', 'unit-demand', true),
  unitDemandClaim('unit-demand-derandomized', 'Section 9.1, derandomised', 'unit-demand-derandomized', false),
  {
    id: 'single-price',
    source: 'Section 2, general valuations',
    quick: { seeds: 1, items: 6, customers: 8, k: 3 },
    cases: [
      {
        solver: 'uniform',
        claim:
          'One price is an O(log m + log n)-approximation for any valuations (Balcan, Blum and Mansour).',
        check: always(({ items, customers }) => 1 / (1 + Math.log(items * customers))),
        separating: [wholeSet(40, true), wholeSet(40, false), harmonicBundles(12)],
        search: { family: 'hypergraph', settings: [{ k: 4 }], anySets: 8, model: 'multi-minded', passes: 12 },
        controls: ['uniform:top-bundle', 'uniform:one-item'],
        constant: 'The bound tested is 1/(1 + ln(nm)), for whole counts.',
        ownConstant: true,
      },
    ],
  },
  {
    id: 'dicut',
    source: 'Section 9.1, coupon model',
    quick: { seeds: 1, items: 6, customers: 10 },
    cases: [
      {
        solver: 'dicut',
        claim: 'On a highway with equal values, a directed cut earns 1/4, and otherwise 1/O(log h).',
        check: always(({ maxValue, minValue }) => 1 / (4 * (1 + Math.log(maxValue / minValue)))),
        separating: [underModel(doublingTrips(10, 'nested'), 'coupon')],
        search: { family: 'highway', model: 'coupon', passes: 6 },
        controls: ['uniform'],
        constant: 'The bound tested is 1/(4 (1 + ln(h/l))), for values from l to h.',
        ownConstant: true,
      },
    ],
  },
];
