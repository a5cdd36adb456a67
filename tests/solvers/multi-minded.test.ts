// tests/solvers/problem-grid.test.ts holds this model against enumeration, with every option.
import { readFileSync, writeFileSync } from 'node:fs';
import { describe, expect, it } from 'vitest';
import { instanceDigest } from '../../formats/instance/digest.js';
import { instanceData } from '../../formats/instance/json/json-data.js';
import { instanceCsv, instanceJson } from '../../formats/instance/write.js';
import { plainInstance } from '../../harness/extend/external.js';
import { createInstance, evaluate, experiment, generate, readInstance, solve } from '../../index.js';
import { randomInteger, randomStream } from '../../model/random.js';
import { pricebench, ROOT, scratch } from '../support/cli.js';
import { readers, refusal } from '../support/reading.js';

const model = 'multi-minded';
const path = scratch();
const { instance, read, warnings } = readers();
const random = randomStream(model);

it.each([
  ['single-minded', 'hypergraph'],
  ['single-minded', 'highway'],
  ['envy-free', 'unit-demand'],
])('agrees with the %s model on the family %s', async (special, family) => {
  for (let seed = 1; seed <= 4; seed++) {
    const market = generate(family, { items: 4, customers: 7, maxValue: 12, seed });
    const terms = seed % 2 ? {} : { costs: 1, tick: 0.5 };
    const prices = Object.fromEntries(market.items.map((item) => [item, randomInteger(random, 1, 5)]));
    const both = (call) => Promise.all([special, model].map((own) => call({ ...terms, model: own })));
    const [a, b] = await both((options) => evaluate(market, prices, options));
    expect([b.exactProfit, b.buys]).toEqual([a.exactProfit, a.buys]);
    for (const solver of seed % 2 ? ['uniform', 'auto', 'milp'] : ['auto']) {
      const [own, general] = await both((options) => solve(market, { ...options, solver }));
      expect(general.exactProfit).toBe(own.exactProfit);
      if (solver !== 'uniform') expect(general.allowed.status).toBe('optimal');
    }
  }
});

it('takes the bundle with the most surplus, and the dearest among ties', () => {
  const alternatives = [
    { bundle: ['a'], value: 5 },
    { bundle: ['a', 'b'], value: 8 },
    { bundle: { b: 2 }, value: 6 },
  ];
  const market = createInstance({ customers: [{ alternatives }] });
  const choiceAt = (a, b) => evaluate(market, { a, b }).choices[0];
  expect([choiceAt(4, 3), choiceAt(4, 3.5), choiceAt(6, 1), choiceAt(6, 4)]).toEqual([
    'a|b',
    'a',
    '2× b',
    null,
  ]);
});

it('uniform finds the best of all prices at which some customer changes their mind, and keeps its guarantee', async () => {
  for (let seed = 1; seed <= 40; seed++) {
    const market = generate(model, {
      items: 6,
      customers: 1 + (seed % 7),
      k: 5,
      maxValue: seed % 2 ? 9 : 100,
      seed,
    });
    const { customers, items } = plainInstance(market);
    const candidates = customers.flatMap(({ alternatives }) =>
      alternatives.flatMap((one) =>
        [...alternatives, { bundle: [], value: 0 }]
          .map((other) => [one.value - other.value, one.bundle.length - other.bundle.length])
          .filter(([value, size]) => value > 0 && size > 0),
      ),
    );
    const earned = candidates.map(
      (price) => evaluate(market, Object.fromEntries(items.map((item) => [item, price.join('/')]))).profit,
    );
    const { profit, guarantee } = await solve(market, { solver: 'uniform' });
    expect(profit).toBe(Math.max(...earned));
    expect(profit).toBeGreaterThanOrEqual(
      guarantee.fraction * customers.reduce((sum, { value, count }) => sum + value * count, 0) - 1e-9,
    );
  }
});

