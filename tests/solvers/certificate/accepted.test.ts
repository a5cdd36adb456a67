// Every certificate that `solve` writes is accepted by both checkers, with the profit and the bound that it reported.
import { readFileSync, writeFileSync } from 'node:fs';
import { expect, it } from 'vitest';
import { instanceJson } from '../../../formats/instance/write.js';
import { createInstance, generate, solve, verify } from '../../../index.js';
import { randomInteger, randomStream } from '../../../model/random.js';
import { parseRational } from '../../../model/rational.js';
import { scratch } from '../../support/cli.js';
import { acceptance, PYTHON, secondVerdicts } from '../../support/second-checker.js';
import { volume } from '../../support/volume.js';

const SEED = Number(process.env.SEED ?? 2007);
const SCALE = Number(process.env.INSTANCES ?? 200) / 200;
const FAMILIES = ['tollbooth', 'hypergraph', 'graph', 'highway', 'bipartite', 'smbpp'];
/** The largest value of an instance with huge values. */
const HUGE = [3e13, 1e14, 3e14, 9e14];

const path = scratch();

/** A family's instance as plain data with whole values, which are stretched up to `top` if it is given. */
function drawData(random, family, items, customers, top) {
  const instance = generate(family, { items, customers, seed: randomInteger(random, 1, 1e9) });
  const data = JSON.parse([...instanceJson(instance)].join(''));
  const largest = Math.max(...data.customers.map(({ value }) => Number(value)));
  for (const customer of data.customers) {
    const value = Number(customer.value);
    customer.value = top
      ? Math.floor((value / largest) * top) + randomInteger(random, 0, 3)
      : Math.ceil(value);
    if (top) customer.count = randomInteger(random, 1, 5);
  }
  return data;
}

/** Today's prices are always allowed. The ranges around them are single prices, narrow, wide or open. */
function drawTerms(random, { items, values }, { hasCosts, hasLimits }) {
  const upTo = (most) => Math.floor(random() * (most + 1));
  // The largest value, all costs and all limits may add up to 15 digits.
  const scale = Math.min(values[0], (1e15 - values[0]) / items.length / 1.2);
  const width = [0, 3, scale / 4][upTo(2)];
  return items.map((item) => {
    const cost = hasCosts ? upTo(scale / 16) : 0;
    const today = cost + upTo(scale / 3);
    const min = hasLimits && random() < 0.8 ? Math.max(0, today - upTo(width)) : '';
    return { item, cost, today, min, max: hasLimits && random() < 0.8 ? today + upTo(width) : '' };
  });
}

/** Small instances have huge values and mostly finish. Every seventh is larger, and its work limit stops it in the tree. */
function drawCase(random, k) {
  const [family, top] = [FAMILIES[k % FAMILIES.length], HUGE[randomInteger(random, 0, HUGE.length - 1)]];
  if (k % 7 === 0) {
    const data = drawData(random, family, 12, 70, random() < 0.3 ? top : undefined);
    return { data, work: 3 * random(), hasCosts: random() < 0.3, hasLimits: random() < 0.3 };
  }
  return {
    data: drawData(random, family, randomInteger(random, 4, 7), 9, top),
    work: random() < 0.3 ? 10 ** (-4 * random()) : undefined,
    hasCosts: random() < 0.3,
    hasLimits: random() < 0.8,
  };
}

it('accepts finished and unfinished proofs on every structure, with huge values, costs and limits', async () => {
  const [files, expected, statuses] = [[], [], new Set()];
  for (let k = 0; k < volume(21, 150) * SCALE; k++) {
    const random = randomStream('huge values', SEED, k);
    const { data, work, ...kinds } = drawCase(random, k);
    const instance = createInstance(data);
    const rows = drawTerms(random, instance, kinds);
    const save = (ending, text) => {
      writeFileSync(path(`${k}.${ending}`), text);
      return path(`${k}.${ending}`);
    };
    const table = (...columns) =>
      save(`${columns[1]}.csv`, [columns, ...rows.map((row) => columns.map((key) => row[key]))].join('\n'));
    const terms = {
      costs: kinds.hasCosts ? table('item', 'cost') : undefined,
      limits: kinds.hasLimits ? table('item', 'min', 'max') : undefined,
    };
    const current = k % 2 ? Object.fromEntries(rows.map(({ item, today }) => [item, today])) : undefined;
    const certificate = path(`${k}.cert`);
    const result = await solve(instance, { ...terms, current, work, certificate });
    const { status, exactProfit } = result;
    const { exactUpperBound } = result.certificate;
    expect(await verify(instance, certificate, terms), `case ${k}`).toEqual(
      expect.objectContaining({ accepted: true, status, exactProfit, exactUpperBound }),
    );
    if (readFileSync(certificate, 'utf8').includes('\nbranch ')) statuses.add(status);
    files.push([save('json', JSON.stringify(data)), certificate, terms.costs, terms.limits]);
    expected.push(acceptance(parseRational(exactProfit), parseRational(exactUpperBound)));
  }
  if (PYTHON) expect(secondVerdicts(files)).toEqual(expected);
  expect([...statuses].sort()).toEqual(['feasible', 'optimal']);
});
