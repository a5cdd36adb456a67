// The checker in Python shares no code with checker/. Both must give every certificate the same verdict.
import { readdirSync, readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { describe, expect, it } from 'vitest';
import { instanceJson } from '../../formats/instance/write.js';
import { createInstance, generate, solve, verify } from '../../index.js';
import { parseRational } from '../../model/rational.js';
import { certify, check, TEA_AND_CAKE } from '../support/certificates.js';
import { scratch } from '../support/cli.js';
import { attacksOnWitnesses, FORGERIES, mutants } from '../support/forgeries.js';
import { acceptance, PYTHON, python, secondVerdicts } from '../support/second-checker.js';
import { fixture } from '../support/solving.js';
import { volume } from '../support/volume.js';

const path = scratch();

/** Returns the verdicts. The two checkers notice some faults of a declaration on different lines. */
function expectAgreement(cases) {
  const verdicts = secondVerdicts(
    cases.map(({ data, text }, k) => {
      writeFileSync(path(`${k}.json`), JSON.stringify(data));
      writeFileSync(path(`${k}.cert`), text);
      return [path(`${k}.json`), path(`${k}.cert`)];
    }),
  );
  for (const [k, { data, text }] of cases.entries()) {
    const { accepted, profit, upperBound } = check(createInstance(data), text);
    expect(verdicts[k].replace(/^rejected.*/, 'rejected'), text).toBe(
      accepted ? acceptance(profit, upperBound) : 'rejected',
    );
  }
  return verdicts;
}

describe.skipIf(!PYTHON)('the second checker', () => {
  it('accepts finished and stopped proofs of every structure', () => {
    const cases = ['highway', 'graph', 'bipartite', 'hypergraph', 'smbpp', 'tollbooth'].flatMap((family) => {
      const instance = generate(family, { items: 10, customers: 28 });
      const data = JSON.parse([...instanceJson(instance)].join(''));
      return [0.3, Infinity].map((work) => ({ data, text: certify(instance, work).text }));
    });
    expect(expectAgreement([TEA_AND_CAKE, ...cases]).join()).not.toContain('rejected');
  });

  it('takes the bound of an empty node to be 0 once it is deferred, and that of no other', () => {
    const deferring = (condition) => ({
      data: TEA_AND_CAKE.data,
      text: TEA_AND_CAKE.text.replace('cutoff 10\n', `cutoff 10\nbranch ${condition}\ndefer\n`),
    });
    const verdicts = expectAgreement(['0 > 5', '0 > 4'].map(deferring));
    expect(verdicts).toEqual(['accepted: profit 10, bound 10', expect.stringMatching(/^rejected: line 19/)]);
  });

  it('rejects every forgery', () => {
    expect(expectAgreement(FORGERIES).join()).not.toContain('accepted');
  });

  it('rejects the step that would remove better prices', () => {
    const cases = [...attacksOnWitnesses(volume(100, 400))];
    const lines = expectAgreement(cases).map((verdict) => Number(/line (\d+)/.exec(verdict)[1]));
    expect(lines).toEqual(cases.map(({ line }) => line));
  });

  it('agrees on mutants', () => {
    expectAgreement([...mutants(volume(8, 25), 12)]);
  });

  it('takes costs and limits from its command line', async () => {
    writeFileSync(path('limits.csv'), 'item,min,max\ncake,,1.25\ntea,1,\n');
    writeFileSync(path('shop.json'), JSON.stringify(TEA_AND_CAKE.data));
    const [instance, terms] = [
      createInstance(TEA_AND_CAKE.data),
      { costs: '0.5', limits: path('limits.csv') },
    ];
    await solve(instance, { ...terms, certificate: path('shop.cert') });
    const optimum = parseRational((await verify(instance, path('shop.cert'), terms)).exactUpperBound);
    const run = (...flags) =>
      python(['check_certificate.py', path('shop.json'), path('shop.cert'), ...flags]);

    const accepted = run('--costs', terms.costs, '--limits', terms.limits);
    expect([accepted.status, accepted.stdout.trim()]).toEqual([0, acceptance(optimum, optimum)]);
    expect([run('--costs', terms.costs).status, run('--limits', path('absent.csv')).status]).toEqual([1, 2]);
  });

  it('accepts the released certificates', () => {
    const folder = fixture('released/run-with-certificates/certificates');
    const cases = readdirSync(folder)
      .filter((name) => name.endsWith('.cert'))
      .map((name) => ({
        data: JSON.parse(readFileSync(join(folder, name.replace(/cert$/, 'json')), 'utf8')),
        text: readFileSync(join(folder, name), 'utf8'),
      }));
    expect(expectAgreement(cases).filter((verdict) => verdict.startsWith('accepted'))).toHaveLength(4);
  });
});
