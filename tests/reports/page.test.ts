import { describe, expect, it } from 'vitest';
import { CHROMIUM, launch, openPage } from '../support/browser.js';
import { pricebench, scratch } from '../support/cli.js';

const path = scratch();

describe.skipIf(!CHROMIUM)('the report in Chromium', () => {
  it('draws every chart with no network and no errors', async () => {
    pricebench(
      'experiment --family graph,rooted --items 6,8 --customers 10 --seeds 2 --repeats 2 --out',
      path('run'),
    );
    const browser = await launch();
    const { page, faults } = await openPage(browser, path('run', 'report.html'));
    for (const chart of await page.locator('.chart').all())
      await chart.locator('.role-mark path').first().waitFor({ state: 'attached' });
    expect(await page.locator('.chart').count()).toBe(4);
    expect(faults).toEqual([]);
    await browser.close();
  });
});
