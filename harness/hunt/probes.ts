// Random instances of the kinds on which pricing algorithms fail. The usual families are too kind: one price already
// earns most of their optimum. A probe draws its shape, its prices, its counts, and the order and the names of its items
// independently, each from several extremes.

import { numberedItems } from '../../model/names.js';
import type { Random } from '../../model/random.js';
import { randomInteger } from '../../model/random.js';
import type { InstanceClass } from '../claims/claim.js';
import type { Candidate, SearchSpace } from './candidate.js';
import { pick, sideBySide, tied } from './candidate.js';
import type { Shape } from './shapes.js';
import { Shapes, sampled } from './shapes.js';

/** Small sizes, and those around powers of two, where halving and sample spaces have their edge cases. */
const SIZES = [1, 2, 3, 3, 4, 4, 5, 6, 7, 8, 9, 12, 15, 16, 17, 24, 31, 32, 33, 48, 64];
/** The factor between the highest price and the lowest. */
const RANGES = [1, 3, 10, 100, 2 ** 12, 2 ** 20, 2 ** 36];
/** Larger values would have too many digits in sixteenths. */
const MAX_FRACTIONAL_VALUE = 2 ** 26;
const MAX_RANDOM_COUNT = 1e6;
/** A ladder has at most this many values, each twice the one before. Their revenues still add up exactly in floats. */
const MAX_RUNGS = 44;
const LARGE_SIZES = [16, 31, 32, 48, 63, 64];
const PROBABILITY = { ladder: 0.08, twoMarkets: 0.15, freeValues: 0.6, sixteenths: 0.2, otherNames: 0.3 };
/** Up to this size the values may also be free, as `exact` then finds the optimum at once. */
const MAX_FREE = { items: 8, customers: 12 };
const WORDS = ['tea', 'Cake', 'item 10', 'item 9', '007', 'Z', 'a', 'é', '2', '10'];

export interface Probe {
  readonly candidate: Candidate;
  /** What a search that starts from it may use. */
  readonly space: SearchSpace;
}

export class Prober {
  private readonly shapes: Shapes;

  constructor(
    private readonly kind: InstanceClass,
    private readonly random: Random,
  ) {
    this.shapes = new Shapes(kind, random);
  }

  /**
   * Undefined if the class has no instance of the size that was drawn.
   *
   * @param isPlain asks for many bundles on many items, with a price of 1 on each item and equal counts
   */
  draw(isPlain = false): Probe | undefined {
    const { kind, random } = this;
    const { model, maxItems = Infinity, maxAmount } = kind;
    const first = this.market(isPlain);
    if (!first) return undefined;
    const { network } = first.shape;
    const second = !network && !isPlain && random() < PROBABILITY.twoMarkets ? this.market() : undefined;
    const whole = second ? sideBySide(first.candidate, second.candidate) : first.candidate;
    const { items, customers, witness } = whole;
    if (items > maxItems || (!witness && (items > MAX_FREE.items || customers.length > MAX_FREE.customers)))
      return undefined;

    const order = network ? undefined : this.order(items);
    const moved = (bundle: readonly number[]): readonly number[] =>
      order ? bundle.map((item) => order[item]).sort((a, b) => a - b) : bundle;
    const placed = witness && [...witness];
    for (const [item, place] of order?.entries() ?? []) if (placed && witness) placed[place] = witness[item];
    const isModest = !maxAmount && customers.every(({ value }) => value <= MAX_FRACTIONAL_VALUE);
    const candidate = {
      items,
      customers: customers.map((customer) => ({ ...customer, bundle: moved(customer.bundle) })),
      witness: placed,
      names: network ? undefined : this.names(items),
      inSixteenths: isModest && random() < PROBABILITY.sixteenths,
    };
    // Moving a whole pool would cost more than the probe.
    const spare = Array.from({ length: items }, () => moved(pick(random, first.shape.bundles)));
    const bundles = [...spare, ...candidate.customers.map(({ bundle }) => bundle)];
    const room = witness ? customers.length + items : MAX_FREE.customers;
    return {
      candidate,
      space: { model, network, items, customers: room, bundles, maxAmount: maxAmount ?? kind.maxCount },
    };
  }

