// The domain of a node is a range for the price of each bundle. The rules here narrow ranges by using only that a
// bundle's price is the sum of its items' prices, so they remove no prices from the node.
import { MAX_CERTIFICATE_SIZES as MAX_SIZES } from '../model/max-sizes.js';
import type { Component } from './component.js';
import { sum } from './market.js';
import { ensure } from './syntax.js';

/** The condition that a bundle's price is at most `price`, or else that it is above it. */
export interface Condition {
  readonly bundle: number;
  readonly atMost: boolean;
  readonly price: bigint;
}

export class Domain {
  private constructor(
    readonly component: Component,
    readonly lower: bigint[],
    readonly upper: bigint[],
    /** Whether the price must be above its lower bound, and cannot equal it. */
    readonly strict: boolean[],
    /** Once this is true the ranges mean nothing, and propagating them would only make them grow without end. */
    public empty = false,
    /** On a highway, the most by which the prefix sum of the prices at junction b exceeds that at a, as `[a][b]`. */
    private distances?: bigint[][],
  ) {}

  static atRoot(component: Component): Domain {
    const [lower, upper] = [component.lower, component.upper].map((ends) =>
      component.bundles.map(({ items }) => sum(items.map((item) => ends[item]))),
    );
    return new Domain(component, lower, upper, new Array(lower.length).fill(false));
  }

  copy(): Domain {
    const distances = this.distances?.map((row) => row.slice());
    const { component, lower, upper, strict, empty } = this;
    return new Domain(component, lower.slice(), upper.slice(), strict.slice(), empty, distances);
  }

  impose({ bundle, atMost, price }: Condition): void {
    if (atMost) this.atMost(bundle, price);
    else if (this.component.integral) this.atLeast(bundle, price + 1n);
    else this.atLeast(bundle, price, true);
  }

  /** Bounds every bundle by the sums of its items' bounds. */
  sums(): void {
    if (this.empty) return;
    for (let bundle = this.component.items; bundle < this.lower.length; bundle++) {
      this.atLeast(bundle, this.total(this.lower, bundle));
      this.atMost(bundle, this.total(this.upper, bundle));
    }
  }

  /** Bounds each item of the bundle by the bundle's bounds less those of its other items. */
  items(bundle: number): void {
    if (this.empty) return;
    const { lower, upper } = this;
    const above = upper[bundle] - this.total(lower, bundle);
    const below = this.total(upper, bundle) - lower[bundle];
    for (const item of this.component.bundles[bundle].items) {
      const least = upper[item] - below;
      this.atMost(item, lower[item] + above);
      this.atLeast(item, least);
    }
  }

  /** The bundle's price is that of the others, plus or minus each item as often as they miss it or exceed it. */
  cover(bundle: number, others: readonly number[]): void {
    if (this.empty) return;
    const { bundles } = this.component;
    const times = new Map(bundles[bundle].items.map((item) => [item, 1]));
    let bound = 0n;
    for (const other of others) {
      bound += this.upper[other];
      for (const item of bundles[other].items) times.set(item, (times.get(item) ?? 0) - 1);
    }
    for (const [item, factor] of times)
      if (factor !== 0) bound += factor > 0 ? this.upper[item] : BigInt(factor) * this.lower[item];
    this.atMost(bundle, bound);
  }

  /** On a highway, each range bounds a difference of two prefix sums, and so does every path of such bounds. */
  paths(): void {
    const { items, bundles, highway } = this.component;
    ensure(
      highway && items <= MAX_SIZES.pathItems,
      `it needs a highway of at most ${MAX_SIZES.pathItems} items`,
    );
    if (this.empty) return;
    if (!this.distances) {
      const [lows, highs] = [this.lower, this.upper].map((ends) =>
        Array.from({ length: items + 1 }, (_, junction) => sum(ends.slice(0, junction))),
      );
      this.distances = lows.map((_, a) =>
        lows.map((_, b) => (a < b ? highs[b] - highs[a] : lows[b] - lows[a])),
      );
    }
    const { distances } = this;
    for (let bundle = 0; bundle < bundles.length; bundle++) {
      const entry = bundles[bundle].items[0];
      const exit = entry + bundles[bundle].items.length;
      this.addArc(distances, entry, exit, this.upper[bundle]);
      this.addArc(distances, exit, entry, -this.lower[bundle]);
    }
    for (let bundle = 0; bundle < bundles.length; bundle++) {
      const entry = bundles[bundle].items[0];
      const exit = entry + bundles[bundle].items.length;
      this.atMost(bundle, distances[entry][exit]);
      this.atLeast(bundle, -distances[exit][entry]);
    }
  }

  /** Keeps the distances shortest. A cycle of negative length shows that the domain is empty. */
  private addArc(distances: bigint[][], from: number, to: number, length: bigint): void {
    if (length >= distances[from][to]) return;
    const onward = distances[to];
    this.empty ||= length + onward[from] < 0n;
    if (this.empty) return;
    const targets: number[] = [];
    for (let b = 0; b < onward.length; b++) if (length + onward[b] < distances[from][b]) targets.push(b);
    for (const row of distances) {
      const viaArc = row[from] + length;
      if (viaArc < row[to])
        for (const b of targets) if (viaArc + onward[b] < row[b]) row[b] = viaArc + onward[b];
    }
  }

  private total(ends: readonly bigint[], bundle: number): bigint {
    let total = 0n;
    for (const item of this.component.bundles[bundle].items) total += ends[item];
    return total;
  }

  private atMost(bundle: number, price: bigint): void {
    if (price >= this.upper[bundle]) return;
    this.upper[bundle] = price;
    this.empty ||= this.strict[bundle] ? price <= this.lower[bundle] : price < this.lower[bundle];
  }

  private atLeast(bundle: number, price: bigint, strict = false): void {
    if (strict ? price < this.lower[bundle] : price <= this.lower[bundle]) return;
    this.lower[bundle] = price;
    this.strict[bundle] = strict;
    this.empty ||= strict ? price >= this.upper[bundle] : price > this.upper[bundle];
  }
}
