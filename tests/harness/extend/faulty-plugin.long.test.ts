import { existsSync, readFileSync } from 'node:fs';
import { beforeAll, describe, expect, it } from 'vitest';
import { pricebench, scratch, untimedRows } from '../../support/cli.js';
import { solvers as FAULTY } from './faulty-plugin.js';

const path = scratch();
const ONE = '--family highway --items 5 --customers 9 --seeds 1';

describe('a plugin whose solvers misbehave', () => {
  let output;
  let rows;
  const rowOf = (solver) => rows.find((row) => row.solver === solver);
  beforeAll(async () => {
    const solvers = [...FAULTY.map(({ id }) => id), 'graph', 'highway', 'milp'].join();
    const flags = `--solvers ${solvers} --time-limit 2 --memory-limit 200 --json`;
    output = pricebench(
      `experiment ${ONE} --plugin tests/harness/extend/faulty-plugin.js ${flags} --out`,
      path('faulty'),
    );
    rows = await untimedRows(path('faulty'));
  });

  it.each([
    ['throws', 'failed', /^out of ideas$/],
    ['hangs', 'timeout', /time limit of 2 s/],
    ['exits', 'failed', /exited/],
    ['crashes', 'failed', /SIGSEGV/],
    ['hoards-heap', 'failed', /out of memory/],
    ['hoards-buffers', 'failed', /out of memory/],
    ['negative', 'failed', /"-1". A price is a number of 0 or more/],
    ['not-a-number', 'failed', /"NaN"/],
    ['too-few', 'failed', /1 prices for 5 items/],
    ['missing-item', 'failed', /no price for the item "2"/],
    ['stray-item', 'failed', /"ghost", which is no item/],
    ['nothing', 'failed', /"undefined" for prices/],
    ['rejects', 'failed', /^no luck$/],
    ['choosy', 'skipped', /5 items are too many/],
    ['graph', 'skipped', /more than 2 items/],
  ])('makes "%s" a %s row with its reason', (solver, status, reason) => {
    expect(rowOf(solver)).toMatchObject({ status, reason: expect.stringMatching(reason), ratio: undefined });
  });

  it.each([
    ['false-always', /below its guarantee of 0.100/],
    ['false-mean', /30 runs earn on average/],
  ])('catches "%s"', (solver, violation) => {
    expect(rowOf(solver)).toMatchObject({ status: 'feasible', violation: expect.stringMatching(violation) });
  });

  it('lets the other runs go on, keeps standard output clean, and exits 1', () => {
    expect(rows.filter((row) => row.violation).length).toBe(2);
    expect(rowOf('highway')).toMatchObject({
      status: 'feasible',
      optimum: rowOf('milp').profit,
      ratioBasis: 'optimum',
    });
    expect(readFileSync(path('faulty', rowOf('vandal').prices), 'utf8')).toContain('1,3,3');
    expect([output.status, output.json().finished]).toEqual([1, true]);
    expect(output.stderr).toMatch(/100%/);
  });

  it.skipIf(!existsSync('/proc/self'))('ends the processes that a late solver started', () => {
    const stat = `/proc/${/child (\d+)/.exec(output.stderr)[1]}/stat`;
    expect(existsSync(stat) ? readFileSync(stat, 'utf8') : ') Z').toContain(') Z');
  });
});
