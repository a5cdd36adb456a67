// Lets a seller who is told only what it earned read off the trip. Every segment gets a surcharge far below
// the last digit of any level, and no two trips have the same total: the junctions stand on a Golomb ruler
// (Erdos and Turan: mark i at 2 p i + (i^2 mod p), for a prime p). A segment costs at most 1e-7 h less for it.

/** A prime above the longest road, and a power of ten above the ruler's length. */
const [PRIME, CODES] = [67, 10_000];
export const LONGEST_MARKED_ROAD = 63;

export class Markers {
  /** All surcharges together are less than this. Other prices must be multiples of it. */
  readonly grain: number;
  private readonly unit: number;
  private readonly ruler: number[];
  private readonly trips = new Map<number, readonly [first: number, last: number]>();

  constructor(segments: number, maxValue: number) {
    this.unit = 10 ** (Math.ceil(Math.log10(maxValue)) - 12);
    this.grain = CODES * this.unit;
    this.ruler = Array.from({ length: segments + 1 }, (_, i) => 2 * PRIME * i + ((i * i) % PRIME));
    for (let first = 0; first < segments; first++)
      for (let last = first; last < segments; last++)
        this.trips.set(this.ruler[last + 1] - this.ruler[first], [first, last]);
  }

  /** A charged segment gets a grain off, so that no customer is lost whose value is just the price. */
  addTo(prices: Float64Array): void {
    for (let i = 0; i < prices.length; i++)
      prices[i] += (this.ruler[i + 1] - this.ruler[i]) * this.unit - (prices[i] > 0 ? this.grain : 0);
  }

  /** Undefined if nothing was sold. */
  tripOf(earned: number): readonly [first: number, last: number] | undefined {
    return this.trips.get(Math.round(earned / this.unit) % CODES);
  }
}
