// A solver and a family of your own:
//   pricebench experiment --plugin examples/plugin.ts --family star --solvers median-share,uniform
import type { PluginFamily, PluginSolver } from 'pricebench';

/** Each item costs the median of what its customers would pay for one item of their bundle. */
const medianShare: PluginSolver = {
  id: 'median-share',
  summary: "the median of its customers' values per item",
  solve: ({ items, customers }) =>
    items.map((item) => {
      const shares = customers
        .filter(({ bundle }) => bundle.includes(item))
        .map(({ bundle, value }) => value / bundle.length);
      const median = shares.sort((a, b) => a - b)[shares.length >> 1] ?? 0;
      // Rounded down to cents, so that no buyer is lost to a float's last digit.
      return Math.floor(median * 100) / 100;
    }),
};

const star: PluginFamily = {
  id: 'star',
  summary: 'everyone wants the hub and one other item',
  generate: ({ items, customers, random }) => ({
    customers: Array.from({ length: customers }, () => ({
      bundle: ['hub', `spoke ${1 + Math.floor(random() * (items - 1))}`],
      value: 1 + Math.floor(random() * 100),
    })),
  }),
};

export const solvers = [medianShare];
export const families = [star];
