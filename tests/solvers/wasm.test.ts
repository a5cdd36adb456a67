import { execFileSync } from 'node:child_process';
import { beforeAll, expect, it } from 'vitest';
import { ROOT } from '../support/cli.js';

/** Node's flags that take WebAssembly away, or only its SIMD, as on an old processor. */
const RESTRICTIONS = ['--jitless', ...(process.arch === 'x64' ? ['--no-enable-sse4-1'] : [])];

const SCRIPT = `(async () => {
  const { readInstance, solve } = await import('./dist/index.js');
  const { reserveMemory } = await import('./dist/solvers/wasm.js');
  const instance = await readInstance('examples/cafe.csv');
  const answers = {};
  for (const solver of ['auto', 'exact', 'search']) {
    const { prices, profit, upperBound } = await solve(instance, { solver });
    answers[solver] = { prices, profit, upperBound };
  }
  console.log(JSON.stringify({ answers, memory: String(reserveMemory(1)) }));
})()`;

const under = (...flags) =>
  JSON.parse(
    execFileSync(process.execPath, [...flags, '-e', SCRIPT], { cwd: ROOT, encoding: 'utf8', stdio: 'pipe' }),
  );

let usual: ReturnType<typeof under>;
beforeAll(() => {
  usual = under();
});

it('runs the kernels as WebAssembly where it can', () => {
  expect(usual.memory).toBe('[object WebAssembly.Memory]');
  expect(usual.answers.exact.profit).toBeGreaterThan(0);
});

it.each(RESTRICTIONS)('gives the usual answers from JavaScript under node %s', (flag) => {
  expect(under(flag)).toEqual({ answers: usual.answers, memory: '[object Object]' });
});
