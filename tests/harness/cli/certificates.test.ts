// `solve --certificate` and `verify`, as a user runs them.
import { spawnSync } from 'node:child_process';
import {
  existsSync,
  mkdirSync,
  readdirSync,
  readFileSync,
  statSync,
  symlinkSync,
  writeFileSync,
} from 'node:fs';
import { join } from 'node:path';
import { gzipSync } from 'node:zlib';
import { beforeAll, describe, expect, it } from 'vitest';
import { instanceDigest } from '../../../formats/instance/digest.js';
import { instanceJson } from '../../../formats/instance/write.js';
import { writeText } from '../../../formats/io/files.js';
import {
  createInstance,
  evaluate,
  generate,
  InputError,
  readInstance,
  solve,
  verify,
} from '../../../index.js';
import { expectBadInput, MAIN, ROOT, scratch, start, until } from '../../support/cli.js';
import { inProcess } from '../../support/in-process.js';
import { fixture } from '../../support/solving.js';

const path = scratch();
const example = (name) => join(ROOT, 'examples', name);
const CAFE = example('cafe.csv');
const isPosix = process.platform !== 'win32';

async function json(line, ...more) {
  const { status, stdout, stderr } = await inProcess(`${line} --json`, ...more);
  return { ...JSON.parse(stdout), exit: status, stderr };
}

beforeAll(async () => {
  writeText(path('hard.json'), instanceJson(generate('hypergraph', { items: 40, customers: 200 })));
  await solve(await readInstance(CAFE), { certificate: path('cafe.cert') });
});

