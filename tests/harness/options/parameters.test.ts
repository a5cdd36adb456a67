import { describe, expect, it } from 'vitest';
import { SolverCall } from '../../../harness/call.js';
import { resolveConfig } from '../../../harness/experiment/config.js';
import { algorithmsOf, configurationsOf, ownersOf } from '../../../harness/experiment/configurations.js';
import { loadCatalogue } from '../../../harness/extend/catalogue.js';
import { parseAssignments, singleValues } from '../../../harness/options/parameters.js';
import { generate, solve } from '../../../index.js';
import { SOLVERS } from '../../../solvers/index.js';

const rounds = {
  summary: '',
  default: 3,
  range: 'a whole number from 1',
  accepts: (n) => Number.isInteger(n) && n > 0,
};
const mine = { ...SOLVERS[0], id: 'mine', parameters: { rounds, restarts: rounds } };

describe('a solver that declares parameters', () => {
  it('gets their defaults, or what --param gives', () => {
    const parameters = singleValues(mine, { param: ['mine.rounds=5'] });
    expect(new SolverCall(mine, { parameters }).parameters).toMatchObject({ rounds: 5, restarts: 3 });
  });

  it('is run at every combination, and its rows name what differs from the default', async () => {
    const catalogue = await loadCatalogue({});
    const config = resolveConfig({
      family: 'graph',
      solvers: 'mine,grid',
      epsilon: '0.2,0.5',
      param: ['mine.rounds=3,4', 'mine.restarts=1,3'],
    });
    const algorithms = algorithmsOf(config, { ...catalogue, solvers: [...catalogue.solvers, mine] });
    const assigned = parseAssignments(config.param, ownersOf(algorithms));
    const configurations = configurationsOf(algorithms, config, assigned);
    expect(configurations.map(({ id, parameters = '' }) => `${id} ${parameters}`.trim())).toEqual([
      'mine restarts=1',
      'mine',
      'mine rounds=4 restarts=1',
      'mine rounds=4',
      'grid epsilon=0.2',
      'grid epsilon=0.5',
      'exact',
    ]);
  });

  it.each([
    [['other.rounds=1'], /does not use other. Choose from: mine/],
    [['mine.depth=1'], /no such parameter. Choose from: rounds, restarts/],
    [['mine.constructor=1'], /no such parameter/],
    [['mine.rounds=1.5'], /Give a whole number from 1/],
    [['mine.rounds=1,2'], /several values/],
    [['mine.rounds=1', 'mine.rounds=2'], /set twice/],
  ])('refuses %j', (param, message) => {
    expect(() => singleValues(mine, { param })).toThrow(message);
  });
});

it('lets --param win over --epsilon', async () => {
  const instance = generate('hierarchical', { items: 4, customers: 6 });
  const { guarantee } = await solve(instance, {
    solver: 'laminar-fptas',
    epsilon: 0.2,
    param: ['laminar-fptas.epsilon=0.5'],
  });
  expect(guarantee.fraction).toBe(0.5);
});
