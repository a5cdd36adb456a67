import { describe, expect, it } from 'vitest';
import { createInstance, evaluate, solve } from '../../../index.js';
import { randomInteger, randomStream } from '../../../model/random.js';
import { pricebench } from '../../support/cli.js';
import { readers } from '../../support/reading.js';

const { instance, save } = readers();
const LINES = 'order,item,price\n1,roast,18\n1,mustard,1\n2,roast,18\n2,mustard,1\n';
const columns = 'customer=order,item=item,unit-price=price';

it.each([
  ['entry,exit,fare,riders\n1,2,1.5,10\n1,3,2,5\n', {}, 25],
  ['bundle,Price (EUR)\na,3\n', {}, 3],
  [LINES, { columns }, 38],
  ['bundle,value\na,3\n', {}, undefined],
  ['bundle,max price\na,3\n', {}, undefined],
])('knows whether the amounts of %j were paid', async (content, options, collected) => {
  expect((await solve(await instance(content, options))).collected).toBe(collected);
});

it("stays near the file's own unit prices, and gives the range of each", async () => {
  expect(await solve(await instance(LINES, { columns }), { costs: { roast: 5, mustard: 0 } })).toMatchObject({
    prices: { roast: 18, mustard: 1 },
    priceRanges: { roast: [5, 19], mustard: [0, 14] },
    collectedProfit: 28,
  });
});

it('counts only the items whose range matters', async () => {
  const told = async (least) => {
    const file = save('pair.csv', 'bundle,value\na|b,200\n');
    const limits = save('limits.csv', `item,min,max\na,${least},100\n`);
    return (await pricebench('solve', file, '--limits', limits)).stdout.replace(/\s+/g, ' ');
  };
  expect(await told(90)).toContain('2 of 2 items: a (90 to 100) and b (100 to 110)');
  expect(await told(99.9)).not.toContain('pin down');
});

it("warns when today's prices reject recorded sales, and shows what was collected", async () => {
  const current = save('today.csv', 'item,price\nroast,18.5\nmustard,1\n');
  const { stdout, stderr } = await pricebench(
    'solve',
    save('lines.csv', LINES),
    '--columns',
    columns,
    '--current',
    current,
  );
  expect(stderr).toMatch(/2 of 2 recorded sales paid less than today's prices ask/);
  expect(stdout).toMatch(/amounts in this file were paid.*Paid: +38.00 was collected/s);
});

it("sees no evidence of a gain in sales that today's prices are only taken to lose", async () => {
  const [file, current] = [
    save('paid.csv', 'bundle,fare,count\na,10,700\na,9.9,300\n'),
    save('ten.csv', 'item,price\na,10\n'),
  ];
  const { stdout } = await pricebench('solve', file, '--current', current, '--folds', '4');
  expect(stdout.replace(/\s+/g, ' ')).toMatch(
    /^There is no evidence of a gain.* is \+41%.* 300 recorded sales as lost/,
  );
});

describe('an elasticity', () => {
  const ticket = createInstance({ customers: [{ bundle: ['ticket'], value: 10, count: 100 }] });

  it.each([0.05, 0.3, 0.5, 0.777, 1, 2.5, 40])(
    'of %d gives the optimum of linear demand, and what was collected at the price paid',
    async (elasticity) => {
      const { profit, prices, buys } = await solve(ticket, { elasticity });
      const best = (250 * (1 + elasticity) ** 2) / elasticity;
      expect(profit / best).toSatisfy((share) => share > 0.99 && share <= 1 + 1e-12);
      expect([prices.ticket / (5 + 5 / elasticity), buys]).toEqual([expect.closeTo(1, 1), [true]]);
      expect(evaluate(ticket, { ticket: 10 }, { elasticity })).toMatchObject({
        profit: 1000,
        buyers: 100,
        people: 100,
        collected: 1000,
        elasticity,
      });
      expect(evaluate(ticket, { ticket: 11 + 10 / elasticity }, { elasticity })).toMatchObject({
        profit: 0,
        buys: [false],
      });
    },
  );

  it('is within 1% of a fine search under the lines themselves, with bundles, costs and a tick', async () => {
    const random = randomStream('elasticity');
    for (const elasticity of [0.4, 1.2]) {
      const customers = [['a'], ['b'], ['a', 'b']].map((bundle) => ({
        bundle,
        value: randomInteger(random, 300, 900) / 100,
        count: randomInteger(random, 5, 50),
      }));
      const earned = (prices) =>
        customers.reduce((sum, { bundle, value, count }) => {
          const total = bundle.reduce((all, item) => all + prices[item], 0);
          return (
            sum + count * Math.max(0, 1 + elasticity * (1 - total / value)) * (total - 0.5 * bundle.length)
          );
        }, 0);
      let best = 0;
      for (let a = 0.5; a < 20; a += 0.05)
        for (let b = 0.5; b < 20; b += 0.05) best = Math.max(best, earned({ a, b }));
      const { profit, prices } = await solve(createInstance({ customers }), {
        elasticity,
        costs: 0.5,
        tick: 0.05,
        solver: 'search',
        work: 3,
      });
      expect(profit).toBeGreaterThan(0.99 * best);
      expect(profit).toBeLessThanOrEqual(earned(prices) + 1e-9);
    }
  });

  it('is kept in a forecast and a holdout, which count the customers of the file', async () => {
    const { forecast, holdout } = await solve(ticket, {
      elasticity: 0.5,
      folds: 2,
      holdout: 0.5,
      current: { ticket: 10 },
    });
    expect(forecast).toMatchObject({ perCustomer: 11.25, current: { difference: 1.25 } });
    expect(holdout).toMatchObject({ heldOut: 11.25, heldOutCustomers: 50 });
  });

  it.each([
    [['--elasticity', '-0.4'], /without its sign/],
    [['--elasticity', '1', '--model', 'coupon'], /single-minded/],
    [['--elasticity', '1', '--buyers', 'b.csv'], /a part of it does/],
    [['--elasticity', '1', '--certificate', 'c'], /not about the demand/],
  ])('is refused in %j', async (flags, message) => {
    const outputs = flags.map((word) => (/^(b\.csv|c)$/.test(word) ? save(word, '') : word));
    expect(await pricebench('solve', save('fares.csv', 'bundle,fare\na,1\n'), ...outputs)).toMatchObject({
      status: 2,
      stderr: expect.stringMatching(message),
    });
  });
});