describe('its files', () => {
  const TABLE = 'customer,bundle,value\nann,a|b,8\nbob,b,3\nann,a,5\n';
  const CATS = 'goods 2\nbids 3\ndummy 1\n0 8 0 1 2 #\n1 3 1 #\n2 5 0 2 #\n';

  it('give the same customers as a table, as JSON and as CATS bids', async () => {
    const customers = [
      {
        alternatives: [
          { bundle: ['a'], value: 5 },
          { bundle: ['a', 'b'], value: 8 },
        ],
        count: 1,
      },
      { alternatives: [{ bundle: ['b'], value: 3 }], count: 1 },
    ];
    expect(await read(TABLE, { model })).toEqual({ formatVersion: 4, model, items: ['a', 'b'], customers });
    expect(
      (await read(JSON.stringify({ customers: [customers[0], { bundle: ['b'], value: 3 }] }))).customers,
    ).toEqual(customers);
    const bids = JSON.stringify((await read(CATS, { model })).customers);
    expect(JSON.parse(bids.replaceAll('"0"', '"a"').replaceAll('"1"', '"b"'))).toEqual(customers);
  });

  it('are read as single-minded by default, with a warning that names the model', async () => {
    for (const content of [TABLE, CATS]) {
      expect((await read(content)).customers).toHaveLength(3);
      expect(await warnings(content)).toEqual([expect.stringContaining('--model multi-minded')]);
    }
  });

  it('are read back as they were written, also the released one', async () => {
    const released = `${ROOT}tests/fixtures/released/files/alternatives.json`;
    expect([...instanceJson(await readInstance(released))].join('')).toBe(readFileSync(released, 'utf8'));
    expect(instanceDigest(await readInstance(released))).toBe('h769d795f316cdae5');
    const market = generate(model, { items: 5, customers: 30, seed: 2 });
    expect(instanceDigest(createInstance(instanceData(market)))).toBe(instanceDigest(market));
    expect(instanceDigest(await instance([...instanceCsv(market)].join(''), { model }))).toBe(
      instanceDigest(market),
    );
  });

  it.each([
    [`${TABLE}ann,b|a,9\n`, { model }, /line 5: this customer already has a value for "a\|b" \(.*line 2\)/],
    ['customer,bundle,value,count\nann,a,5,2\nann,b,5,3\n', { model }, /line 3: the count differs/],
    [`${TABLE},a,1\n`, { model }, /line 5: the customer is missing/],
    ['{"customers":[{"alternatives":[]}]}', {}, /customer 1: "alternatives" must list/],
    [
      '{"customers":[{"alternatives":[{"bundle":["a"],"value":1},{"bundle":["b"]}]}]}',
      {},
      /alternative 2: the value is missing/,
    ],
    [
      '{"customers":[{"alternatives":[{"bundle":["a","b"],"value":1}]}]}',
      { model: 'coupon' },
      /Choose from: multi-minded$/,
    ],
    [
      '{"customers":[{"alternatives":[{"bundle":["a","b"],"value":1}]}]}',
      { model: 'envy-free' },
      /values for whole bundles/,
    ],
  ])('%j with %j is refused', async (content, options, message) => {
    expect(await refusal(read(content, options))).toMatch(message);
  });

  it('are read anew for each model of an experiment', async () => {
    writeFileSync(path('table.csv'), TABLE);
    const { rows } = await experiment({
      instances: path('table.csv'),
      model: ['single-minded', model],
      solvers: 'uniform',
      samples: 1,
    });
    expect(rows.map(({ customers, optimum }) => [customers, optimum])).toEqual([
      [3, 16],
      [2, 11],
    ]);
  });
});

it('shows what each customer buys, in the terminal, the table of buyers and the page', () => {
  const { stdout, status } = pricebench(
    `solve examples/packages.csv --model ${model}`,
    '--buyers',
    path('b.csv'),
    '--report',
    path('p.html'),
  );
  expect([status, /Status: +optimal/.test(stdout)]).toEqual([0, true]);
  expect(readFileSync(path('b.csv'), 'utf8').split('\n')).toEqual([
    'bundle,value,count,price,buys,customer',
    ...['family', 'student', 'retired'].map((name) => expect.stringMatching(`,1,${name}$`)),
    '',
  ]);
});

