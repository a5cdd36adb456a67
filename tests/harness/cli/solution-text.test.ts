import { readFileSync, writeFileSync } from 'node:fs';
import { describe, expect, it } from 'vitest';
import { compareWithBest } from '../../../harness/api/best.js';
import { evaluatedText, solutionText } from '../../../harness/cli/terminal/solution-text.js';
import { salesOf } from '../../../reports/analysis/solution.js';
import { solutionReport } from '../../../reports/documents/solution.js';
import { expectBadInput, scratch } from '../../support/cli.js';
import { inProcess } from '../../support/in-process.js';
import { solutionWith } from '../../support/solution.js';

const path = scratch();
const CUSTOMERS = [
  { bundle: ['A'], value: 20, count: 100 },
  { bundle: ['A', 'B'], value: 30, count: 10 },
  { bundle: ['B'], value: 1 },
];
const solved = (fields, prices = { A: 20, B: 10 }) => solutionWith(CUSTOMERS, prices, fields);
const flat = (solution) => solutionText(solution).replace(/\s+/g, ' ');
const headlines = (solution) => solutionReport(solution, { title: '', provenance: [] }).headlines;

it('marks a rounded price, and names the remedy', () => {
  expect(flat(solved())).not.toMatch(/≈|--tick/);
  const text = flat(solved({}, { A: '37/3', B: 10 }));
  expect(text).toContain('A ≈$12.33 exactly 37/3');
  expect(text).toContain('Profit: ≈$1,456.66 (exactly 4370/3)');
  expect(text).toContain('Add --tick 0.01 for');
});

it('rounds the bound and the gap up, and says when they hold only within limits', () => {
  const open = solved({ status: 'feasible', upperBound: 2600.001, gap: 0.11531 });
  const limited = (solution) => ({ ...solution, instance: { ...solution.instance, domain: { limits: {} } } });
  expect(flat(open)).toContain('within 11.6% of the best possible, which is at most $2,600.01');
  expect(flat(limited(open))).toContain('best possible among prices within the limits, which is at most');
  expect(flat(limited(solved()))).toContain(
    'optimal: proved to be the best possible among prices within the limits',
  );
  expect(headlines(limited(open))[1]).toMatchObject({
    figure: 'At most 11.6%',
    text: 'Better prices may exist, but no prices within the limits earn more than $2,600.01.',
  });
  expect(headlines(limited(solved()))[1].text).toContain('among prices within the limits');
});

it.each([
  [66, 6.76, '$446.00'],
  [0, 1, '$380.00'],
  [-300, 1, '$80.00'],
])('gives the gap of a loss in money, under a bound of %d', (upperBound, gap, amount) => {
  const loss = solved({ status: 'feasible', profit: -380, exactProfit: '-380', upperBound, gap });
  expect(flat(loss)).toContain(`within ${amount} of the best possible`);
  expect(headlines(loss)[1].figure).toBe(`At most ${amount}`);
});

it('credits a gain to loss leaders only if there are some', () => {
  const texts = (lossLeaders) => {
    const solution = solved({
      belowCost: { lossLeaders, gain: 300, profitWithout: 2000, statusWithout: 'feasible' },
    });
    return [flat(solution), solutionReport(solution, { title: '', provenance: [] }).findings.join(' ')];
  };
  for (const text of texts({ B: 12 })) expect(text).toContain('$300.00 from 1 loss leader, over $2,000.00');
  for (const text of texts({})) {
    expect(text).toContain('none from loss leaders');
    expect(text).not.toContain('$300.00 from');
  }
});

it('leads with what is proved on the tick, and keeps the bound on any prices apart', () => {
  const onTick = (allowed) => {
    const solution = solved({ status: 'feasible', upperBound: 2600, gap: 0.12, allowed });
    return {
      ...solution,
      instance: { ...solution.instance, domain: { tick: { numerator: 1n, denominator: 2n } } },
    };
  };
  const proved = onTick({ status: 'optimal', upperBound: 2300, gap: 0 });
  expect(flat(proved)).toContain(
    'Status: optimal: proved to be the best possible among prices in steps of 0.5',
  );
  expect(flat(proved)).toContain('Without the tick, prices would earn at most $2,600.00.');
  expect(headlines(proved)[1].figure).toBe('None');
  expect(headlines(onTick({ status: 'feasible', upperBound: 2400, gap: 0.04 }))[1]).toMatchObject({
    figure: 'At most 4%',
    text: 'Better prices may exist, but no prices in steps of 0.5 earn more than $2,400.00.',
  });
});

