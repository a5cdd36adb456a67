// The mixed-integer program for min-buying customers without costs. Raising a price to the next value for that item, or
// to its upper limit, changes nobody's means and lowers no payment, so some optimum uses only those levels. A binary
// variable says that an item costs at most one of them. For each price q that a customer might pay, a variable says
// that they pay at least q.

import { gapOf } from '../../model/costs.js';
import type { Instance } from '../../model/instance.js';
import { scaledPricing } from '../../model/pricing.js';
import { group } from '../../model/sort.js';
import { distinct, groupsOf } from '../../model/statistics.js';
import { entriesOf, entryIndexOf, itemValuesOf } from '../../model/unit-demand.js';
import { ChoiceLimits } from '../choice-prices.js';
import { type MilpModel, noGoodCut, ProgramBuilder, type Term, unitsFor } from './model.js';

export function levelModel(instance: Instance): MilpModel {
  const { items, members, counts } = instance;
  const { valueUnit, countUnit } = unitsFor(instance);
  const values = itemValuesOf(instance);
  const { byItem } = entryIndexOf(instance);
  const limits = new ChoiceLimits(instance, gapOf(instance));
  const program = new ProgramBuilder();
  // Each item's levels in rising order, with their binary variables. A price of 0 needs one only if it is the limit.
  const levels = items.map((_, item) =>
    distinct(Array.from(group(byItem, item), (k) => Math.min(limits.affordable(k), limits.max[item])))
      .filter((price) => price >= limits.min[item] && (price > 0 || limits.max[item] === 0))
      .reverse()
      .map((price) => ({ price, atMost: program.binary() })),
  );
  const costsExactly = (item: number, level: number, sign: number): Term[] => [
    [sign, levels[item][level].atMost],
    ...(level > 0 ? [[-sign, levels[item][level - 1].atMost] as const] : []),
  ];
  for (const [item, own] of levels.entries()) {
    for (let level = 1; level < own.length; level++) program.atMost(costsExactly(item, level, -1), 0);
    const top = own.at(-1);
    if (top?.price === limits.max[item]) program.atMost([[-1, top.atMost]], -1);
  }

  for (let e = 0; e < counts.length; e++) {
    const options = entriesOf(instance, e)
      .flatMap((k) =>
        levels[members[k]].map((own, level) => ({ ...own, item: members[k], level, value: values[k] })),
      )
      .filter(({ price, value }) => price <= value);
    const byPrice = groupsOf(
      options.sort((a, b) => a.price - b.price),
      ({ price }) => [price],
    );
    const paysAtLeast = byPrice.map(([{ price }], t) =>
      program.continuous(
        0,
        1,
        (counts[e] / countUnit) * ((price - (byPrice[t - 1]?.[0].price ?? 0)) / valueUnit),
      ),
    );
    for (const [t, offers] of byPrice.entries()) {
      const paysMore: Term[] = t + 1 < byPrice.length ? [[1, paysAtLeast[t + 1]]] : [];
      // To pay exactly this price, some item must have it. To pay more, none may cost this or less.
      const lessMore = paysMore.map(([, variable]): Term => [-1, variable]);
      program.atMost(
        [
          [1, paysAtLeast[t]],
          ...lessMore,
          ...offers.flatMap(({ item, level }) => costsExactly(item, level, -1)),
        ],
        0,
      );
      if (paysMore.length === 0) continue;
      program.atMost([...paysMore, [-1, paysAtLeast[t]]], 0);
      for (const { atMost } of offers) program.atMost([...paysMore, [1, atMost]], 1);
    }
  }
  return {
    program,
    complete(point) {
      const prices = levels.map(
        (own, item) => own.find(({ atMost }) => point[atMost] > 0.5)?.price ?? limits.max[item],
      );
      const binaries = levels.flatMap((own) => own.map(({ atMost }) => atMost));
      return { pricing: scaledPricing(instance, prices), cut: noGoodCut(binaries, point) };
    },
  };
}

/** The number of pairs of a customer's item and a price for it that the min-buying program may have to consider. */
export function levelModelSize(instance: Instance): number {
  const { starts } = entryIndexOf(instance).byItem;
  return instance.items.reduce((sum, _, item) => sum + (starts[item + 1] - starts[item]) ** 2 / 2, 0);
}
