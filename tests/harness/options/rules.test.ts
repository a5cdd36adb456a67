import { readFileSync, writeFileSync } from 'node:fs';
import { describe, expect, it } from 'vitest';
import { parseRules } from '../../../formats/prices/rules.js';
import { createInstance, evaluate, solve } from '../../../index.js';
import { randomInteger, randomStream } from '../../../model/random.js';
import { formatRational } from '../../../model/rational.js';
import { expectBadInput, scratch } from '../../support/cli.js';
import { inProcess } from '../../support/in-process.js';

const path = scratch();
const file = (name, text) => {
  writeFileSync(path(name), text);
  return path(name);
};
const LADDER = 'bundle,value,count\nsmall,5,3\nlarge,4,4\nlarge,9,1\n';
const KNOWN = ['a', 'b', 't-shirt', 'iced tea', '7', 'No#1'];
const parsed = (line) =>
  parseRules(
    ['', line],
    (at) => `line ${at}`,
    (name) => KNOWN.includes(name),
  ).map(({ lesser, step, greater }) => `${lesser}|${formatRational(step)}|${greater}`);

describe('a rule', () => {
  it.each([
    ['a + 1 <= b', ['a|1|b']],
    ['a+1<=b # a remark', ['a|1|b']],
    ['b - a >= $0.50', ['a|0.5|b']],
    ['b-1≥a', ['a|1|b']],
    ['"iced tea" <= a + 0.5', ['iced tea|-0.5|a']],
    ['iced tea <= t-shirt', ['iced tea|0|t-shirt']],
    ['"7" + 7 <= No#1', ['7|7|No#1']],
    ['a = b - 2', ['a|2|b', 'b|-2|a']],
    ['a <= b <= t-shirt', ['a|0|b', 'b|0|t-shirt']],
    ['# only a remark', []],
  ])('%s is read', (line, rules) => expect(parsed(line)).toEqual(rules));

  it.each([
    'a < b',
    'a != b',
    'a',
    'a <= 5',
    '7 <= b',
    'a + b <= 5',
    'a <=',
    '<= b',
    'a + 0,5 <= b',
    'a + 10% <= b',
    '2 * a <= b',
    '"a <= b',
    '"a" "b" <= a',
  ])('%s is refused with its line', (line) => expect(() => parsed(line)).toThrow(/^line 2: /));
});

it('keeps a ladder, says what binds, and lists what given prices break', async () => {
  const [data, rules] = [
    file('ladder.csv', LADDER),
    file('rules.txt', '\ufeff# sizes\r\nsmall + 1 <= large\r\nlarge <= small + 9\r\n'),
  ];
  const rule = { line: 2, rule: 'small + 1 <= large' };
  expect((await inProcess('solve --json --solver milp', data, '--rules', rules)).json()).toMatchObject({
    profit: 29,
    status: 'optimal',
    bindingRules: [rule],
    brokenRules: [],
  });
  const { stdout } = await inProcess(
    'evaluate',
    data,
    file('prices.csv', 'item,price\nsmall,5\nlarge,4\n'),
    '--rules',
    rules,
  );
  expect(stdout).toContain('The prices break 1 rule: small + 1 <= large (line 2).');
});

it.each([
  [
    'small + 1 <= large\nsmall <= large + 5\nlarge <= small',
    '',
    /line 1 \(small \+ 1 <= large\) and line 3 \(large <= small\)\. Change/,
  ],
  [
    'small + 0.3 = large',
    '--endings 0.49,0.99',
    /no prices that end in 0.49 or 0.99 keep the rule on line 1/,
  ],
  ['small + 0.3 = large', '--tick 0.25', /in steps of 0.25/],
  [
    'small + 3 <= large',
    '--costs 2 --limits MAX',
    /"small" must cost at least 2 and "large" must cost at least 2 and at most 4/,
  ],
  ['', '--costs 3.995 --limits MAX --endings 0.99', /"large" can have no price that ends in 0.99/],
  ['', '--tick 0.05 --endings 0.99', /allow no price together/],
  ['', '--endings 0,49', /--endings cannot be/],
  ['\nsmal <= large', '', /line 2: there is no item "smal"/],
  ['small + 1 <= small', '', /line 1: .* with itself/],
  ['small <= large', '--certificate CERT', /do not cover rules/],
  ['small <= large', '--solver exact', /cannot keep to --rules. Choose --solver from: .*auto/],
])('refuses %j with %s', async (rules, flags, message) => {
  const words = flags
    .replace('MAX', file('max.csv', 'item,min,max\nlarge,,4\n'))
    .replace('CERT', path('proof'));
  expectBadInput(
    await inProcess(`solve ${words} --rules`, file('rules.txt', rules), file('ladder.csv', LADDER)),
    message,
  );
});

