// Each detector against a search through all orders, sides or pairs.
import { expect, it } from 'vitest';
import { createInstance } from '../../formats/instance/json/json.js';
import { bundleOf } from '../../model/instance.js';
import { sidesOf } from '../../model/structure/bipartite.js';
import { hierarchyOf, isRooted } from '../../model/structure/hierarchy.js';
import { highwayOf } from '../../model/structure/highway.js';
import { overlapGroups } from '../../model/structure/overlaps.js';
import { sampleMarkets } from '../support/markets.js';

const load = (data) => {
  const instance = createInstance(data);
  return { instance, bundles: [...instance.values.keys()].map((e) => [...bundleOf(instance, e)]) };
};
const CASES = sampleMarkets(2500, { items: 6, numbers: ['plain'] }).map(load);

const orders = (list) =>
  list.length === 0
    ? [[]]
    : list.flatMap((x) => orders(list.filter((y) => y !== x)).map((rest) => [x, ...rest]));
const ORDERS = [0, 1, 2, 3, 4, 5, 6].map((n) => orders([...Array(n).keys()]));
const isRun = (places) => Math.max(...places) - Math.min(...places) === places.length - 1;
const within = (a, b) => a.every((item) => b.includes(item));
const apart = (a, b) => !a.some((item) => b.includes(item));

function expectBothAnswers(detect, truth) {
  const answers = CASES.map((entry) => Boolean(detect(entry.instance)));
  expect(answers).toEqual(CASES.map(truth));
  expect(new Set(answers).size).toBe(2);
}

it('finds a highway exactly when some order of the items makes one', () => {
  expectBothAnswers(highwayOf, ({ instance, bundles }) =>
    ORDERS[instance.items.length].some((order) =>
      bundles.every((bundle) => isRun(bundle.map((item) => order[item]))),
    ),
  );
});

it('lays out shuffled highways so that every bundle is the interval it reports', () => {
  for (const { instance, bundles } of sampleMarkets(600, {
    shapes: ['road', 'laminar', 'equalLength'],
    items: 30,
    customers: 25,
  }).map(load)) {
    const { positions, begin, end } = highwayOf(instance);
    expect([...positions.toSorted()]).toEqual([...positions.keys()]);
    for (const [e, bundle] of bundles.entries()) {
      const places = bundle.map((item) => positions[item]);
      expect([Math.min(...places), Math.max(...places) + 1, bundle.length]).toEqual([
        begin[e],
        end[e],
        end[e] - begin[e],
      ]);
    }
  }
});

it('groups the bundles that a chain of overlaps connects, and no others', () => {
  const overlap = (a, b) => !apart(a, b) && !within(a, b) && !within(b, a);
  for (const { instance, bundles: all } of CASES) {
    const distinct = [...all.keys()].filter(
      (e) => all.findIndex((other) => `${other}` === `${all[e]}`) === e,
    );
    const [begin, end] = [instance.begin, instance.end].map((ends) =>
      Int32Array.from(distinct, (e) => ends[e]),
    );
    const groups = Array.from(overlapGroups({ ...instance, begin, end }, instance.items.length), (group) =>
      Array.from(group, (k) => all[distinct[k]]),
    );
    expect(groups.flat().toSorted()).toEqual(distinct.map((e) => all[e]).toSorted());
    const isRight = (group, g) =>
      group.every((a, k) => k === 0 || group.slice(0, k).some((b) => overlap(a, b))) &&
      group.every((a) => groups.slice(g + 1).every((later) => !later.some((b) => overlap(a, b))));
    expect(groups.every(isRight)).toBe(true);
  }
});

it('finds two sides exactly when there are any', () => {
  const splits = (bundles, side) =>
    bundles.every((b) => b.length === 1 || (b.length === 2 && side(b[0]) !== side(b[1])));
  expectBothAnswers(sidesOf, ({ bundles }) =>
    [...Array(64).keys()].some((mask) => splits(bundles, (i) => (mask >> i) & 1)),
  );
  for (const { instance, bundles } of CASES.filter((entry) => sidesOf(entry.instance))) {
    expect(splits(bundles, (i) => sidesOf(instance)[i])).toBe(true);
  }
});

it('finds hierarchies and chains', () => {
  const laminar = ({ bundles }) =>
    bundles.every((a) => bundles.every((b) => within(a, b) || within(b, a) || apart(a, b)));
  const branches = ({ bundles }) =>
    bundles.some((top) =>
      bundles.some((a) => bundles.some((b) => within(a, top) && within(b, top) && apart(a, b))),
    );
  expectBothAnswers(hierarchyOf, laminar);
  expectBothAnswers(
    (instance) => isRooted(hierarchyOf(instance)),
    (entry) => laminar(entry) && !branches(entry),
  );
});

it('merges identical customers, and remembers the rows', () => {
  const instance = createInstance({
    customers: [
      { bundle: ['A', 'C'], value: '1.50' },
      { bundle: ['B'], value: 2 },
      { bundle: ['C', 'A'], value: 1.5, count: 3 },
    ],
  });
  expect([[...instance.values], instance.valueScale, [...instance.counts]]).toEqual([[20, 15], 10, [1, 4]]);
  expect([[...instance.rows.customers], [...instance.rows.counts]]).toEqual([
    [1, 0, 1],
    [1, 1, 3],
  ]);
});
