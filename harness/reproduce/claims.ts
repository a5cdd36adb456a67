// The paper's claims. Each has a config of its name in experiments/, and a bound that is written here, apart
// from the guarantee that the solver declares.
import type { Row } from '../../model/row.js';
import { type Check, closesIn, gapReaches, keepsPromise, reaches, settingOf } from './checks.js';

export interface Claim {
  readonly id: string;
  readonly source: string;
  readonly cases: readonly Case[];
  /** Flags that make its experiment shorter. */
  readonly quick: object;
}

export interface Case {
  readonly label?: string;
  readonly claim: string;
  /** The solver or mechanism whose rows are checked. */
  readonly solver: string;
  /** Picks among them. */
  only?(row: Row): boolean;
  readonly check: Check;
  /** Where the paper gives only an order of growth: what is tested, and where that comes from. */
  readonly constant?: string;
  readonly measure?: string;
}

const OFFLINE = "the profit to the offline algorithm's";
const FEW = { seeds: 1 };

const isolation = (k: number): number => (1 - 1 / k) ** (k - 1) / k;
const always = (bound: number): Check => reaches('always', () => bound);

function each(name: string, values: readonly number[], caseOf: (value: number) => Case): Case[] {
  return values.map((value) => ({
    label: `${name} = ${value}`,
    only: (row) => settingOf(row, name) === value,
    ...caseOf(value),
  }));
}

function single(id: string, source: string, only: Case, quick: object = FEW): Claim {
  return { id, source, cases: [only], quick };
}

const BLUM_HARTLINE =
  'The loss tested for each charged item is h ((1 + ln(1 + 1/s)) 2/ε + 1 + 1/s), where s is the least step between price levels (2% at ε = 0.1); docs/mechanisms.md derives it.';
const CLOSING =
  'The additive loss is only said to be polynomial. Tested: the ratio on the longest streams is above that on the shortest, which stands as the bound.';