describe('solve --certificate', () => {
  it.each([
    ['cafe.csv', [], ['--solver', 'exact', '--jobs', '2', '--holdout', '0.3']],
    ['cafe.csv', ['--costs', '0.5', '--limits', example('cafe-limits.csv')], ['--raw-prices']],
    ['cafe.csv', ['--current', example('cafe-prices.csv'), '--max-change', '10%'], []],
    ['metro-trips.csv', ['--network', example('metro-links.csv')], []],
  ])('certifies the prices that it prints for %s (%#)', async (name, shared, own) => {
    const file = example(name);
    const solved = await json('solve', file, ...shared, ...own, '--certificate', path('own.cert'));
    const { exactProfit, exactPrices } = solved;
    expect(solved.certificate).toEqual({ file: path('own.cert'), exactUpperBound: exactProfit, error: null });
    expect(await json('verify', file, path('own.cert'), ...shared)).toMatchObject({
      exit: 0,
      status: 'optimal',
      exactProfit,
      exactUpperBound: exactProfit,
      exactPrices,
    });
  });

  async function expectStopped(solved, certificate) {
    expect(await verify(await readInstance(path('hard.json')), certificate)).toMatchObject({
      accepted: true,
      status: 'feasible',
      exactProfit: solved.exactProfit,
      upperBound: solved.upperBound,
    });
  }

  it('proves the bound that it prints at a time limit', async () => {
    const solved = await json(
      'solve --time-limit 0.3',
      path('hard.json'),
      '--certificate',
      path('late.cert'),
    );
    expect(solved.stderr).toContain('the bound is the one that the certificate proves');
    await expectStopped(solved, path('late.cert'));
    expect((await inProcess('verify', path('hard.json'), path('late.cert'))).stdout).toContain('not proved');
  });

  async function startProof(folder) {
    mkdirSync(path(folder));
    const running = start(
      'solve --json --time-limit 60',
      path('hard.json'),
      '--certificate',
      path(folder, 'a.cert'),
    );
    await until(() => readdirSync(path(folder)).some((name) => statSync(path(folder, name)).size > 100_000));
    return running;
  }

  it.skipIf(!isPosix)('streams its proof, and finishes the file on Ctrl-C', async () => {
    const { child, ended, output } = await startProof('interrupted');
    child.kill('SIGINT');
    await ended;
    await expectStopped(JSON.parse(/^\{$.*^\}$/ms.exec(output())[0]), path('interrupted', 'a.cert'));
    expect(readdirSync(path('interrupted'))).toEqual(['a.cert']);
  });

  it.skipIf(!isPosix)('leaves no half-written file when it is terminated', async () => {
    const { child, ended } = await startProof('terminated');
    child.kill('SIGTERM');
    expect([await ended, readdirSync(path('terminated'))]).toEqual([143, []]);
  });

  it.skipIf(!existsSync('/dev/full'))('gives the prices and an error on a full disk', async () => {
    const solved = await json('solve --certificate /dev/full', CAFE, '--out', path('saved.csv'));
    expect(solved).toMatchObject({
      exit: 2,
      exactProfit: '1077.8',
      stderr: expect.stringMatching(/disk is full/),
    });
    expect(readFileSync(path('saved.csv'), 'utf8')).toContain('coffee');
    const { certificate } = await solve(await readInstance(CAFE), { certificate: '/dev/full' });
    expect(certificate.error).toMatch(/cannot write \/dev\/full: the disk is full/);
  });

  it.skipIf(!isPosix)('keeps the old file if a write fails in the middle of the proof', () => {
    writeText(path('limited', 'a.cert'), 'old');
    const words = ['solve', path('hard.json'), '--work', '60', '--certificate', path('limited', 'a.cert')];
    const { status, stdout, stderr } = spawnSync(
      'bash',
      ['-c', 'ulimit -f 8; exec "$@"', '-', process.execPath, MAIN, ...words],
      { encoding: 'utf8' },
    );
    expect([status, stdout, stderr]).toEqual([
      2,
      expect.stringContaining('Profit:'),
      expect.stringMatching(/error: cannot write .*largest size/),
    ]);
    expect(readdirSync(path('limited')).map((name) => readFileSync(path('limited', name), 'utf8'))).toEqual([
      'old',
    ]);
  });

  it.each([
    ['--solver auto', /Give --solver exact/],
    ['--solver milp', /Give --solver exact/],
    ['--tick 0.1', /Leave out --tick/],
    ['--costs 1 --below-cost', /Leave out --below-cost/],
    ['--model coupon', /not the coupon model/],
  ])('refuses %s before it solves', async (flags, message) => {
    expectBadInput(await inProcess(`solve ${flags}`, CAFE, '--certificate', path('refused.cert')), message);
    expect(existsSync(path('refused.cert'))).toBe(false);
  });

  it.each([
    ['costs', 'item,cost\na,1\n'],
    ['limits', 'item,min,max\na,1,2\n'],
    ['current', 'item,price\na,1\n'],
  ])('does not let the library overwrite the file of %s', async (option, table) => {
    const file = path(`${option}.csv`);
    writeFileSync(file, table);
    const instance = createInstance({ customers: [{ bundle: ['a'], value: 3 }] });
    await expect(solve(instance, { [option]: file, certificate: file })).rejects.toThrow(
      /option "certificate" .* would overwrite an input/,
    );
    expect(readFileSync(file, 'utf8')).toBe(table);
  });

  it.skipIf(!isPosix)('refuses two outputs that are one file by way of a link', async () => {
    writeText(path('real', 'old'), 'old');
    symlinkSync(path('real'), path('linked'));
    symlinkSync(path('real', 'old'), path('alias'));
    for (const [first, second] of [
      ['real/new', 'linked/new'],
      ['real/deeper/new', 'linked/deeper/new'],
      ['real/old', 'alias'],
    ])
      for (const flag of ['--certificate', '--buyers'])
        expectBadInput(
          await inProcess('solve', CAFE, flag, path(first), '--out', path(second)),
          /another output/,
        );
    expect(readdirSync(path('real'))).toEqual(['old']);
  });

  it('refuses a path that it must not or cannot write, and an instance that is too large', async () => {
    expectBadInput(
      await inProcess('solve', path('hard.json'), '--certificate', path('hard.json')),
      /overwrite an input/,
    );
    expectBadInput(await inProcess('solve', CAFE, '--certificate', path('hard.json', 'a')), /cannot write/);
    expectBadInput(await inProcess('solve', CAFE, '--certificate', '--json'), /needs a value/);
    expectBadInput(await inProcess('solve', CAFE, '--certificate', '/dev/stdout'), /would mix/);
    const customers = [1, 2, 3].map((value) => ({ first: 1, last: 400_000, value }));
    await expect(solve(createInstance({ customers }), { certificate: path('large.cert') })).rejects.toThrow(
      /1,000,000 items/,
    );
  });
});

