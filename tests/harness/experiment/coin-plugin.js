// Each solver claims half of the optimum in expectation. Where every customer wants one item and all values are the
// same, it earns the optimum with its probability, and otherwise nothing.
const coin = (id, probability, more) => ({
  id,
  randomized: true,
  guarantee: () => ({ fraction: 0.5, kind: 'expected' }),
  solve({ items, customers }, { random }) {
    const price = random() < probability ? customers[0].value : 0;
    return items.map(() => price);
  },
  ...more,
});

export const solvers = [coin('short', 0.2), coin('sure', 1), coin('undeclared', 0.2, { randomized: false })];
