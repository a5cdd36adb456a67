// The plugin of alarms.ts: a solver that does the same real work as many times as TIMES says.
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

/** Far more than reading its answer takes, which is timed too and does not double. */
const ROUNDS = 10;

export const solvers: PluginSolver[] = [
  {
    id: 'twice',
    solve: (instance) =>
      Array.from({ length: ROUNDS * Number(process.env.TIMES) }, () => singleItemPrices(instance))[0],
  },
];
