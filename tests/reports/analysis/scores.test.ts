import { expect, it } from 'vitest';
import { labelled } from '../../../reports/analysis/labels.js';
import { scoresOf } from '../../../reports/analysis/scores.js';
import { rowWith } from '../../support/rows.js';

it('sets a ratio against the best profit on its own instance, unless the optimum is proved', () => {
  const unproved = { optimum: undefined, ratioBasis: 'bound' };
  const rows = [
    rowWith({ ...unproved, instance: 'a', profit: 40, ratio: 0.4 }),
    rowWith({ ...unproved, instance: 'a', profit: 80, ratio: 0.8, solver: 'auto' }),
    rowWith({ ...unproved, instance: 'b', profit: 40, ratio: 0.4 }),
    rowWith({ instance: 'c', ratio: 0.4 }),
  ];
  const scores = scoresOf(labelled(rows));
  expect(Object.fromEntries(scores.map((s) => [`${s.instance} ${s.solver}`, s.ratioToBest]))).toEqual({
    'a uniform': 0.5,
    'a auto': 1,
    'b uniform': 1,
    'c uniform': 0.4,
  });
});