it('refuses rules exactly where enumeration finds no prices, and names lines that conflict', () => {
  const random = randomStream('conflicts');
  const draw = (low, high) => randomInteger(random, low, high);
  const items = ['a', 'b', 'c'];
  const instance = createInstance({ customers: [{ bundle: items, value: 3 }] });
  const outcomes = new Set();
  for (let trial = 0; trial < 150; trial++) {
    const endings = [draw(0, 9), draw(0, 9)];
    const tops = items.map(() => draw(9, 30));
    const rules = Array.from({ length: draw(1, 5) }, () => {
      const lesser = draw(0, 2);
      return [lesser, (lesser + draw(1, 2)) % 3, draw(-12, 8)];
    });
    const [first, second, third] = tops.map((top) =>
      [...Array(top + 1).keys()].filter((price) => endings.includes(price % 10)),
    );
    const points = first.flatMap((a) => second.flatMap((b) => third.map((c) => [a, b, c])));
    const canHold = (own) =>
      points.some((prices) =>
        own.every(([lesser, greater, step]) => prices[lesser] + step <= prices[greater]),
      );
    let named = [];
    try {
      evaluate(
        instance,
        { a: 0, b: 0, c: 0 },
        {
          endings: endings.map((ending) => ending / 10),
          limits: Object.fromEntries(items.map((item, i) => [item, { max: tops[i] / 10 }])),
          rules: rules.map(
            ([lesser, greater, step]) => `${items[lesser]} + ${step / 10} <= ${items[greater]}`,
          ),
        },
      );
    } catch ({ message }) {
      named = Array.from(message.matchAll(/line (\d) \(/g), ([, line]) => rules[line - 1]);
    }
    expect(named.length === 0).toBe(canHold(rules));
    if (named.length > 0)
      expect([canHold(named), ...named.map((_, k) => canHold(named.toSpliced(k, 1)))]).toEqual([
        false,
        ...named.map(() => true),
      ]);
    outcomes.add(named.length);
  }
  expect(outcomes.size).toBeGreaterThan(2);
});

it('reads one product list three times, and writes every item for the manager', async () => {
  const list = file(
    'products.csv',
    'item,price,cost,min,max\nsmall,3,1,,\nlarge,4.2,1,,6\nmedium,3.5,1,,\n=mug,7.2,2,,\nnew,,,,\n',
  );
  const { status, stderr } = await inProcess(
    `solve --solver milp --endings 0,0.5 --max-change 0.5 --costs ${list} --current ${list} --limits ${list} --price-list ${path('list.xlsx')} --rules`,
    file('rules.txt', 'small + 0.5 <= medium\nmedium + 0.5 <= large'),
    file('ladder.csv', LADDER),
  );
  expect([status, stderr.match(/lacks "medium", "=mug", "new"/g).length]).toEqual([0, 1]);
  expect(stderr).toContain('list.xlsx is written as CSV');
  expect(readFileSync(path('list.xlsx'), 'utf8').split('\n')).toEqual([
    'item,today,price,change,cost,margin,units,note',
    'large,4.2,4,-0.2,1,3,5,',
    'small,3,3,0,1,2,3,',
    'medium,3.5,3.5,0,1,2.5,0,',
    "'=mug,7.2,7,-0.2,2,5,0,not sold; moved to an allowed price",
    `new,,,,,,0,"not sold, and today's price is not known"`,
    '',
  ]);
});

it('warns of a table of limits with no rows', async () => {
  const { stderr } = await inProcess(
    'solve --solver exact --raw-prices',
    file('ladder.csv', LADDER),
    '--limits',
    file('none.csv', 'item,min,max\n'),
  );
  expect(stderr).toContain('has no rows, so it limits no price');
});

it('chooses among equal prices within the rules', async () => {
  const instance = createInstance({ customers: [{ bundle: { cup: 2, lid: 1 }, value: 10 }] });
  const { prices, undetermined } = await solve(instance, {
    current: { cup: 1, lid: 8 },
    rules: ['lid + 2 <= cup'],
  });
  expect([prices, undetermined]).toEqual([{ cup: 4, lid: 2 }, ['cup', 'lid']]);
});
