import { readdirSync, readFileSync, statSync } from 'node:fs';
import { beforeAll, expect } from 'vitest';
import { linesIn, pricebench, scratch, untimedRows } from './cli.js';
import { inProcess } from './in-process.js';

/** Runs one experiment whole, and gives the means to check that another folder is resumed to the same rows. */
export function wholeExperiment() {
  const path = scratch();
  const grid = (more = '--seeds 12 --solvers highway,hypergraph,graph') =>
    `experiment --family highway --items 6 --customers 10,14 --repeats 3 --jobs 1 --samples 12 ${more} --out`;
  const journal = (name) => linesIn(path(name, 'journal.jsonl'));
  const snapshot = (name) =>
    readdirSync(path(name), { recursive: true })
      .sort()
      .map((file) => [file, statSync(path(name, file)).isFile() && readFileSync(path(name, file), 'utf8')]);

  let expected;
  beforeAll(async () => {
    pricebench(grid(), path('whole'));
    expected = await untimedRows(path('whole'));
    expect(expected.filter(({ cause }) => cause !== 'added').length).toBe(24 * 5);
  });

  /** Every line that was there stays, no run is in the journal twice, and the rows are those of one whole run. */
  async function expectResumed(name) {
    const before = journal(name);
    expect((await inProcess(grid(), path(name))).status).toBe(0);
    expect(journal(name).slice(0, before.length)).toEqual(before);
    expect(journal(name).length).toBe(journal('whole').length);
    expect(await untimedRows(path(name))).toEqual(expected);
    expect(readdirSync(path(name)).filter((file) => !file.includes('edited'))).toEqual(
      readdirSync(path('whole')),
    );
  }

  return { path, grid, journal, snapshot, expectResumed, expectedRows: () => expected };
}
