// Profits and optima in the other customer models by enumeration, in integer arithmetic. It shares no code with the
// product.
import { randomInteger, randomStream } from '../../model/random.js';

/** Small instances as plain data, with whole values and many ties. */
export function sampleModel(model, count, seed = 1) {
  const random = randomStream('models', model, seed);
  const draw = (low, high) => randomInteger(random, low, high);
  return Array.from({ length: count }, () => {
    const items = ['a', 'b', 'c', 'd'].slice(0, draw(2, 4));
    const top = [1, 3, 6][draw(0, 2)] * (model === 'discount' || model === 'coupon' ? 3 : 1);
    const isRoad = random() < 0.5;
    const customers = Array.from({ length: draw(2, 7) }, () => {
      const first = draw(0, items.length - 1);
      const some = items.filter((_, i) => i === first || random() < 0.45);
      const bundle = isRoad ? items.slice(first, draw(first + 1, items.length)) : some;
      const amount = () => draw(random() < 0.1 ? 0 : 1, top);
      const count = draw(random() < 0.1 ? 0 : 1, 3);
      return model === 'discount' || model === 'coupon'
        ? { bundle, value: amount(), count }
        : { values: Object.fromEntries(some.map((item) => [item, amount()])), count };
    });
    return { model, items, customers };
  });
}

/** The profit of the prices `numerators / denominator`, times that denominator. All are ordinary numbers. */
export function scaledProfit({ model, items, customers }, numerators, denominator = 1) {
  const priceOf = (item) => numerators[items.indexOf(item)];
  const paid = ({ bundle, value, values }) => {
    if (bundle) {
      const total = bundle.reduce((sum, item) => sum + priceOf(item), 0);
      return total > value * denominator ? 0 : model === 'coupon' ? Math.max(0, total) : total;
    }
    const options = Object.entries(values)
      .map(([item, own]) => ({ price: priceOf(item), utility: own * denominator - priceOf(item) }))
      .filter(({ utility }) => utility >= 0);
    options.sort((a, b) =>
      model === 'min-buying' ? a.price - b.price : b.utility - a.utility || b.price - a.price,
    );
    return options[0]?.price ?? 0;
  };
  return customers.reduce((sum, customer) => sum + customer.count * paid(customer), 0);
}

export function optimumIn(data) {
  return data.customers[0].bundle ? bestVertex(data) : bestOnGrid(data);
}

/** Tries every price in halves, which is finer than any optimum needs. */
function bestOnGrid(data) {
  const levels = 2 * Math.max(...data.customers.flatMap(({ values }) => Object.values(values))) + 2;
  let best = 0;
  for (let code = 0; code < levels ** data.items.length; code++) {
    const prices = data.items.map((_, i) => Math.floor(code / levels ** i) % levels);
    best = Math.max(best, scaledProfit(data, prices, 2) / 2);
  }
  return best;
}

/** Solves every system of n equations "a bundle costs its value" and "an item is free", by Cramer's rule. */
function bestVertex(data) {
  const { items, customers } = data;
  const planes = [...items.map((item) => ({ bundle: [item], value: 0 })), ...customers].map(
    ({ bundle, value }) => [...items.map((item) => Number(bundle.includes(item))), value],
  );
  let best = 0;
  for (const rows of subsets(planes, items.length)) {
    const minor = (column) =>
      determinant(rows.map((row) => items.map((_, j) => row[j === column ? items.length : j])));
    const denominator = minor(-1);
    if (denominator === 0) continue;
    const numerators = items.map((_, j) => Math.sign(denominator) * minor(j));
    best = Math.max(best, scaledProfit(data, numerators, Math.abs(denominator)) / Math.abs(denominator));
  }
  return best;
}

export function subsets(list, size) {
  if (size === 0) return [[]];
  return list.flatMap((first, k) => subsets(list.slice(k + 1), size - 1).map((rest) => [first, ...rest]));
}

export function determinant([top, ...rows]) {
  if (!top) return 1;
  return top.reduce(
    (sum, entry, j) =>
      entry ? sum + (-1) ** j * entry * determinant(rows.map((row) => row.toSpliced(j, 1))) : sum,
    0,
  );
}
