import { expect, it, vi } from 'vitest';
import { generate } from '../../../harness/api/generate.js';
import { createInstance } from '../../../index.js';
import { multiply, rational } from '../../../model/rational.js';
import { exact } from '../../../solvers/portfolio/exact.js';
import { run } from '../../support/solving.js';

it('gives the same answers as JavaScript as it does as WebAssembly', async () => {
  vi.resetModules();
  const reserved = vi.fn();
  vi.doMock('../../../solvers/wasm.ts', async (original) => {
    const wasm = await original();
    return { ...wasm, reserveMemory: reserved.mockImplementation(wasm.plainMemory) };
  });
  const { exact: inJavaScript } = await import('../../../solvers/portfolio/exact.ts');
  for (const [family, options] of [
    ['graph', { items: 20, customers: 60 }],
    ['highway', { items: 16, customers: 120 }],
    ['smbpp', { items: 25, customers: 70, density: 0.3 }],
  ]) {
    // A bound at a work limit depends on every pivot before it.
    const instance = generate(family, options);
    for (const work of [1, 8])
      expect(await run(inJavaScript, instance, { work })).toEqual(await run(exact, instance, { work }));
  }
  expect(reserved).toHaveBeenCalled();
});

it('keeps the programs of hundreds of components apart', async () => {
  const triangle = (k) =>
    [['a', 'b'], ['b', 'c'], ['a', 'c'], ['a']].map((items, e) => ({
      bundle: items.map((item) => item + k),
      value: [7, 4, 9, 3][e],
    }));
  const { profit } = await run(exact, createInstance({ customers: triangle(0) }));
  const customers = Array.from({ length: 600 }, (_, k) => triangle(k)).flat();
  expect(await run(exact, createInstance({ customers }))).toMatchObject({
    optimal: true,
    profit: multiply(profit, rational(600n)),
  });
});