export const CLAIMS: readonly Claim[] = [
  single('bipartite', 'Section 3, bipartite', {
    solver: 'bipartite',
    claim: 'The better side of a bipartite graph earns 1/2.',
    check: always(1 / 2),
  }),
  single(
    'theorem-3.1',
    'Theorem 3.1',
    {
      solver: 'graph',
      claim: 'A random cut earns 1/4 in expectation.',
      check: reaches('expected', () => 1 / 4),
    },
    { ...FEW, items: 12, customers: 20 },
  ),
  single('theorem-3.1-derandomized', 'Theorem 3.1, derandomised', {
    solver: 'graph-derandomized',
    claim: 'The best pairwise-independent cut earns 1/4.',
    check: always(1 / 4),
  }),
  {
    id: 'theorem-4.1',
    source: 'Theorem 4.1',
    cases: each('k', [2, 3, 4, 5, 6], (k) => ({
      solver: 'hypergraph',
      claim: 'A random set is an O(k)-approximation.',
      check: reaches('expected', () => isolation(k)),
      constant: 'The bound tested is (1/k)(1 - 1/k)^(k-1), from equation 4.1 of the proof.',
    })),
    quick: { ...FEW, items: 12, customers: 20, values: 'uniform' },
  },
  {
    id: 'theorem-4.1-derandomized',
    source: 'Theorem 4.1, derandomised',
    cases: each('k', [2, 3, 4, 5, 6], (k) => ({
      solver: 'hypergraph-derandomized',
      claim: 'A small sample space keeps the bound.',
      check: reaches('always', (row) => row.guarantee ?? isolation(k)),
      constant:
        "The bound tested is the sample space's own chance to isolate an item, in place of the paper's 1 - o(1).",
    })),
    quick: { ...FEW, items: 12, customers: 20, values: 'uniform' },
  },
  single(
    'theorem-5.1',
    'Theorem 5.1',
    {
      solver: 'exact',
      claim: 'Prices below cost can earn Ω(log n) times as much.',
      check: gapReaches((n) => (Math.log2(n) - 1) / 4),
      constant:
        'The bound tested is (log2 n - 1)/4, at the sizes where that is above 1: the construction earns n (n log2 n - n + 1) below cost, and otherwise each of its 2n items earns less than 2n.',
      measure: 'the optimum below cost to an upper bound at or above it',
    },
    { items: [4, 8, 16, 128], work: 100 },
  ),
  single('algorithm-a', 'Section 6, algorithm A', {
    solver: 'rooted',
    claim: 'Trips from one root are priced optimally.',
    check: always(1),
  }),
  single('theorem-6.1', 'Theorem 6.1', {
    solver: 'highway',
    claim: 'Halving the road is an O(log n)-approximation.',
    check: reaches('always', ({ items }) => 1 / (2 * Math.ceil(Math.log2(items + 1)))),
    constant:
      'The bound tested is 1/(2 ceil(log2(n + 1))): the 2 log2 n of the proof, with a level for trips on the last segment alone.',
  }),
  single('section-6.1-equal', 'Section 6.1, one length', {
    solver: 'equal-length',
    claim: 'Trips of one length allow 1/4.',
    check: always(1 / 4),
  }),
  single('section-6.1-range', 'Section 6.1, a range', {
    solver: 'equal-length',
    claim: 'Lengths within a factor c allow 1/(4c).',
    check: reaches('always', (row) => settingOf(row, 'length') / (4 * settingOf(row, 'max-length'))),
  }),
  single('laminar', 'Section 7, program', {
    solver: 'laminar',
    claim: 'A hierarchy of bundles is priced optimally.',
    check: always(1),
  }),
  {
    id: 'theorem-7.1',
    source: 'Theorem 7.1',
    cases: each('epsilon', [0.5, 0.2, 0.1, 0.02], (epsilon) => ({
      solver: 'laminar-fptas',
      claim: 'Rounding the values earns 1 - ε.',
      check: always(1 - epsilon),
    })),
    quick: FEW,
  },
  single(
    'theorem-8.1',
    'Theorem 8.1',
    {
      solver: 'online',
      claim: 'One item online earns (1 - ε) OPT - O((h/ε) log(1/ε)).',
      check: keepsPromise(),
      constant: BLUM_HARTLINE,
      measure: OFFLINE,
    },
    { ...FEW, customers: 10_000 },
  ),
  single(
    'theorem-8.2',
    'Theorem 8.2',
    {
      solver: 'online',
      claim: 'Hypergraphs online earn (1 - ε) ALG - O((nh/ε) log(1/ε)).',
      check: keepsPromise(),
      constant: 'The loss tested is that of Theorem 8.1 for each charged item.',
      measure: OFFLINE,
    },
    { ...FEW, k: 2, order: 'shifting' },
  ),
  single(
    'posted-prices',
    'Section 8.2, posted prices',
    {
      solver: 'online-posted',
      claim: 'Seeing only purchases is enough, with h known.',
      check: keepsPromise(),
      constant:
        'The paper gives no bound. Tested for each charged item: OPT/(1 + ε) - 7C - 6.5 sqrt(C OPT), where C is the sum of the K price levels times ln K; docs/mechanisms.md derives it.',
      measure: OFFLINE,
    },
    { ...FEW, items: 1, order: 'random', repeats: 10 },
  ),
  {
    id: 'section-8.3',
    source: 'Section 8.3',
    cases: [
      {
        label: 'leader',
        solver: 'online-highway',
        only: ({ customers }) => customers >= 20_000,
        claim: 'The perturbed leader earns (1 - ε) ALG less a polynomial.',
        check: keepsPromise(),
        constant:
          'The loss tested is that of Theorem 8.1 with 4/ε for 2/ε, plus 32h/ε, for each of 2n steps and each level of the road.',
        measure: OFFLINE,
      },
      {
        label: 'KKL',
        solver: 'online-highway-kkl',
        claim: 'Any offline solver can be taken online.',
        check: closesIn,
        constant: CLOSING,
        measure: OFFLINE,
      },
      {
        label: 'bandit',
        solver: 'online-highway-posted',
        claim: 'Seeing only earnings is enough.',
        check: closesIn,
        constant: CLOSING,
        measure: OFFLINE,
      },
    ],
    quick: { customers: [100, 60_000], repeats: 4, seeds: 6 },
  },
  single(
    'auction',
    'Section 1, auction',
    {
      solver: 'auction',
      claim: 'With Õ(hn/ε²) bidders, truthfulness costs a factor of 1 + ε.',
      check: keepsPromise(
        (row) =>
          (row.offlineProfit ?? 0) /
          (1 + Math.sqrt((settingOf(row, 'max-value') * row.items) / row.customers)),
      ),
      constant:
        'Tested with ε = sqrt(hn/m): the constant 1 and no logarithm. That is our choice, and stricter than what the paper cites.',
      measure: OFFLINE,
    },
    { ...FEW, customers: 3000 },
  ),
  single('short-paths', 'Section 6, short paths', {
    solver: 'short-paths',
    claim: 'Short trips with whole values are priced optimally (Guruswami et al.).',
    check: always(1),
  }),
  {
    id: 'grid',
    source: 'Section 1, grid',
    cases: each('epsilon', [0.5, 0.1], (epsilon) => ({
      solver: 'grid',
      claim: 'A few items allow 1/(1 + ε) (Hartline and Koltun).',
      check: always(1 / (1 + epsilon)),
    })),
    quick: FEW,
  },
];
