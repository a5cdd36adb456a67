/** A plain row of results, with the given cells changed. */
export function rowWith(cells = {}) {
  return {
    family: 'graph',
    instance: 'graph-8-20-1',
    items: 8,
    customers: 20,
    seed: 1,
    solver: 'uniform',
    repetition: 1,
    status: 'feasible',
    profit: 50,
    exactProfit: '50',
    optimum: 100,
    upperBound: 100,
    ratio: 0.5,
    ratioBasis: 'optimum',
    seconds: 0.25,
    stopped: false,
    digest: `h${cells.instance ?? 1}`,
    samples: [0.25],
    ...cells,
  };
}
