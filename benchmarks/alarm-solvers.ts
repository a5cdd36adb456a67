// The solvers that alarms.ts times.
import type { PlainInstance, PluginSolver } from '../index.js';

function singleItemPrices({ items, customers }: PlainInstance): number[] {
  return items.map((item) => {
    const values = customers
      .filter(({ bundle }) => bundle.includes(item))
      .map(({ bundle, value }) => Math.floor(value / bundle.length));
    const revenueAt = (price: number): number => price * values.filter((value) => value >= price).length;
    return values.reduce((best, price) => (revenueAt(price) > revenueAt(best) ? price : best), 0);
  });
}

/** `steady` is always the same, and `slowed` does its work so many times. Reading its answer takes little beside that. */
export function solversWith(repetitions: number): PluginSolver[] {
  return [
    { id: 'steady', solve: singleItemPrices },
    {
      id: 'slowed',
      solve: (instance) => Array.from({ length: repetitions }, () => singleItemPrices(instance))[0],
    },
  ];
}
