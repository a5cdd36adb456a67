import { statSync, writeFileSync } from 'node:fs';
import { afterAll, beforeAll, describe, expect, it } from 'vitest';
import { experimentReport } from '../../../dist/reports/documents/experiment.js';
import { solutionReport } from '../../../dist/reports/documents/solution.js';
import { reportPage } from '../../../dist/reports/render/page.js';
import { CHROMIUM, launch, openPage } from '../../support/browser.js';
import { SPECIAL_NAMES } from '../../support/charts.js';
import { pricebench, scratch } from '../../support/cli.js';
import { rowsNamedBy } from '../../support/named-rows.js';
import { manifestWith, rowWith } from '../../support/rows.js';
import { solutionWith } from '../../support/solution.js';

const path = scratch();
const NASTY = '</script><img src=x onerror=alert(1)>&$`|%_';

beforeAll(() => {
  const flags =
    '--items 4,8 --customers 10,20 --seeds 2 --repeats 2 --solvers uniform,graph,rooted,milp,exact --mechanisms online';
  pricebench(`experiment --family graph,rooted,positivity-gap ${flags} --out`, path('run'));
});

describe.skipIf(!CHROMIUM)('in Chromium, with no network', () => {
  let browser;
  beforeAll(async () => {
    browser = await launch();
  });
  afterAll(() => browser.close());

  const settled = (page) => page.locator('body[aria-busy=false]').waitFor({ timeout: 90_000 });
  const marksOf = (page) =>
    page
      .locator('.chart:visible')
      .evaluateAll((charts) => charts.map((chart) => chart.querySelectorAll('.role-mark path').length));

  /** Every chart has marks, nothing is wider than the window, and the console is quiet. */
  async function openSound(file, width) {
    const { page, faults } = await openPage(browser, file, width);
    await settled(page);
    const marks = await marksOf(page);
    expect(marks.length > 0 && marks.every((count) => count > 0)).toBe(true);
    expect(await page.evaluate(() => document.documentElement.scrollWidth <= window.innerWidth)).toBe(true);
    expect(faults).toEqual([]);
    expect(await page.locator('[aria-label*=NaN], [aria-label*=undefined]').count()).toBe(0);
    return { page, faults, marks };
  }

  it('draws every figure, and filters, sorts and explains', async () => {
    const { page, faults } = await openSound(path('run', 'report.html'));
    const idsOf = (selector) =>
      page.locator(selector).evaluateAll((parts) => parts.map(({ id }) => id).join(' '));
    expect(await idsOf('section.figure:visible')).toBe(
      'theorem gap ratios ratio-by-size time-by-size regret',
    );
    expect(await idsOf('details section.figure')).toBe('scatter pareto profile proof-profile convergence');
    for (const fold of await page.locator('#details summary').all()) await fold.click();
    await page.waitForFunction(() =>
      [...document.querySelectorAll('.chart')].every((chart) => chart.querySelector('svg')),
    );
    await settled(page);
    const marks = await marksOf(page);
    expect([marks.length, marks.includes(0)]).toEqual([await page.locator('.chart').count(), false]);

    await page.locator('#pareto .role-mark.mark-symbol path').first().hover({ force: true });
    await page.locator('#vg-tooltip-element', { hasText: 'median time' }).waitFor();

    await page.locator('#summary th', { hasText: 'mean ratio' }).click();
    const ratios = await page
      .locator('#summary td:nth-child(4)')
      .evaluateAll((cells) => cells.map(({ dataset }) => Number(dataset.value)));
    expect(ratios).toEqual(ratios.toSorted((a, b) => a - b));

    const boxes = page.locator('#ratios .chart').first().locator('.role-mark path');
    const unfiltered = await boxes.count();
    await page.locator('input[value=uniform]').uncheck();
    await settled(page);
    expect(await boxes.count()).toBeLessThan(unfiltered);
    expect(await page.locator('#summary tr:visible', { hasText: 'uniform' }).count()).toBe(0);
    await page.locator('input[name=family][value=rooted]').uncheck();
    await settled(page);
    expect(await page.locator('#ratios figcaption:visible').allTextContents()).toEqual([
      'graph',
      'positivity-gap',
    ]);
    for (const button of await page.locator('button[value=all]').all()) await button.click();
    await settled(page);
    expect([await marksOf(page), faults]).toEqual([marks, []]);

    await page.locator('#scatter select[name=a]').selectOption('rooted');
    await page.locator('#scatter select[name=b]').selectOption('exact');
    await settled(page);
    const scatter = page.locator('#scatter .chart').first();
    expect(await scatter.locator('.role-axis-title').allTextContents()).toEqual([
      'ratio of exact',
      'ratio of rooted',
    ]);
    const { instances } = pricebench('compare --json --solvers rooted,exact', path('run')).json();
    expect([await scatter.locator('.role-mark.mark-symbol path').count(), faults]).toEqual([instances, []]);
  });

  it("fits a phone with 100,000 rows, marks what is no plain ratio, and keeps users' text as text", async () => {
    const odd = [
      { ratioBasis: 'bound', optimum: undefined },
      { stopped: true },
      { status: 'timeout', ratio: undefined },
      { status: 'failed', ratio: undefined, reason: NASTY },
    ];
    const rows = Array.from({ length: 100_000 }, (_, r) =>
      rowWith({
        family: 'file',
        instance: `${NASTY}${r >> 2}`,
        customers: 10 + (r >> 2),
        solver: `s${r % 4}`,
        ratio: (r % 89) / 89,
        seconds: (r % 7) / 1000,
        ...odd[r % 101],
      }),
    );
    writeFileSync(
      path('large.html'),
      reportPage(experimentReport(rows, manifestWith({ finishedAt: null, config: { family: NASTY } }))),
    );
    expect(statSync(path('large.html')).size).toBeLessThan(1.2e6);
    const { page } = await openSound(path('large.html'), 380);
    expect(await page.locator('.alert').textContent()).toMatch(
      /did not finish.*991 runs failed.*991 runs had no answer/,
    );
    expect(await page.locator('#ratios').textContent()).toMatch(/s0 \(bound/);
    expect([await page.locator('img').count(), await page.locator('h1').textContent()]).toEqual([
      0,
      expect.stringContaining(NASTY),
    ]);
  });

  it('draws and filters solvers and families of any name', async () => {
    writeFileSync(
      path('names.html'),
      reportPage(experimentReport(rowsNamedBy(SPECIAL_NAMES), manifestWith())),
    );
    const { page, faults, marks } = await openSound(path('names.html'));
    await page.locator('input[name=solver][value=__proto__]').uncheck();
    await settled(page);
    expect([(await marksOf(page))[0] < marks[0], faults]).toEqual([true, []]);
  });

  it.each([
    ['a road', 'examples/trips.csv --stations examples/stations.txt'],
    ['loss leaders', 'examples/loss-leader.csv --costs 10 --below-cost'],
    ['odd names', path('odd.json')],
  ])('draws a solution with %s', async (name, words) => {
    writeFileSync(
      path('odd.json'),
      JSON.stringify({ customers: [{ bundle: [NASTY, '__proto__'], value: 3 }] }),
    );
    pricebench(`solve ${words} --report`, path(`${name}.html`));
    expect((await openSound(path(`${name}.html`))).marks.length).toBe(2);
  });

  it('searches, sorts and scrolls through 100,000 items on a phone, in a small page', async () => {
    const customers = Array.from({ length: 100_000 }, (_, i) => ({
      bundle: [i === 7 ? NASTY : `item ${i}`],
      value: i === 9 ? 1e6 : (i % 5000) + 1,
    }));
    const prices = Object.fromEntries(customers.map(({ bundle, value }) => [bundle[0], value]));
    const today = Object.fromEntries(customers.map(({ bundle }) => [bundle[0], 1500]));
    const solution = solutionWith(customers, prices, {
      current: { exactProfit: '100', exactGain: '5', prices: today },
      undetermined: [NASTY],
    });
    writeFileSync(
      path('items.html'),
      reportPage(solutionReport(solution, { title: NASTY, alerts: [], provenance: [] })),
    );
    expect(statSync(path('items.html')).size).toBeLessThan(2.5e6);
    const { page, faults } = await openSound(path('items.html'), 380);
    await page.locator('#items[aria-busy=false]').waitFor();
    expect(await page.evaluate(() => document.documentElement.scrollHeight)).toBeLessThan(4500);
    expect(await page.locator('#customers .note').textContent()).toContain('logarithmic');
    const rows = page.locator('#items tbody tr');
    const first = () => rows.first().locator('td').allTextContents();
    expect(await first()).toEqual([
      'item 9',
      '$1,000,000.00',
      '$1,500.00',
      '+$998,500.00',
      '1',
      '$1,000,000.00',
      'yes',
    ]);

    expect(await rows.count()).toBe(100);
    await rows.last().scrollIntoViewIfNeeded();
    await rows.nth(199).waitFor();

    const change = page.locator('#items th', { hasText: 'change' });
    await change.click();
    expect((await first())[3]).toBe('-$1,499.00');
    await change.click();
    expect((await first())[0]).toBe('item 9');

    const search = page.getByLabel('Search by name');
    await search.fill('ITEM 9999');
    expect([await rows.count(), await page.locator('#items output').textContent()]).toEqual([
      11,
      '11 of 100,000',
    ]);
    await search.fill('<img');
    expect(await first()).toEqual([NASTY, '$8.00', '$1,500.00', '-$1,492.00', '1', '$8.00', 'no']);
    await search.fill('no such name');
    expect([await rows.count(), await page.locator('img').count(), faults]).toEqual([0, 0, []]);
  });

  it('draws a reproduction and a trend', async () => {
    pricebench('reproduce --quick --claims bipartite --out', path('claims'));
    const { page } = await openSound(path('claims', 'report.html'));
    expect(await page.locator('#claims td.good').allTextContents()).toEqual(['holds']);
    expect([await page.locator('table:visible').count(), await page.locator('.chart svg').count()]).toEqual([
      1, 1,
    ]);
    await page.locator('#claim-bipartite summary').click();
    await page.locator('#bipartite-ratios .chart svg').waitFor();
    expect(await page.locator('#bipartite-controls td.good').first().innerText()).toBe('rejected');
    const { files } = pricebench('report --json --format vl,tex', path('claims')).json();
    for (const name of ['bipartite-controls.tex', 'summary.tex', 'bipartite-ratios-bipartite.vl.json'])
      expect(files).toContain(path('claims', 'figures', name));
    pricebench('report', path('run'), path('run'));
    expect((await openSound(path('run', 'trend.html'))).marks.length).toBe(6);
  });
});
