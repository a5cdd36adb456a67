import { expect, it } from 'vitest';
import { randomStream } from '../../../model/random.js';
import { headToHead } from '../../../reports/analysis/head-to-head.js';
import { labelled } from '../../../reports/analysis/labels.js';
import { competitorsOf } from '../../../reports/analysis/paired.js';
import { experimentReport } from '../../../reports/documents/experiment.js';
import { manifestWith, rowWith } from '../../support/rows.js';

const random = randomStream('reversals');

/** Each group has its cells, and the mean by which A leads there. */
const rowsOf = (groups) =>
  groups.flatMap(([cells, lead], g) =>
    Array.from({ length: 15 }, (_, i) =>
      ['a', 'b'].map((solver) =>
        rowWith({
          solver,
          instance: `${g}-${i}`,
          ratio: 0.6 + (solver === 'a' ? lead : 0) + 0.1 * random(),
          ...cells,
          ...(cells.settings && { digest: `h${i}` }),
        }),
      ),
    ).flat(),
  );
const compared = (groups) => headToHead(...competitorsOf(labelled(rowsOf(groups))), 0.1);

it.each([
  ['items', { items: 16 }, { items: 32 }],
  ['customers', { customers: 10 }, { customers: 1000 }],
  ['family', { family: 'graph' }, { family: 'highway' }],
  // The same customers in another order have the same digest.
  ['order', { settings: 'order=rising' }, { settings: 'order=falling' }],
])('flags a reversal by %s that the mean hides', (by, first, second) => {
  const { better, reversals, divisions } = compared([
    [first, 0.1],
    [second, -0.1],
  ]);
  expect(better).toBeNull();
  expect(reversals).toMatchObject([{ by, favoursA: { better: 'a' }, favoursB: { better: 'b' } }]);
  expect(divisions.map(({ groups }) => groups.map(({ instances }) => instances))).toEqual([[15, 15]]);
});

it('says in the findings and in a table that the order reverses', () => {
  const { findings, folds } = experimentReport(
    rowsOf([
      [{ items: 16 }, 0.12],
      [{ items: 32 }, -0.1],
    ]),
    manifestWith(),
  );
  expect(findings.join(' ')).toMatch(
    /no difference was detected.*95% interval -0\.\d+ to 0\.\d+.*reverses with the number of items\. With \d+ items, “.” wins on 15/,
  );
  expect(folds[0].tables.find(({ id }) => id === 'reversals').rows).toHaveLength(2);
});

it.each([
  ['equal solvers', [0, 0, 0, 0]],
  ['a constant lead', [0.02, 0.02, 0.02, 0.02]],
  ['a lead that only shrinks', [0.3, 0.2, 0.1, 0.05]],
])('flags %s at most once in 20', (_, leads) => {
  const trials = Array.from({ length: 150 }, () =>
    compared(leads.map((lead, g) => [{ items: 8 * 2 ** g }, lead])),
  );
  expect(trials.filter(({ reversals }) => reversals.length > 0).length).toBeLessThan(8);
});
