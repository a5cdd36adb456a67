// Runs examples/check_certificate.py.
import { spawnSync } from 'node:child_process';
import { join } from 'node:path';
import { expect } from 'vitest';
import { ROOT } from './cli.js';
import { findProgram } from './programs.js';

export const PYTHON = findProgram('PYTHON', 'python3');

const BATCH = `
import json, sys
from check_certificate import check
for files in json.loads(sys.stdin.buffer.read()):
    print(ascii(check(*files))[1:-1])
`;

export const python = (words, input) =>
  spawnSync(PYTHON, ['-B', ...words], {
    cwd: join(ROOT, 'examples'),
    input,
    encoding: 'utf8',
    maxBuffer: 1e9,
  });

const fraction = ({ numerator, denominator }) => `${numerator}${denominator > 1n ? `/${denominator}` : ''}`;
export const acceptance = (profit, bound) => `accepted: profit ${fraction(profit)}, bound ${fraction(bound)}`;

/** @param cases for each, the paths of the instance and the certificate, and possibly of the costs and the limits */
export function secondVerdicts(cases) {
  const { stdout, stderr } = python(['-c', BATCH], JSON.stringify(cases));
  const verdicts = stdout.trimEnd().split(/\r?\n/);
  expect([stderr, verdicts.length]).toEqual(['', cases.length]);
  return verdicts;
}
