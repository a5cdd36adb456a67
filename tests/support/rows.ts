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

export function manifestWith(fields = {}) {
  return {
    formatVersion: 1,
    id: 'test',
    pricebench: '0.1.0',
    commit: null,
    node: 'v20.0.0',
    platform: 'linux-x64',
    cpu: { model: 'test', cores: 2 },
    host: 'h0',
    machines: [],
    startedAt: '2026-01-01T00:00:00.000Z',
    finishedAt: '2026-01-01T00:01:00.000Z',
    config: {},
    listed: [],
    inputs: {},
    solverVersions: {},
    ...fields,
  };
}

/** Rows for solvers with these ratios, one for each instance. `cellsOf` changes the cells of each. */
export function rowsWithRatios(ratios, cellsOf = (_instance, _solver) => ({})) {
  return Object.entries(ratios).flatMap(([solver, own]) =>
    own.map((ratio, i) =>
      rowWith({ solver, instance: `i${i}`, seed: i + 1, ratio, profit: 100 * ratio, ...cellsOf(i, solver) }),
    ),
  );
}

/** A figure of a report, folded away or not. */
export function figureIn({ figures, folds }, id) {
  return [...figures, ...folds.flatMap((fold) => fold.figures)].find((figure) => figure.id === id);
}
