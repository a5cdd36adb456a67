// Profit in floats, for solvers to compare their own candidates. What is reported comes from the audit.
import type { Demand } from '../model/problem.js';
import { buys } from '../model/purchase.js';

/** The prefix sums of a short road are kept here, as a new array would cost more than filling it. */
const SHORT_SUMS = new Float64Array(1024);

/** What prices in the unit of the values earn, in the instance's units. Who buys is exact for whole prices. */
export function revenueOf(instance: Demand, prices: Float64Array): number {
  const { members, begin, end, values, counts } = instance;
  const prefix = instance.contiguous ? prefixSums(prices) : undefined;
  let revenue = 0;
  for (let e = 0; e < values.length; e++) {
    let price = 0;
    if (prefix) price = prefix[end[e]] - prefix[begin[e]];
    else for (let k = begin[e]; k < end[e]; k++) price += prices[members[k]];
    // A product in place of a test, whose outcome a processor cannot predict.
    revenue += Number(buys(price, values[e])) * price * counts[e];
  }
  return revenue;
}

/** Returns undefined where the sums are too large for their differences to be exact. */
function prefixSums(prices: Float64Array): Float64Array | undefined {
  const prefix = prices.length < SHORT_SUMS.length ? SHORT_SUMS : new Float64Array(prices.length + 1);
  for (let i = 0; i < prices.length; i++) prefix[i + 1] = prefix[i] + prices[i];
  return prefix[prices.length] <= Number.MAX_SAFE_INTEGER ? prefix : undefined;
}

/** The candidate that earns the most; the first of them in a tie. They may all come in the same array. */
export function mostProfitable(instance: Demand, candidates: Iterable<Float64Array>): Float64Array {
  let best = new Float64Array(instance.items.length);
  let bestRevenue = 0;
  for (const prices of candidates) {
    const revenue = revenueOf(instance, prices);
    if (revenue > bestRevenue) [best, bestRevenue] = [prices.slice(), revenue];
  }
  return best;
}
