// The mechanisms' targets, as means over seeds with default settings.
import { createInstance } from '../formats/instance/json/json.js';
import { instanceData } from '../formats/instance/json/json-data.js';
import { type GenerateOptions, generate } from '../harness/api/generate.js';
import { finish, offlineCall, type Simulation, simulate } from '../harness/simulation/simulate.js';
import { checkpointsOf } from '../model/arrivals.js';
import { audit } from '../model/audit.js';
import { choose } from '../model/errors.js';
import type { Instance } from '../model/instance.js';
import { scaledPricing } from '../model/pricing.js';
import { randomInteger, randomStream } from '../model/random.js';
import { toNumber } from '../model/rational.js';
import { mean } from '../model/statistics.js';
import { textTable } from '../reports/tables/text-table.js';
import { formatNumber, formatRatio, formatSeconds } from '../reports/words.js';
import { MECHANISMS } from '../solvers/mechanisms/index.js';

const SEEDS = Array.from({ length: 10 }, (_, s) => s + 1);
const LENGTHS = [1000, 10_000, 100_000];
const GUESSES = 20;
const ONE_ITEM = { items: 1, k: 1, customers: 200_000 };

function playOn(id: string, instance: Instance, seed: number, shuffle = false): Simulation {
  const mechanism = choose('mechanism', MECHANISMS, id);
  const settings = { stream: [seed, 1], maxValue: instance.values[0], shuffle };
  return finish(simulate(mechanism, offlineCall(mechanism.offline, settings), instance, settings));
}

export function mechanismsText(): string {
  return [
    shares(),
    regrets('graph', ['online', 'online-posted', 'auction']),
    regrets(
      'highway',
      MECHANISMS.map(({ id }) => id),
    ),
    crossing(),
    growth(),
  ].join('\n');
}

function shares(): string {
  const cases: [id: string, family: string, options: GenerateOptions][] = [
    ['online', 'hypergraph', ONE_ITEM],
    ['online-posted', 'hypergraph', ONE_ITEM],
    ['auction', 'graph', { items: 8, customers: 20_000 }],
    ['auction', 'highway', { items: 8, customers: 20_000 }],
  ];
  const rows = cases.map(([id, family, options]) => {
    const plays = SEEDS.map((seed) => playOn(id, generate(family, { ...options, seed }), seed));
    const share = mean(plays.map(({ profit, offlineProfit }) => toNumber(profit) / toNumber(offlineProfit)));
    return [
      id,
      `${options.customers} on ${options.items === 1 ? 'one item' : `${family}, ${options.items} items`}`,
      formatRatio(share),
    ];
  });
  return textTable(['mechanism', 'customers', 'share of offline'], rows, ['left', 'left', 'right']);
}

/** Values follow a hidden worth of each item, so guessing does badly. Shorter streams are the start of the longest. */
function regrets(family: string, ids: readonly string[]): string {
  const longest = SEEDS.map((seed) =>
    generate(family, { items: 7, customers: LENGTHS[LENGTHS.length - 1], seed, values: 'noisy-additive' }),
  );
  const listed = longest.map(instanceData);
  const streams = LENGTHS.map((length) =>
    listed.map((data) => createInstance({ ...data, customers: data.customers.slice(0, length) })),
  );
  const guessed = mean(longest.map(guessedProfit)) / LENGTHS[LENGTHS.length - 1];
  const rows = ids.map((id) => {
    const plays = streams.map((instances) => instances.map((instance, s) => playOn(id, instance, SEEDS[s])));
    const perCustomer = (own: readonly Simulation[], amount: (one: Simulation) => number): number =>
      mean(own.map((one) => amount(one) / one.arrivals));
    const offline = perCustomer(plays[plays.length - 1], ({ offlineProfit }) => toNumber(offlineProfit));
    return [
      id,
      ...[
        ...plays.map((own) => perCustomer(own, ({ curve }) => curve[curve.length - 1])),
        offline - guessed,
        offline,
      ].map((number) => formatNumber(number)),
    ];
  });
  const header = [
    `regret per customer, ${family}`,
    ...LENGTHS.map(String),
    'of a random guess',
    'offline profit per customer',
  ];
  return textTable(header, rows, ['left', ...header.map(() => 'right' as const)]);
}

/** The mean profit of prices that are drawn uniformly up to the largest value. */
function guessedProfit(instance: Instance): number {
  const random = randomStream('guess');
  const guess = (): number =>
    toNumber(
      audit(
        instance,
        scaledPricing(
          instance,
          instance.items.map(() => randomInteger(random, 0, instance.values[0])),
        ),
      ).profit,
    );
  return mean(Array.from({ length: GUESSES }, guess));
}

/** The market of examples/two-tolls.csv, on which item prices earn 5/3 as much as one uniform price. */
function crossing(): string {
  const customers = [
    { bundle: ['1'], value: 20, count: 50_000 },
    { bundle: ['3'], value: 4, count: 250_000 },
  ];
  const instance = createInstance({ items: ['1', '2', '3'], customers });
  const [bandit, baseline] = ['online-highway-posted', 'online-highway-uniform'].map((id) =>
    SEEDS.map((seed) => playOn(id, instance, seed, true)),
  );
  const rows = checkpointsOf(bandit[0].arrivals).map((arrivals, c) => [
    String(arrivals),
    ...[bandit, baseline].map((plays) =>
      formatRatio(
        1 -
          mean(
            plays.map(
              ({ curve, offlineProfit, arrivals: all }) =>
                (curve[c] / arrivals) * (all / toNumber(offlineProfit)),
            ),
          ),
      ),
    ),
  ]);
  return textTable(['two tolls: customers', 'bandit', 'uniform baseline'], rows.slice(-13), [
    'right',
    'right',
    'right',
  ]);
}

/** The same rows with larger counts, so that only the stream grows. */
function growth(): string {
  const base = generate('graph', { items: 50, customers: 10_000 });
  const rows = [10, 100, 1000].map((times) => {
    const scaled = (counts: Float64Array): Float64Array => counts.map((count) => count * times);
    const instance = {
      ...base,
      counts: scaled(base.counts),
      rows: { ...base.rows, counts: scaled(base.rows.counts) },
    };
    const mechanism = choose('mechanism', MECHANISMS, 'online');
    const settings = { stream: [1, 1], shuffle: true };
    const game = simulate(mechanism, offlineCall(mechanism.offline, settings), instance, settings);
    const held = [heapNow()];
    let turn = game.next();
    for (let count = 0; !turn.done; turn = game.next()) if (++count % 40 === 0) held.push(heapNow());
    const { arrivals, seconds } = turn.value;
    return [
      String(arrivals),
      formatSeconds(seconds),
      formatSeconds(seconds / arrivals),
      `${(Math.max(...held) - held[0]).toFixed(1)} MB`,
    ];
  });
  return textTable(['online: customers', 'time', 'for each', 'most memory held'], rows, [
    'right',
    'right',
    'right',
    'right',
  ]);
}

/** In megabytes, after a collection. `npm run bench` allows that. */
function heapNow(): number {
  globalThis.gc?.();
  const { heapUsed, arrayBuffers } = process.memoryUsage();
  return (heapUsed + arrayBuffers) / 1e6;
}
