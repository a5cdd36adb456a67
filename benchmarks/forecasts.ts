// Prices for new customers on simulated markets: what they earn, and how often the forecast's intervals cover that.
import type { FamilyParameters } from '../generators/family.js';
import { FAMILIES, generateMore } from '../generators/index.js';
import { evaluate } from '../harness/api/evaluate.js';
import { solve } from '../harness/api/solve.js';
import { choose } from '../model/errors.js';
import { randomStream } from '../model/random.js';
import { mean } from '../model/statistics.js';
import { textTable } from '../reports/tables/text-table.js';

const [MARKETS, NEW_CUSTOMERS, FOLDS] = [240, 20_000, 5];
const SOLVERS = [{ solver: 'regularized' }, { solver: 'search', work: 2, rawPrices: true }];
const LAWS: readonly [string, Partial<FamilyParameters>][] = [
  ['graph', { items: 20, values: 'noisy-additive' }],
  ['highway', { items: 12, values: 'noisy-additive' }],
  ['hypergraph', { items: 40, values: 'log-normal' }],
  ['tollbooth', { items: 15, values: 'uniform' }],
];
const SIZES = [60, 200, 600];

/** The informed prices are fitted to a tenth of the new customers. Today's prices are those, each off by up to 30%. */
export async function forecastsText(): Promise<string> {
  const results = SOLVERS.map((): Record<'covers' | 'coversGain' | 'falseGain' | 'share', number>[] => []);
  for (let seed = 1; seed <= MARKETS; seed++) {
    const [id, law] = LAWS[seed % LAWS.length];
    const parameters = { ...law, customers: SIZES[seed % SIZES.length] };
    const draw = (more: number): ReturnType<typeof generateMore> =>
      generateMore(choose('family', FAMILIES, id), parameters, seed, {}, more);
    const { first, further } = draw(NEW_CUSTOMERS);
    const random = randomStream('today', seed);
    const informed = (await solve(draw(NEW_CUSTOMERS / 10).further, { solver: 'regularized' })).prices;
    const current = Object.fromEntries(
      Object.entries(informed).map(([item, price]) => [item, (price * (0.7 + 0.6 * random())).toFixed(2)]),
    );
    const earned = (prices: Record<string, number | string>): number =>
      evaluate(further, prices).profit / NEW_CUSTOMERS;
    for (const [s, options] of SOLVERS.entries()) {
      const { exactPrices, forecast } = await solve(first, { ...options, current, folds: FOLDS });
      const [profit, gain] = [earned(exactPrices), earned(exactPrices) - earned(current)];
      const covers = (amount: number, [low, high]: readonly number[] = []): number =>
        Number(low <= amount && amount <= high);
      results[s].push({
        covers: covers(profit, forecast?.interval),
        coversGain: covers(gain, forecast?.current?.interval),
        falseGain: Number(gain <= 0 && (forecast?.current?.interval[0] ?? 0) > 0),
        share: profit / earned(informed),
      });
    }
  }
  const rows = results.map((own, s) => [
    SOLVERS[s].solver,
    String(own.length),
    ...(['covers', 'coversGain', 'falseGain', 'share'] as const).map(
      (key) => `${(100 * mean(own.map((market) => market[key]))).toFixed(1)}%`,
    ),
  ]);
  const titles = [
    'solver',
    'markets',
    'profit covered',
    'gain covered',
    'false gains',
    'share of informed prices',
  ];
  return textTable(titles, rows, ['left', 'right', 'right', 'right', 'right', 'right']);
}