it("sets today's profit and prices beside the new ones", () => {
  const current = { exactProfit: '2000', exactGain: '300', prices: { A: 19, B: 12.5 } };
  const text = flat(solved({ current }));
  expect(text).toContain('B $12.50 $10.00 -$2.50 -20% 10 A $19.00 $20.00 +$1.00 +5.26% 110');
  expect(text).toMatch(/Today: \$2,000\.00 .* Gain: \+\$300\.00 \(\+15%\)/);
  const loss = { exactProfit: '2400', exactGain: '-100', prices: { A: 1 / 3, B: 10 } };
  const unmoved = solved({ current: loss }, { A: '1/3', B: 10 });
  expect(flat(unmoved)).not.toContain('Largest');
  expect(headlines(unmoved)[1]).toMatchObject({
    label: "Loss against today's prices, fitted to this file",
    figure: '-$100.00',
  });
});

it.each([
  [8, /80% of what they earn from the others\. That is more than the best uniform price/],
  [2, /20% of .* less than the best uniform price .* no reason to prefer item prices/],
  [11, /no less than from the others/],
])('explains a held-out profit of %d', (heldOut, sentence) => {
  const holdout = {
    fitted: 10,
    heldOut,
    uniform: { fitted: 6, heldOut: 5 },
    fittedCustomers: 1000,
    heldOutCustomers: 250,
  };
  const text = flat(solved({ holdout }));
  expect(text).toContain(`fitted 1,000 $10.00 $6.00 held out 250 $${heldOut}.00 $5.00`);
  expect(text).toMatch(sentence);
});

it('names the items that the data does not pin down, without their control characters', () => {
  expect(flat(solved({ undetermined: [] }))).not.toContain('pin down');
  expect(flat(solved({ undetermined: ['B\x1b'] }))).toContain(
    'does not pin down the price of 1 of 2 items: B\uFFFD.',
  );
});

it('counts the units sold alike for intervals and for other bundles', () => {
  const { instance, ...rest } = solved();
  for (const contiguous of [instance.contiguous, false])
    expect(salesOf({ ...rest, instance: { ...instance, contiguous } }).map(({ units }) => units)).toEqual([
      110, 10,
    ]);
});

it("prints the file's currency and decimals, and keeps JSON exact", async () => {
  writeFileSync(path('dollars.csv'), 'bundle,value,count\ntea,$2.50,1000\n');
  expect((await inProcess('solve --solver uniform', path('dollars.csv'))).stdout).toMatch(
    /tea +\$2\.50\n.*Profit: +\$2,500\.00\n/s,
  );
  expect((await inProcess('solve --solver uniform --json', path('dollars.csv'))).json().exactProfit).toBe(
    '2500',
  );
});

it('repeats warnings on the page', async () => {
  writeFileSync(path('wide.csv'), `bundle,value\n${[...'ABCDEFGHIJ'].join('|')},10\n`);
  const { stderr } = await inProcess('solve --solver uniform --report', path('wide.html'), path('wide.csv'));
  expect(stderr).toContain('overfitted');
  expect(readFileSync(path('wide.html'), 'utf8')).toMatch(/class="alert"><p>Warning: [^<]*overfitted/);
});

describe('evaluate --best', () => {
  const CAFE = 'evaluate examples/cafe.csv examples/cafe-prices.csv';

  it('gives the exact shortfall from a proved optimum', async () => {
    expect((await inProcess(`${CAFE} --best --json`)).json()).toMatchObject({
      exactProfit: '706.6',
      best: {
        status: 'optimal',
        exactProfit: '1077.8',
        exactShortfall: '371.2',
        shortfall: { atLeast: 371.2, atMost: 371.2 },
      },
    });
    expect((await inProcess(`${CAFE} --best`)).stdout).toMatch(
      /Best: +1,077\.80, proved.*\n.*short of it by 371\.20\n/,
    );
    expectBadInput(await inProcess(`${CAFE} --time-limit 1`), /Add --best/);
  });

  it('gives a range otherwise, which never begins below 0', () => {
    const { instance, pricing, result, money } = solved();
    const against = (exactProfit) =>
      compareWithBest(
        result,
        { exactProfit, allowed: { status: 'feasible', upperBound: 2500.001 } },
        instance,
        pricing,
      );
    expect(against('2000')).toMatchObject({
      exactProfit: '2300',
      exactShortfall: null,
      shortfall: { atLeast: 0, atMost: 200.001 },
    });
    expect(
      evaluatedText({ instance, pricing, result: { ...result, best: against('2400.009') }, money }),
    ).toMatch(/at most \$2,500\.01\n.*between \$100\.00 and \$200\.01/);
  });

  it('allows loss leaders only on request, or if the given prices have one', async () => {
    const items = Object.keys(
      (await inProcess('solve examples/loss-leader.csv --solver uniform --json')).json().prices,
    );
    const best = async (price, flags = '') => {
      writeFileSync(path('prices.csv'), `item,price\n${items.map((item) => `${item},${price}\n`).join('')}`);
      const words = `evaluate examples/loss-leader.csv --costs 10 --best --json ${flags}`;
      const { profit, belowCost } = (await inProcess(words, path('prices.csv'))).json().best;
      return [profit, belowCost];
    };
    expect([await best(10), await best(10, '--below-cost'), await best(9)]).toEqual([
      [50, false],
      [60, true],
      [60, true],
    ]);
  });
});
