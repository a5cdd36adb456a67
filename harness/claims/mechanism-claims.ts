// The claims about online mechanisms and the auction. solvers/mechanisms/controls.ts has their controls.

import { type Facts, mechanismEarns } from './checks.js';
import type { Case, Claim } from './claim.js';
import { alternatingValues, leaderTrap, lowAndHighValues, type StreamShape } from './separating.js';

const OFFLINE = "the profit to the offline algorithm's";

const ONE_ITEM: StreamShape = { name: 'one-item', items: 1, bundles: [['1']], customers: 30_000 };
const ONE_ITEM_LONG: StreamShape = { ...ONE_ITEM, name: 'one-item-long', customers: 100_000 };
const GRAPH: StreamShape = {
  name: 'graph',
  items: 6,
  bundles: [['1'], ['2'], ['3'], ['4'], ['5', '6']],
  customers: 50_000,
};
const HIGHWAY: StreamShape = { name: 'highway', items: 3, bundles: [['1', '2']], customers: 20_000 };
const LONG_HIGHWAY_STREAM: StreamShape = { ...HIGHWAY, name: 'highway-long', customers: 150_000 };

/** The constant in the additive loss of Theorems 8.1 and 8.2. docs/mechanisms.md proves 6.5 at ε = 0.1. */
const LEADER_CONSTANT = 7;
/** The constant in the regret term that posted prices are tested against. The paper gives none. */
const POSTED_CONSTANT = 5;

function lessLeaderLoss(benchmark: number, { items, maxValue, epsilon }: Facts): number {
  return (1 - epsilon) * benchmark - LEADER_CONSTANT * items * (maxValue / epsilon) * Math.log(1 / epsilon);
}

/** The three algorithms of section 8.3 have one bound. */
function onlineHighway(
  solver: string,
  flaws: readonly string[],
  own: Pick<Case, 'label' | 'claim' | 'separating'>,
): Case {
  return {
    ...own,
    solver,
    only: ({ customers }) => customers >= HIGHWAY.customers,
    check: mechanismEarns(
      'optimum',
      (optimum, { items, epsilon }) => optimum / ((1 + epsilon) * 2 * Math.ceil(Math.log2(items + 1))),
    ),
    controls: flaws.map((flaw) => `${solver}:${flaw}`),
    constant:
      'The paper promises the ratio of Theorem 6.1 divided by 1 + ε, less an additive loss that it only calls polynomial. We test long streams and allow no additive loss.',
    ownConstant: true,
  };
}

export const MECHANISM_CLAIMS: readonly Claim[] = [
  {
    id: 'theorem-8.1',
    source: 'Theorem 8.1',
    cases: [
      {
        solver: 'online',
        claim: 'One item online earns (1 - ε) OPT - O((h/ε) log(1/ε)).',
        check: mechanismEarns('optimum', lessLeaderLoss),
        separating: [leaderTrap(ONE_ITEM), ...lowAndHighValues(ONE_ITEM)],
        controls: ['online:fixed-price', 'online:unperturbed'],
        constant: `The loss tested is ${LEADER_CONSTANT} (h/ε) ln(1/ε). The constant is our choice; docs/mechanisms.md proves that it is enough.`,
        ownConstant: true,
      },
    ],
    quick: { seeds: 1, customers: 10_000 },
  },
  {
    id: 'theorem-8.2',
    source: 'Theorem 8.2',
    cases: [
      {
        solver: 'online',
        claim: 'Hypergraphs online earn (1 - ε) ALG - O((nh/ε) log(1/ε)).',
        check: mechanismEarns('offline', lessLeaderLoss),
        separating: [...lowAndHighValues(GRAPH), leaderTrap(GRAPH, 3)],
        controls: ['online:fixed-price', 'online:unperturbed'],
        constant: `The loss tested is ${LEADER_CONSTANT} (nh/ε) ln(1/ε), with our constant for Theorem 8.1.`,
        ownConstant: true,
        measure: OFFLINE,
      },
    ],
    quick: { seeds: 1, k: 2, order: 'shifting', repeats: 20 },
  },
  {
    id: 'posted-prices',
    source: 'Section 8.2, posted prices',
    cases: [
      {
        solver: 'online-posted',
        claim: 'Seeing only purchases is enough, with h known.',
        check: mechanismEarns(
          'offline',
          (offline, { items, maxValue, epsilon }) =>
            offline / (1 + epsilon) - POSTED_CONSTANT * Math.sqrt((items * maxValue * offline) / epsilon),
        ),
        separating: lowAndHighValues(ONE_ITEM_LONG),
        controls: ['online-posted:fixed-price', 'online-posted:no-feedback'],
        constant: `The paper gives no bound. We test ALG/(1 + ε) - ${POSTED_CONSTANT} sqrt(nh ALG/ε), which has the form of Exp3's regret. The constant is our choice, and stricter than what docs/mechanisms.md proves.`,
        ownConstant: true,
        measure: OFFLINE,
      },
    ],
    quick: { seeds: 1, items: 1, order: 'random', repeats: 10 },
  },
  {
    id: 'section-8.3',
    source: 'Section 8.3',
    cases: [
      onlineHighway('online-highway', ['fixed-price', 'unperturbed'], {
        label: 'leader',
        claim: 'The perturbed leader keeps the ratio of Theorem 6.1.',
        separating: [...lowAndHighValues(HIGHWAY), leaderTrap(HIGHWAY)],
      }),
      onlineHighway('online-highway-kkl', ['fixed-price', 'no-feedback'], {
        label: 'KKL',
        claim: 'An offline approximation algorithm keeps its ratio online.',
        separating: [...lowAndHighValues(HIGHWAY), leaderTrap(HIGHWAY)],
      }),
      onlineHighway('online-highway-posted', ['fixed-price', 'no-feedback'], {
        label: 'bandit',
        claim: 'Seeing only earnings is enough to keep that ratio.',
        separating: lowAndHighValues(LONG_HIGHWAY_STREAM),
      }),
    ],
    quick: {
      customers: 100_000,
      seeds: 1,
      repeats: 8,
      mechanisms: ['online-highway', 'online-highway-kkl', 'online-highway-posted'],
    },
  },
  {
    id: 'auction',
    source: 'Section 1, auction',
    cases: [
      {
        solver: 'auction',
        claim: 'With Õ(hn/ε²) bidders, truthfulness costs a factor of 1 + ε.',
        check: mechanismEarns(
          'offline',
          (offline, { items, maxValue, customers }) =>
            offline / (1 + Math.sqrt((maxValue * items) / customers)),
        ),
        separating: [alternatingValues({ ...ONE_ITEM, customers: 4000 })],
        controls: ['auction:alternating'],
        constant:
          'Tested with ε = sqrt(hn/m): the constant 1 and no logarithm. That is our choice, and stricter than what the paper cites.',
        ownConstant: true,
        measure: OFFLINE,
      },
    ],
    quick: { seeds: 2, customers: 3000 },
  },
];
