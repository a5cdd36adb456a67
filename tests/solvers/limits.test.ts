// The solvers under price limits, against exact enumeration.
import { expect, it } from 'vitest';
import { randomStream } from '../../model/random.js';
import { SOLVERS } from '../../solvers/index.js';
import { checkSolvers, LIMITED_SOLVERS, TERMS } from '../support/limited-markets.js';

it('tests every optimiser that lists the capability', () => {
  const listed = SOLVERS.filter(
    ({ role, supports }) => role === 'optimizer' && supports.includes('limits'),
  ).map(({ id }) => id);
  expect(listed.toSorted()).toEqual(LIMITED_SOLVERS.toSorted());
});

it.each(TERMS)(
  'says nothing false with costs: $costs, below cost: $belowCost, tick: $tick',
  async (terms) => {
    await checkSolvers(randomStream('limits', TERMS.indexOf(terms)), terms, 4);
  },
);
