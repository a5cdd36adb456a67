// Section 9.1 of the paper, as observed by Briest and Krysta. Offer each item with probability 1/k, where k is the most
// items that a customer would take, and price the others out of reach. Each offered item takes the best price for the
// customers who see no other. Whoever buys item i at the optimum sees only i with probability at least
// (1/k)(1 - 1/k)^(k-1), under either rule of purchase, and that is the guarantee in expectation. Cost: one sort.
//
// The derandomised form first fixes a price for each item, the best one if every customer is weighted by that
// probability. The expected revenue from customers who see one item alone is then at least the guarantee, and the
// method of conditional expectations decides on one item after another without lowering it. Cost: k^2 for each customer.
import { bundleSizes, type Instance } from '../../model/instance.js';
import { type Pricing, scaledPricing } from '../../model/pricing.js';
import { group } from '../../model/sort.js';
import { entryIndexOf, itemValuesOf } from '../../model/unit-demand.js';
import { always, type Solver, UNIT_DEMAND } from '../solver.js';
import { isolationProbability } from './priced-set.js';

const fractionFor = (instance: Instance): number => isolationProbability(bundleSizes(instance).largest);
const coin = (instance: Instance): number => 1 / bundleSizes(instance).largest;

export const unitDemand: Solver = {
  id: 'unit-demand',
  summary: 'offer each item with probability 1/k to unit-demand customers (section 9.1)',
  version: '1',
  role: 'approximation',
  supports: [...UNIT_DEMAND, 'tick'],
  randomized: true,
  coin,
  guarantee: (instance) => ({ fraction: fractionFor(instance), kind: 'expected' }),
  solve(instance, { random }) {
    const offered = Float64Array.from(instance.items, () => Number(random() < coin(instance)));
    return { pricing: priceOffered(instance, offered) };
  },
};

export const unitDemandDerandomized: Solver = {
  id: 'unit-demand-derandomized',
  summary: 'the same by the method of conditional expectations',
  version: '1',
  role: 'approximation',
  supports: [...UNIT_DEMAND, 'tick'],
  guarantee: (instance) => always(fractionFor(instance)),
  solve: (instance) => ({ pricing: priceOffered(instance, offersByExpectation(instance)) }),
};

function priceOffered(instance: Instance, offered: Float64Array): Pricing {
  const { outOfReach } = entryIndexOf(instance);
  const prices = soleViewerPrices(instance, offered);
  return scaledPricing(
    instance,
    prices.map((price, item) => (offered[item] && price > 0 ? price : outOfReach[item])),
  );
}

/**
 * Each item's best price, if a customer counts with the probability that none of their other items is offered.
 * It is 0 where no price earns anything.
 */
function soleViewerPrices(instance: Instance, probabilities: Float64Array): Float64Array {
  const { members, begin, end, counts } = instance;
  const { byItem, customerOf } = entryIndexOf(instance);
  const values = itemValuesOf(instance);
  return probabilities.map((_, item) => {
    let [demand, bestRevenue, bestPrice] = [0, 0, 0];
    for (const entry of group(byItem, item)) {
      const e = customerOf[entry];
      let weight = counts[e];
      for (let k = begin[e]; k < end[e] && weight > 0; k++)
        if (k !== entry) weight *= 1 - probabilities[members[k]];
      demand += weight;
      if (demand * values[entry] > bestRevenue)
        [bestRevenue, bestPrice] = [demand * values[entry], values[entry]];
    }
    return bestPrice;
  });
}

function offersByExpectation(instance: Instance): Float64Array {
  const { items, members, begin, end, counts } = instance;
  const { byItem, customerOf } = entryIndexOf(instance);
  const values = itemValuesOf(instance);
  const probabilities = new Float64Array(items.length).fill(coin(instance));
  const prices = soleViewerPrices(instance, probabilities);
  const paymentOf = (k: number): number => (prices[members[k]] <= values[k] ? prices[members[k]] : 0);
  for (let item = 0; item < items.length; item++) {
    let gain = 0;
    for (const entry of group(byItem, item)) {
      const e = customerOf[entry];
      // Among the customer's other items: the probability that none is offered, and the revenue if just one is.
      let [none, revenue] = [1, 0];
      for (let k = begin[e]; k < end[e]; k++) {
        if (k === entry) continue;
        const probability = probabilities[members[k]];
        revenue = revenue * (1 - probability) + none * probability * paymentOf(k);
        none *= 1 - probability;
      }
      gain += counts[e] * (none * paymentOf(entry) - revenue);
    }
    probabilities[item] = Number(gain >= 0);
  }
  return probabilities;
}