describe('verify', () => {
  it('names the step that fails', async () => {
    const lines = readFileSync(path('cafe.cert'), 'utf8').split('\n');
    const at = lines.findIndex((line) => line.startsWith('dual'));
    writeFileSync(path('forged.cert'), lines.with(at, 'prune \u001b[2J').join('\n'));
    const { status, stdout } = await inProcess('verify', CAFE, path('forged.cert'));
    expect([status, stdout]).toEqual([
      1,
      expect.stringContaining(`forged.cert, line ${at + 1}, "prune \\u001b[2J"`),
    ]);
    const rejected = await json('verify', CAFE, path('forged.cert'));
    expect(rejected).toMatchObject({ exit: 1, accepted: false, line: at + 1, hint: null });
    expect(rejected).not.toHaveProperty('exactUpperBound');
  });

  it('trusts neither the digest nor the options that a certificate names', async () => {
    writeFileSync(path('richer.csv'), `${readFileSync(CAFE, 'utf8')}coffee,900,5\n`);
    const digest = instanceDigest(await readInstance(path('richer.csv')));
    writeFileSync(
      path('patched.cert'),
      readFileSync(path('cafe.cert'), 'utf8').replace(/^instance .*/m, `instance ${digest}`),
    );
    expect(await json('verify', path('richer.csv'), path('patched.cert'))).toMatchObject({
      exit: 1,
      hint: null,
    });

    const limits = { coffee: { max: 1 } };
    await solve(await readInstance(CAFE), { limits, certificate: path('capped.cert') });
    expect((await verify(await readInstance(CAFE), path('capped.cert'), { limits })).status).toBe('optimal');
    expect(await json('verify', CAFE, path('capped.cert'))).toMatchObject({
      exit: 1,
      hint: expect.stringContaining('--limits'),
    });
  });

  it('accepts the same customers in another order', async () => {
    const [header, ...rows] = readFileSync(CAFE, 'utf8').trim().split('\n');
    writeFileSync(path('reversed.csv'), [header, ...rows.reverse()].join('\n'));
    expect(await json('verify', path('reversed.csv'), path('cafe.cert'))).toMatchObject({ exit: 0 });
  });

  it('tells bad input from a bad certificate', async () => {
    expectBadInput(await inProcess('verify', CAFE, path('absent.cert')), /cannot read .*absent.cert/);
    expectBadInput(await inProcess('verify', CAFE, path()), /it is a folder/);
    expectBadInput(await inProcess('verify', CAFE), /an instance and then its certificate/);
    expectBadInput(await inProcess('verify', path('absent')), /does not exist/);
    expectBadInput(await inProcess('verify', path('cafe.cert'), CAFE), /it is a certificate/);
    writeFileSync(path('cafe.cert.gz'), gzipSync(readFileSync(path('cafe.cert'))));
    expect((await json('verify', CAFE, path('cafe.cert.gz'))).hint).toContain('zcat');
    await expect(verify(await readInstance(CAFE), path('cafe.cert'), { tick: 1 })).rejects.toThrow(
      InputError,
    );
    for (const file of [CAFE, process.execPath])
      expect(await json('verify', CAFE, file)).toMatchObject({ exit: 1, line: 1 });
  });

  it('refuses anything but an instance, as the other functions of the library do', async () => {
    for (const wrong of [CAFE, undefined, null, readInstance(CAFE), { customers: [] }])
      for (const call of [
        () => verify(wrong, path('cafe.cert')),
        () => solve(wrong),
        async () => evaluate(wrong, {}),
      ])
        await expect(call()).rejects.toThrow(InputError);
  });

  it.each(['0.99999999999999999999', '1.00000000000000000001', '1e-400'])(
    'proves nothing about the JSON number %s, which a float would change',
    async (value) => {
      const file = path('digits.json');
      writeFileSync(
        file,
        `{"customers":[\n{"bundle":["\\"0.12345678901234567890"],"value":2.50000000000000000000},\n{"bundle":["a"],"value":${value}}]}`,
      );
      const message = new RegExp(`line 3: the number "${value}" has more digits`);
      expectBadInput(await inProcess('solve', file, '--certificate', path('digits.cert')), message);
      expectBadInput(await inProcess('verify', file, path('cafe.cert')), message);
      const warnings = [];
      await readInstance(file, { warn: (warning) => warnings.push(warning) });
      await readInstance(file, { round: 2, exactNumbers: true });
      expect(warnings).toEqual([expect.stringMatching(message)]);
    },
  );

  it('accepts a released certificate of a stopped run with costs and limits', async () => {
    const stored = (name) => fixture(`released/certificate/${name}`);
    const verified = await json(
      'verify --costs 1.5',
      stored('instance.json'),
      stored('stopped.cert'),
      '--limits',
      stored('limits.csv'),
    );
    expect(verified).toMatchObject({
      exit: 0,
      status: 'feasible',
      exactProfit: '1285.475',
      exactUpperBound: '1623.08630371095796363078989088535308837890625',
    });
  });
});
