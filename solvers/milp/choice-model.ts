// The mixed-integer program for unit demand under any rule of choice. A binary variable says whether a customer takes
// an item, and they then pay at least its price. For each of their items, the payment is at most that item's price plus
// the premium of the one taken; if they take none, that item is out of their reach. In the envy-free model this says
// that no item offers more utility. In the min-buying model it holds only for an affordable item, so a further binary
// variable says that an item costs more than a given value.

import type { Instance } from '../../model/instance.js';
import { toMoney } from '../../model/instance.js';
import { scaledPricing } from '../../model/pricing.js';
import { group } from '../../model/sort.js';
import { entriesOf, entryIndexOf, NO_ENTRY } from '../../model/unit-demand.js';
import { ChoiceLimits, choiceGap, highestPrices } from '../choice-prices.js';
import type { MilpModel, Term } from './model.js';
import { noGoodCut, ProgramBuilder, unitsFor } from './model.js';

export function choiceModel(instance: Instance, gap: number): MilpModel {
  const { members, counts, costs, values } = instance;
  const { valueUnit, countUnit } = unitsFor(instance);
  const limits = new ChoiceLimits(instance, gap && choiceGap(instance));
  const scaled = (amount: number): number => amount / valueUnit;
  const { byItem } = entryIndexOf(instance);
  const maxPrices = limits.max.map((max, item) => {
    const [top] = group(byItem, item);
    return Math.max(limits.min[item], top === undefined ? 0 : Math.min(max, limits.unaffordable(top)));
  });
  const program = new ProgramBuilder();
  const prices = Array.from(maxPrices, (max, item) =>
    program.continuous(scaled(limits.min[item]), scaled(max)),
  );

  const exceeding = new Map<string, number>();
  const keyOf = (k: number): string => `${members[k]} ${limits.unaffordable(k)}`;
  /** The variable that says that the entry's item is out of its customer's reach. Equal values share one. */
  function outOfReach(k: number): number {
    const known = exceeding.get(keyOf(k));
    if (known !== undefined) return known;
    const binary = program.binary();
    program.atMost(
      [
        [scaled(limits.unaffordable(k)), binary],
        [-1, prices[members[k]]],
      ],
      0,
    );
    exceeding.set(keyOf(k), binary);
    return binary;
  }

  const takes = new Map<number, number>();
  const offers = Array.from(counts, (_, e) =>
    entriesOf(instance, e).filter((k) => limits.affordable(k) >= limits.min[members[k]]),
  );
  for (const [e, entries] of offers.entries()) {
    if (entries.length === 0) continue;
    const weight = counts[e] / countUnit;
    const payment = program.continuous(0, scaled(values[e]), weight);
    const binaries = entries.map((k) => program.binary(costs ? -weight * scaled(costs[members[k]]) : 0));
    const paymentLess = (amountOf: (k: number) => number): Term[] => [
      [1, payment],
      ...entries.map((k, j): Term => [-scaled(amountOf(k)), binaries[j]]),
    ];
    program.atMost(
      binaries.map((binary) => [1, binary]),
      1,
    );
    program.atMost(
      paymentLess((k) => limits.affordable(k)),
      0,
    );
    for (const [j, own] of entries.entries()) {
      const [price, bigM, away] = [
        prices[members[own]],
        scaled(maxPrices[members[own]]),
        limits.unaffordable(own),
      ];
      // By so much could the row be violated while the item is out of reach.
      const excess = entries.reduce(
        (most, k) => Math.max(most, limits.affordable(k) - limits.premium(k, own) - away),
        0,
      );
      const waiver: Term[] = excess > 0 ? [[-scaled(excess), outOfReach(own)]] : [];
      program.atMost(
        [...paymentLess((k) => limits.premium(k, own) + away), [-1, price], ...waiver],
        -scaled(away),
      );
      program.atMost(
        [
          [1, price],
          [-1, payment],
          [bigM, binaries[j]],
        ],
        bigM,
      );
      takes.set(own, binaries[j]);
    }
  }
  for (const [k, binary] of takes) {
    const away = exceeding.get(keyOf(k));
    if (away !== undefined)
      program.atMost(
        [
          [1, binary],
          [1, away],
        ],
        1,
      );
  }
  return {
    program,
    complete(point) {
      const isTaken = (k: number): boolean => point[takes.get(k) as number] > 0.5;
      const choices = offers.map((entries) => entries.find(isTaken) ?? NO_ENTRY);
      const cut = noGoodCut([...takes.values()], point);
      const best = gap > 0 ? highestPrices(limits, choices) : supremumFor(instance, choices);
      if (!best) return { cut };
      const pricing = scaledPricing(instance, best);
      if (gap > 0) return { pricing, cut };
      const marginOf = (item: number): bigint => BigInt(best[item] - (costs?.[item] ?? 0));
      const objective = choices.reduce(
        (sum, k, e) => (k === NO_ENTRY ? sum : sum + BigInt(counts[e]) * marginOf(members[k])),
        0n,
      );
      return { pricing, cut, objective: toMoney(instance, objective) };
    },
  };
}

/**
 * The least upper bounds of the prices that lead to these choices, or undefined if none do. All amounts are whole
 * numbers, and a shortest path has at most n strict inequalities. So with a gap below 1 / n, the highest prices round
 * up to those bounds. Where floats are too coarse for that, every tie goes to the seller.
 */
function supremumFor(instance: Instance, choices: readonly number[]): Float64Array | undefined {
  const parts = 2 ** Math.ceil(Math.log2(instance.items.length + 2));
  const limits = new ChoiceLimits(
    instance,
    parts * instance.values[0] < Number.MAX_SAFE_INTEGER / 4 ? 1 / parts : 0,
  );
  const prices = highestPrices(limits, choices);
  const staysAway = (e: number): boolean =>
    entriesOf(instance, e).every((k) => prices && prices[instance.members[k]] >= limits.unaffordable(k));
  return choices.every((entry, e) => entry !== NO_ENTRY || staysAway(e)) ? prices?.map(Math.ceil) : undefined;
}
