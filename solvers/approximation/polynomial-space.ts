// A t-wise independent sample space. Colour the items so that no bundle repeats a colour, take a prime
// q no less than the number of colours, and let each polynomial f of degree below t over GF(q) be a
// point: it charges for the items whose colour c has f(c) < s. Any t colours are then independent, each
// charged with probability p = s / q.
//
// For t = k, an item is the only charged one of its bundle with probability at least p (1 - p)^(k-1).
// For an even t < k, Bonferroni's inequality gives that product's expansion, cut off after t terms.
import { bundleOf, bundleSizes, type Instance, perInstance } from '../../model/instance.js';
import { group } from '../../model/sort.js';
import { incidence } from '../../model/structure/incidence.js';

/** This many field sizes are compared, because a larger prime may bring s / q closer to 1/k. */
const PRIMES_TRIED = 8;
/** A smaller space is preferred if it has at least this fraction of the best guarantee. */
const NEAR_BEST = 0.99;
/** Pricing one point takes this many steps besides its pass over the instance. */
const POINT_OVERHEAD = 100;

export interface PolynomialSpace {
  readonly colours: Int32Array;
  /** The size q of the field. */
  readonly prime: number;
  /** Any t colours are independent. */
  readonly independence: number;
  /** A colour is charged if the polynomial's value is below this number s. */
  readonly threshold: number;
  /** A lower bound on the probability that a given item is the only charged one of its bundle. */
  readonly isolation: number;
}

/** Spaces beyond the smallest are considered while trying all their points takes at most these steps. */
const AFFORDABLE_STEPS = 2e7;

/** Steps to price the instance at one point. */
export function stepsPerPoint(instance: Instance): number {
  const { items, values, contiguous } = instance;
  return POINT_OVERHEAD + items.length + (contiguous ? values.length : bundleSizes(instance).entries);
}

export function sizeOf({ prime, independence }: PolynomialSpace): number {
  return prime ** independence;
}

/** The smallest space that comes close to the best affordable guarantee. */
export const spaceFor = perInstance((instance): PolynomialSpace => {
  const k = bundleSizes(instance).largest;
  const colours = colour(instance, k);
  const spaces: PolynomialSpace[] = [];
  for (const prime of primesFrom(colours.reduce((max, c) => Math.max(max, c + 1), 2))) {
    for (let t = Math.min(k, 2); t <= k; t++) {
      if (spaces.length > 0 && prime ** t * stepsPerPoint(instance) > AFFORDABLE_STEPS) break;
      if (t === k || t % 2 === 0)
        spaces.push({ colours, prime, independence: t, ...bestThreshold(k, prime, t) });
    }
  }
  const best = Math.max(...spaces.map((space) => space.isolation));
  return spaces
    .filter((space) => space.isolation >= NEAR_BEST * best)
    .sort((a, b) => sizeOf(a) - sizeOf(b))[0];
});

/** The coefficients count up like the digits of a number, and each step adds a power of its colour to an item's value. */
export function* pointsOf(space: PolynomialSpace): Generator<Uint8Array> {
  const { colours, prime, independence, threshold } = space;
  const powers = [colours.map(() => 1)];
  while (powers.length < independence)
    powers.unshift(powers[0].map((power, i) => (power * colours[i]) % prime));
  const coefficients = new Int32Array(independence);
  const values = new Int32Array(colours.length);
  const charged = new Uint8Array(colours.length).fill(1);
  for (let left = sizeOf(space); left > 0; left--) {
    yield charged;
    for (let j = 0; j < independence; j++) {
      const power = powers[j];
      for (let i = 0; i < values.length; i++) {
        const sum = values[i] + power[i];
        values[i] = sum < prime ? sum : sum - prime;
        charged[i] = values[i] < threshold ? 1 : 0;
      }
      if (++coefficients[j] < prime) break;
      coefficients[j] = 0;
    }
  }
}

function bestThreshold(k: number, prime: number, t: number): { threshold: number; isolation: number } {
  let best = { threshold: 1, isolation: 0 };
  for (let threshold = 1; threshold <= Math.ceil(prime / k); threshold++) {
    const p = threshold / prime;
    let [term, sum] = [1, 1];
    for (let j = 1; j < t; j++) {
      term *= (-p * (k - j)) / j;
      sum += term;
    }
    // A cut-off expansion bounds smaller bundles too only while its terms shrink, so keep p <= 1/(k-1).
    if (p * (k - 1) <= 1 && p * sum > best.isolation) best = { threshold, isolation: p * sum };
  }
  return best;
}

/** Colours the items greedily. On a highway, the position modulo the longest trip is a valid colour. */
function colour(instance: Instance, k: number): Int32Array {
  const items = instance.items.length;
  const colours = new Int32Array(items);
  if (instance.contiguous) return colours.map((_, item) => item % k);
  const wanting = incidence(instance, items);
  const barredFor = new Int32Array(items).fill(-1);
  for (let item = 0; item < items; item++) {
    for (const e of group(wanting, item)) {
      for (const other of bundleOf(instance, e)) if (other < item) barredFor[colours[other]] = item;
    }
    while (barredFor[colours[item]] === item) colours[item]++;
  }
  return colours;
}

function primesFrom(min: number): number[] {
  const primes: number[] = [];
  for (let candidate = min; primes.length < PRIMES_TRIED; candidate++) {
    let divisor = 2;
    while (divisor * divisor <= candidate && candidate % divisor !== 0) divisor++;
    if (divisor * divisor > candidate) primes.push(candidate);
  }
  return primes;
}
