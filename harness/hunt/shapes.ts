// The bundles of a probe: some of a family's, picked by a rule, or sunflowers.

import type { Family } from '../../generators/family.js';
import { DEFAULTS } from '../../generators/family.js';
import { FAMILIES, generateInstance } from '../../generators/index.js';
import { choose } from '../../model/errors.js';
import type { Random } from '../../model/random.js';
import { randomInteger } from '../../model/random.js';
import type { InstanceClass } from '../claims/claim.js';
import type { SearchSpace } from './candidate.js';
import { pick } from './candidate.js';
import { bundlesOf } from './search-space.js';

/** So many bundles are drawn from a family for each pair of items, which leaves out few trips of a highway. */
const POOL_DENSITY = 2;
const MAX_POOL = 6000;

type Bundle = readonly number[];
type Pool = Pick<SearchSpace, 'bundles' | 'network'>;

export interface Shape extends Pool {
  readonly items: number;
  /** Those of the bundles that have customers. */
  readonly chosen: readonly Bundle[];
  /** Items that many of them may share. */
  readonly hubs: readonly number[];
}

/** A pool depends on its key alone, so all searches of a thread share it. */
const pools = new Map<string, Pool | undefined>();

export class Shapes {
  private readonly family: Family;

  constructor(
    private readonly kind: InstanceClass,
    private readonly random: Random,
  ) {
    this.family = choose('family', FAMILIES, kind.family);
  }

  /**
   * Undefined if the family has no instance of this size.
   *
   * @param isWhole takes all bundles that fit the rule, and not just some
   */
  draw(size: number, isWhole: boolean): Shape | undefined {
    const { anySets } = this.kind;
    if (anySets && this.random() < 0.5) return this.sunflowers(size, anySets);
    const pool = this.poolOf(size);
    return pool && this.fromPool(size, pool, isWhole);
  }

  /** Twice as many of the family's bundles as there are items. */
  any(items: number): Shape | undefined {
    const pool = this.poolOf(items);
    return pool && { ...pool, items, hubs: [], chosen: sampled(this.random, pool.bundles, 2 * items) };
  }

  private poolOf(items: number): Pool | undefined {
    const { kind, family, random } = this;
    // A highway's trips are the same under every seed, while each seed gives another hierarchy or tree.
    const [settings, seed] = [
      pick(random, kind.settings ?? [{}]),
      items > 16 ? 1 : randomInteger(random, 1, 4),
    ];
    const key = JSON.stringify([family.id, items, settings, seed]);
    if (!pools.has(key)) {
      const customers = Math.min(MAX_POOL, POOL_DENSITY * items ** 2 + 10);
      const parameters = { ...DEFAULTS, ...settings, items, customers };
      const sample = family.reject?.(parameters) ? undefined : generateInstance(family, parameters, seed);
      pools.set(key, sample && { bundles: bundlesOf([sample]), network: sample.network });
    }
    return pools.get(key);
  }

  /** Any bundles, short ones, those through a hub, those that begin or end there, or disjoint ones. */
  private fromPool(items: number, { bundles, network }: Pool, isWhole: boolean): Shape {
    const { random } = this;
    const hubs = Array.from({ length: pick(random, [1, 1, 1, 2, 4]) }, () =>
      pick(random, [0, items - 1, (items - 1) >> 1, randomInteger(random, 0, items - 1)]),
    );
    const longest = Math.max(
      pick(random, [1, 2, 3, items / 4]),
      pick(random, [0, pick(random, bundles).length]),
    );
    const [begins, ends] = [0, -1].map((at) => (bundle: Bundle) => hubs.includes(bundle.at(at) as number));
    const rule = pick(random, [
      () => true,
      () => true,
      (bundle: Bundle) => bundle.length <= longest,
      (bundle: Bundle) => hubs.some((hub) => bundle.includes(hub)),
      begins,
      ends,
      (bundle: Bundle) => begins(bundle) || ends(bundle),
    ]);
    const most = isWhole ? 2 * items : pick(random, [1, 2, 4, items, items, 3 * items]);
    const some = sampled(random, bundles.filter(rule), most);
    const taken = new Set<number>();
    const isApart = (bundle: Bundle): boolean =>
      bundle.every((item) => !taken.has(item)) && bundle.every((item) => taken.add(item));
    const chosen = random() < 0.15 ? some.sort((a, b) => a.length - b.length).filter(isApart) : some;
    return { items, bundles, network, hubs, chosen: chosen.length > 0 ? chosen : [pick(random, bundles)] };
  }

  /** Bundles that share a core and have the rest to themselves, of one size or of several. */
  private sunflowers(petals: number, largest: number): Shape {
    const { random } = this;
    const [chosen, hubs]: [Bundle[], number[]] = [[], []];
    let items = 0;
    const fresh = (count: number): number[] => Array.from({ length: count }, () => items++);
    const flowers = pick(random, [1, 1, 1, 2, 4]);
    const coreSize = pick(random, [0, largest - 1, largest - 1, randomInteger(random, 0, largest - 1)]);
    const sizeOf = pick(random, [
      () => largest,
      () => largest,
      () => 1,
      () => randomInteger(random, 1, largest),
    ]);
    for (let flower = 0; flower < flowers; flower++) {
      const core = fresh(coreSize);
      hubs.push(...core);
      for (let petal = 0; petal < petals / flowers; petal++) {
        const size = petal === 0 ? largest : sizeOf();
        const shared = core.slice(0, size - 1);
        chosen.push([...shared, ...fresh(size - shared.length)]);
      }
    }
    return { items, bundles: chosen, hubs, chosen };
  }
}

/** So many of the list, or all, in random order. */
export function sampled<T>(random: Random, list: readonly T[], count = list.length): T[] {
  const copy = [...list];
  for (let i = 0; i < Math.min(count, copy.length); i++) {
    const j = randomInteger(random, i, copy.length - 1);
    [copy[i], copy[j]] = [copy[j], copy[i]];
  }
  return copy.slice(0, count);
}