describe.each([
  ['multi-minded', 'bundle'],
  ['envy-free', 'item'],
])('two spellings of one %s customer', (own, title) => {
  const table = (name) => `customer,${title},value\nann,a,8\n${name},b,5\n`;

  it('stop the reader if they differ in letter case, until --names settles it', async () => {
    expect(await refusal(read(table('Ann'), { model: own }))).toMatch(/line 3: "Ann" differs from "ann"/);
    expect((await read(table('Ann'), { model: own, names: 'fold-case' })).customers).toHaveLength(1);
    expect((await read(table('Ann'), { model: own, names: 'exact' })).customers).toHaveLength(2);
  });

  it.each(['ann.', 'ａｎｎ'])('get a warning if the second is %s', async (name) => {
    expect((await warnings(table(name), { model: own })).join()).toMatch(/read as different customers/);
  });
});

describe('a file that may mean other alternatives than it seems to', () => {
  it.each([
    ['customer,item,qty,value\nx,A,1,5\nx,A,2,8\n', /"qty" is above 1.* quantity=qty/, 'quantity=qty', 1],
    [
      'customer,store,bundle,value\n1,N,A,5\n1,N,A|B,8\n1,S,B,3\n',
      /customer=store\+customer/,
      'customer=store+customer',
      2,
    ],
    [
      'user,respondent,bundle,value\nme,r,A,5\nme,r,A|B,8\nme,s,B,3\n',
      /customer=user\+respondent/,
      'customer=user+respondent',
      2,
    ],
    [
      'customer,option,item,value\nx,1,A,5\nx,2,B,8\nx,2,C,8\n',
      /line 4: .* each bundle on one row/,
      'ignore=option',
      1,
    ],
  ])('is stopped until --columns settles it: %j', async (content, message, columns, customers) => {
    expect(await refusal(read(content, { model }))).toMatch(message);
    expect((await read(content, { model, columns })).customers).toHaveLength(customers);
  });

  it('is read if its further columns agree with the alternatives', async () => {
    const content = 'customer,bid,store,qty,bundle,value\nx,1,N,1,A,5\nx,2,N,1,A|B,8\ny,1,S,1,B,3\n';
    expect((await read(content, { model })).customers).toHaveLength(2);
  });

  it.each(['unit-price', 'line-total'])('is refused as order lines with a %s', async (role) => {
    const columns = `customer=order,item=item,quantity=qty,${role}=price`;
    const content = 'order,item,qty,price\n1,A,1,5\n1,B,2,3\n2,B,1,3\n';
    expect(await refusal(read(content, { model, columns }))).toMatch(/not added up/);
  });

  it.each([
    'bundle,value\nA,5\nA|B,8\n',
    '{"customers":[{"id":"x","bundle":["A"],"value":5},{"id":"x","bundle":["A","B"],"value":8}]}',
  ])('gets a warning if nobody has a choice: %j', async (content) => {
    expect((await warnings(content, { model })).join()).toMatch(/just one bundle/);
  });

  it('is refused by the library if it was read in another model', async () => {
    const plain = await readInstance(`${ROOT}/examples/packages.csv`);
    await expect(solve(plain, { model })).rejects.toThrow(/Give the model to readInstance/);
    expect(() => evaluate(plain, { internet: 1, phone: 1, tv: 1 }, { model })).toThrow(/readInstance/);
  });
});

it('lets a plugin pass its instance on to a built-in solver', () => {
  writeFileSync(
    path('plugin.mjs'),
    `export const solvers = [{ id: 'mine', models: ['${model}'],
      solve: async (instance, context) => (await context.solve('milp', { instance })).exactPrices }];`,
  );
  const flags = ['--model', model, '--plugin', path('plugin.mjs'), '--solver', 'mine', '--json'];
  expect(JSON.parse(pricebench('solve examples/packages.csv', ...flags).stdout).profit).toBe(5160);
});

it('lists the alternatives of each customer in a worst case', () => {
  const flags = [
    '--family',
    model,
    '--model',
    model,
    '--items',
    '3',
    '--steps',
    '60',
    '--out',
    path('worst.json'),
  ];
  const { stdout } = pricebench('hunt --solver uniform', ...flags);
  expect(stdout).toMatch(/\d for \d+ or \d/);
  expect(stdout).not.toContain('×');
});
