import fc from 'fast-check';
import { expect, it } from 'vitest';
import { createInstance } from '../../../formats/instance/json/json.js';
import { InputError } from '../../../model/errors.js';
import { readers } from '../../support/reading.js';
import { workbook } from '../../support/workbook.js';

const { instance, prices } = readers();
const SETTINGS = { seed: 2007, numRuns: 400 };

const TOKENS = [
  ...',;\t|+"\'\n\r .-=#%/()[]{}:09e$€\0\ufeff',
  ...[
    '""',
    '1,234',
    '1.234',
    '1e999',
    '1e-999',
    '999999999999',
    '1/0',
    '-1',
    'null',
    '__proto__',
    'sep=',
    'value',
  ],
];
const insertions = fc.oneof(
  { weight: 9, arbitrary: fc.constantFrom('', ...TOKENS) },
  fc.uint8Array({ maxLength: 3 }),
);
const damaged = (clean) =>
  fc
    .array(fc.tuple(fc.nat(clean.length), fc.nat(3), insertions), { minLength: 1, maxLength: 3 })
    .map((edits) =>
      edits.reduce(
        (bytes, [at, cut, added]) =>
          Buffer.concat([bytes.subarray(0, at), Buffer.from(added), bytes.subarray(at + cut)]),
        Buffer.from(clean),
      ),
    );
const options = fc.record(
  {
    decimal: fc.constantFrom('point', 'comma'),
    names: fc.constantFrom('exact', 'fold-case'),
    round: fc.nat(4),
    bundleSeparator: fc.constantFrom(' ', ',', '+'),
  },
  { requiredKeys: [] },
);

function expectSound({ items, members, begin, end, values, counts, valueScale, countScale }) {
  expect(new Set(items).size).toBe(items.length);
  expect(
    [...values, ...counts, valueScale, countScale].filter((n) => !Number.isSafeInteger(n) || n < 0),
  ).toEqual([]);
  for (const [e, from] of begin.entries()) {
    const bundle = members.subarray(from, end[e]);
    expect(bundle.length).toBeGreaterThan(0);
    expect(bundle.every((item, k) => item > (bundle[k - 1] ?? -1) && item < items.length)).toBe(true);
  }
}

/** Both outcomes must occur, or the damage is too light or too heavy to try anything. */
async function fuzz(inputs, read, check, settings = SETTINGS) {
  const outcomes = new Set();
  const property = fc.asyncProperty(inputs, options, async (input, given) => {
    try {
      check(await read(input, given));
      outcomes.add('read');
    } catch (error) {
      if (!(error instanceof InputError)) throw error;
      expect(error.message).not.toMatch(/undefined|NaN|\[object|\p{Cc}/u);
      outcomes.add('refused');
    }
  });
  await fc.assert(property, { ...settings, unbiased: true });
  expect(outcomes.size).toBe(2);
}

it.each([
  ['bundles', 'bundle,value,count\nA|B,1.5,2\n"B|café",30,1\nC,$4,0.5\nA,7,1\n'],
  ['joined bundles', 'items;wtp\nA+B;1,5\nB+C;1.200,25\nC;4 €\n'],
  ['segments', 'first,last,value,count\n1,3,2.5,1\n2,2,10,4\n3,12,7,1\n'],
  ['trips', 'entry\texit\tvalue\n1\t3\t2.5\n12\t2\t10\n2\t3\t4\n'],
  [
    'JSON',
    '{"items":["A","B"],"customers":[{"bundle":["A"],"value":"1.5"},{"first":1,"last":2,"value":30}]}',
  ],
  ['SMBPP', '4 3\n10 0 2\n7.5 1\n30 0 1 3\n'],
  ['CATS', '% bids\ngoods 3\nbids 2\ndummy 1\n0 7.5 0 2 3 #\n1 30 1 #\n'],
])('damaged %s give a sound instance or an InputError', (_, clean) =>
  fuzz(damaged(clean), instance, expectSound),
);

it('JSON with anything in any place gives a sound instance or an InputError', () => {
  const mostly = (usual) => fc.oneof({ weight: 6, arbitrary: usual }, fc.jsonValue({ maxDepth: 1 }));
  const amounts = { value: mostly(fc.nat(9)), count: mostly(fc.nat(9)) };
  const customer = fc.oneof(
    fc.record({ bundle: mostly(fc.tuple(mostly(fc.constantFrom('1', 2)))), ...amounts }),
    fc.record({ first: mostly(fc.nat(1)), last: mostly(fc.nat(2)), ...amounts }),
  );
  const data = fc.record(
    {
      items: mostly(fc.constant(['1', '2'])),
      customers: mostly(fc.array(mostly(customer), { maxLength: 2 })),
    },
    { requiredKeys: ['customers'] },
  );
  return fuzz(data.map(JSON.stringify), instance, expectSound);
});

it('a damaged workbook gives a sound instance or an InputError', () => {
  const clean = workbook({
    Sheet1: [
      ['bundle', 'value'],
      ['A|B', 1.5],
      ['B', 2],
    ],
  });
  const flipped = fc
    .tuple(fc.nat(clean.length - 1), fc.nat(255))
    .map(([at, byte]) => Buffer.from(clean).fill(byte, at, at + 1));
  return fuzz(fc.oneof(flipped, damaged(clean)), instance, expectSound, { ...SETTINGS, numRuns: 200 });
});

it('a damaged station list gives a sound instance or an InputError', () =>
  fuzz(
    damaged('Red line\n\nstation,km\nA,0\nMarket,1\nB,2\nC,3\n'),
    (stations, given) => instance('entry,exit,value\nA,B,1\nC,B,2\n', { ...given, stations }),
    expectSound,
  ));

it('a damaged price table gives prices of 0 or more or an InputError', () => {
  const market = createInstance({ items: ['A', 'B', 'C'], customers: [{ bundle: ['A', 'B'], value: 1 }] });
  return fuzz(
    damaged('item,price,exact_price\nA,0.333333333,1/3\nB,1200.5,1200.5\nC,2,2\n'),
    (table, given) => prices(table, market, given),
    (amounts) => expect(amounts).toEqual(market.items.map(() => expect.stringMatching(/^\d+([./]\d+)?$/))),
  );
});
