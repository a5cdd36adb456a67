import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { describe, expect, it } from 'vitest';
import { checkCertificate } from '../../checker/check.js';
import { createInstance } from '../../index.js';
import { withCosts } from '../../model/costs.js';
import { withModel } from '../../model/customers/index.js';
import { withDomain, withLimits } from '../../model/domain.js';
import { pricingOf } from '../../model/pricing.js';
import { rational } from '../../model/rational.js';
import { check, TEA_AND_CAKE } from '../support/certificates.js';
import { ROOT } from '../support/cli.js';
import { difference, profitOf } from '../support/enumerate.js';
import { attacksOnWitnesses, FORGERIES, mutants } from '../support/forgeries.js';
import { volume } from '../support/volume.js';

const example = createInstance(TEA_AND_CAKE.data);
const rejection = (line, reason) => ({ accepted: false, line, reason: expect.stringMatching(reason) });

describe('a true certificate', () => {
  const accepted = { accepted: true, profit: rational(10n), upperBound: rational(10n) };

  it('is accepted as the docs print it', () => {
    expect(readFileSync(join(ROOT, 'docs/certificate-format.md'), 'utf8')).toContain(TEA_AND_CAKE.text);
    expect(check(example, TEA_AND_CAKE.text)).toMatchObject(accepted);
  });

  it('is accepted as Windows saves it, and in pieces of any size', () => {
    const text = `\ufeff${TEA_AND_CAKE.text.replaceAll('\n', ' \r\n')}\r\n`;
    expect(checkCertificate(example, text)).toMatchObject(accepted);
    expect(check(example, TEA_AND_CAKE.text.trimEnd())).toMatchObject(accepted);
  });

  it('is rejected when it is cut short anywhere', () => {
    for (let length = 0; length < TEA_AND_CAKE.text.trimEnd().length; length++)
      expect(check(example, TEA_AND_CAKE.text.slice(0, length)).accepted).toBe(false);
  });

  it.each([
    ['costs above a price', withCosts(example, [rational(0n), rational(3n)]), /below the cost/],
    ['a lower limit', withLimits(example, [{ min: rational(4n) }, {}]), /lower limit/],
    ['an upper limit', withLimits(example, [{ max: rational(2n) }, {}]), /upper limit/],
    [
      'loss leaders',
      withCosts(withDomain(example, { belowCost: true }), [rational(0n), rational(0n)]),
      /do not cover/,
    ],
    ['a tick', withDomain(example, { tick: rational(1n) }), /do not cover/],
    ['another model', withModel(example, 'coupon'), /do not cover/],
  ])('is rejected for the same customers with %s', (_, instance, reason) => {
    expect(check(instance, TEA_AND_CAKE.text)).toMatchObject(rejection(expect.any(Number), reason));
  });
});

describe('a false certificate', () => {
  it.each(FORGERIES)('is rejected for $name', ({ data, text, line, reason }) => {
    expect(check(createInstance(data), text)).toMatchObject(rejection(line, reason));
  });

  it('cannot remove prices that earn more than the cutoff', () => {
    for (const { data, text, line } of attacksOnWitnesses(volume(300, 1500)))
      expect(check(createInstance(data), text), text).toMatchObject(rejection(line, /the cutoff/));
  });

  it('is not reached by mutation', () => {
    const verdicts = [0, 0];
    for (const { data, optimum, text } of mutants(40, 24)) {
      const verdict = check(createInstance(data), text);
      verdicts[Number(verdict.accepted)]++;
      if (!verdict.accepted) continue;
      expect(difference(verdict.upperBound, optimum), text).toBeGreaterThanOrEqual(0);
      expect(difference(verdict.profit, profitOf(data, pricingOf(verdict.prices))), text).toBe(0);
    }
    expect(Math.min(...verdicts)).toBeGreaterThan(500);
  });
});

describe('a hostile file', () => {
  const head = TEA_AND_CAKE.text.slice(0, TEA_AND_CAKE.text.indexOf('cutoff'));
  function* endless(start, piece) {
    yield start;
    for (;;) yield piece;
  }

  it.each([
    ['one line', '', '0'.repeat(1 << 16), /a line may have at most/],
    ['branching', head, 'branch 0 <= 4\n', /depth of at most/],
    ['deferred nodes', head + 'branch 0 <= 4\n'.repeat(9000), 'defer\n', /open nodes may hold/],
  ])('meets a limit with endless %s', (_, start, piece, reason) => {
    expect(checkCertificate(example, endless(start, piece)).reason).toMatch(reason);
  });

  it('meets a limit with a stack of large nodes', () => {
    const items = Array.from({ length: 300 }, (_, item) => String(item));
    const instance = createInstance({ customers: [{ bundle: items, value: 9 }] });
    const declared = `${items.map((item) => `item "${item}"\n`).join('')}bundle ${items.join(' ')}\n`;
    const start = `pricebench-certificate 1\ncomponent 1 1\n${declared}root highway\nresume 0\npaths\n`;
    expect(checkCertificate(instance, endless(start, 'branch 0 <= 4\n')).reason).toMatch(
      /open nodes may hold/,
    );
  });

  it('meets a limit with prices that have no short common denominator', () => {
    const text = TEA_AND_CAKE.text
      .replace('"cake" 3', `"cake" 1/${2n ** 2000n}`)
      .replace('"tea" 2', `"tea" 1/${3n ** 2000n}`);
    expect(check(example, text).reason).toMatch(/common denominator may have at most/);
  });

  it('cannot make the ranges of an empty node grow', () => {
    const text = `${head}branch 2 <= -1\n${'items 2\nsums\ncover 2 2 2 2\npaths\n'.repeat(50_000)}prune\nprune\n`;
    expect(check(example, text)).toMatchObject(rejection(200_010, /above the cutoff/));
  });
});