  private market(isPlain = false): { shape: Shape; candidate: Candidate } | undefined {
    const { kind, random } = this;
    const { model, maxItems = Infinity, maxAmount = Infinity } = kind;
    const isLarge = maxItems === Infinity && (isPlain || random() < PROBABILITY.ladder);
    const size = pick(random, isLarge ? LARGE_SIZES : SIZES.filter((own) => own <= maxItems));
    const shape = isPlain ? this.shapes.any(size) : this.shapes.draw(size, isLarge);
    if (!shape) return undefined;
    const { items, chosen } = shape;
    const customers = chosen.map((bundle) => ({ bundle, value: 0, count: 1 }));
    if (isPlain)
      return { shape, candidate: tied({ items, customers, witness: new Array(items).fill(1) }, kind) };
    if (isLarge) return { shape, candidate: this.ladder(shape) };
    const range = Math.min(maxAmount, pick(random, RANGES));
    const planted = tied({ items, customers, witness: this.prices(shape, range) }, kind);
    const isSmall = !model && items <= MAX_FREE.items && customers.length <= MAX_FREE.customers;
    const valued = isSmall && random() < PROBABILITY.freeValues ? this.freed(planted, range) : planted;
    return { shape, candidate: this.counted(valued) };
  }

  /** Each customer brings the same revenue and has twice the value of the one before, which an item of their own takes. */
  private ladder({ items, chosen }: Shape): Candidate {
    const witness = new Array<number>(items).fill(0);
    const [rungs, seen]: [(readonly number[])[], Set<number>] = [[], new Set()];
    for (const bundle of chosen.toSorted((a, b) => a.length - b.length)) {
      const own = bundle.findLast((item) => !seen.has(item));
      if (own === undefined || rungs.length === MAX_RUNGS) continue;
      witness[own] = 2 ** rungs.length - bundle.reduce((sum, item) => sum + witness[item], 0);
      for (const item of bundle) seen.add(item);
      rungs.push(bundle);
    }
    const customers = rungs.map((bundle, rung) => ({
      bundle,
      value: 0,
      count: 2 ** (rungs.length - 1 - rung),
    }));
    return tied({ items, customers, witness }, this.kind);
  }

  /** Prices that are spread over the range at random, or rise or fall along the items. Some items are free. */
  private prices({ items, hubs }: Shape, range: number): number[] {
    const { random } = this;
    const exponents = [
      () => random(),
      (item: number) => item / items,
      (item: number) => 1 - (item + 1) / items,
    ];
    const frees = [
      () => false,
      () => random() < 0.5,
      () => random() < 0.85,
      (item: number) => hubs.includes(item),
      (item: number) => hubs.includes(item),
      (item: number) => !hubs.includes(item),
    ];
    const [exponent, isFree] = [pick(random, exponents), pick(random, frees)];
    return Array.from({ length: items }, (_, item) =>
      isFree(item) ? 0 : Math.round(range ** exponent(item)),
    );
  }

  /** Several customers for a bundle, with values that no prices take in full. */
  private freed({ items, customers }: Candidate, range: number): Candidate {
    const { random } = this;
    const length = randomInteger(random, customers.length, MAX_FREE.customers);
    const isUniform = random() < 0.5;
    return {
      items,
      customers: Array.from({ length }, (_, e) => ({
        bundle: customers[e % customers.length].bundle,
        value: Math.round(isUniform ? 1 + (range - 1) * random() : range ** random()),
        count: 1,
      })),
    };
  }

  /** Counts of 1, counts at which all bring the same revenue, counts of any size, or a few that outweigh the rest. */
  private counted(candidate: Candidate): Candidate {
    const { random, kind } = this;
    const limit = kind.maxAmount ?? kind.maxCount ?? Infinity;
    const most = Math.min(limit, MAX_RANDOM_COUNT);
    const top = Math.max(...candidate.customers.map(({ value }) => value));
    const equalRevenue = (value: number): number => Math.min(limit, top / Math.max(1, value));
    const countFor = pick(random, [
      () => 1,
      () => 1 + 3 * random(),
      equalRevenue,
      equalRevenue,
      () => most ** random(),
      () => (random() < 0.15 ? most : 1),
    ]);
    const customers = candidate.customers.map((own) => ({
      ...own,
      count: Math.max(1, Math.round(countFor(own.value))),
    }));
    return { ...candidate, customers };
  }

  /** The new place of each item. Undefined keeps the order. */
  private order(items: number): number[] | undefined {
    const [places, roll] = [Array.from({ length: items }, (_, item) => item), this.random()];
    return roll < 0.45 ? undefined : roll < 0.7 ? places.reverse() : sampled(this.random, places);
  }

  private names(items: number): string[] | undefined {
    const { random } = this;
    if (random() > PROBABILITY.otherNames) return undefined;
    const numbers = numberedItems(items);
    const words = numbers.map((_, item) => (item < WORDS.length ? WORDS[item] : `item-${item}`));
    return sampled(random, pick(random, [numbers, words]));
  }
}
