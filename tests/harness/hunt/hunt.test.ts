import { execSync } from 'node:child_process';
import { readdirSync, readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { describe, expect, it } from 'vitest';
import { instanceData } from '../../../formats/instance/json/json-data.js';
import { readInstance } from '../../../formats/instance/read.js';
import { Evaluator } from '../../../harness/hunt/evaluator.js';
import { solveCommandLine } from '../../../harness/hunt/worst-instance.js';
import { evaluate, solve } from '../../../index.js';
import { SOLVERS } from '../../../solvers/index.js';
import { pricebench, ROOT, scratch } from '../../support/cli.js';
import { asNumber, enumerateOptimum } from '../../support/enumerate.js';
import { inProcess } from '../../support/in-process.js';

const path = scratch();

describe('hunt', () => {
  it('finds the worst case of bipartite, the same one every time, and saves what it reports', async () => {
    const found = pricebench(
      'hunt --solver bipartite --items 4 --customers 6 --steps 6000 --json --out',
      path('worst.csv'),
    ).json();
    expect(found.ratio).toBeGreaterThanOrEqual(0.5);
    expect(found.ratio).toBeLessThan(0.55);
    const profitOf = async (solver) =>
      (await inProcess(`solve --solver ${solver} --json`, path('worst.csv'))).json().profit;
    expect([await profitOf('bipartite'), await profitOf('exact')]).toEqual([found.profit, found.optimum]);
    expect(
      (
        await inProcess(
          'hunt --solver bipartite --items 4 --customers 6 --steps 6000 --json --out',
          path('worst.csv'),
        )
      ).json(),
    ).toEqual(found);
  });

  it('takes the exact mean of a solver that flips coins', async () => {
    // Of the four cuts of one edge, two earn its value and two earn nothing.
    writeFileSync(path('edge.csv'), 'bundle,value\nA|B,8\n');
    const graph = SOLVERS.find(({ id }) => id === 'graph');
    expect(
      await new Evaluator(graph, { parameters: { epsilon: 0.1 } }).measure(
        await readInstance(path('edge.csv')),
      ),
    ).toEqual({
      ratio: 0.5,
      profit: 4,
      optimum: 8,
      draws: null,
    });
  });
});

const WORST = join(ROOT, 'experiments/worst-cases');
/** The ratio that each hunt ended with, and the optimum of its instance. */
const RECORDS = {
  bipartite: [0.500029, 35026],
  conditional: [0.158954, 12843070],
  'equal-length': [0.370394, 4708089],
  graph: [0.345374, 8416071],
  'graph-derandomized': [0.359104, 2788865],
  grid: [0.9257, 821],
  highway: [0.164156, 86616264],
  hypergraph: [0.199383, 46749],
  'hypergraph-derandomized': [0.319574, 6876169],
  'laminar-fptas': [0.99375, 4],
  uniform: [0.112849, 20776967],
};

it.each(readdirSync(WORST))(
  'the worst case %s keeps to its guarantee, and has its recorded ratio',
  async (file) => {
    const solver = SOLVERS.find(({ id }) => `${id}.json` === file);
    const instance = await readInstance(join(WORST, file));
    const { ratio, optimum } = await new Evaluator(solver, { parameters: { epsilon: 0.1 } }).measure(
      instance,
      true,
    );
    expect(ratio).toBeGreaterThanOrEqual(solver.guarantee(instance, { epsilon: 0.1 }).fraction * (1 - 1e-12));
    const [recorded, best] = RECORDS[solver.id];
    expect([ratio, optimum]).toEqual([expect.closeTo(recorded, 5), best]);
    if (instance.contiguous || instance.values.length > 14) return;
    expect(optimum).toBeCloseTo(asNumber(enumerateOptimum(instanceData(instance))), 3);
  },
);

it('charts the worst ratio for a list of sizes, and shows a small instance for each', async () => {
  const words = 'hunt --solver highway --items 3,7 --steps 4000 --json --out';
  const { sizes, report } = (await inProcess(words, path('road.json'))).json();
  expect(sizes.map(({ file }) => file)).toEqual([path('road-3.json'), path('road-7.json')]);
  expect(sizes[1].ratio).toBeLessThan(sizes[0].ratio);
  expect(readFileSync(report, 'utf8')).toContain('The worst ratio found at each size');
  for (const { example, file, ratio } of sizes.map((own) => own.smaller ?? own)) {
    const instance = await readInstance(file);
    const profitAt = (key) =>
      evaluate(instance, Object.fromEntries(example.items.map((own) => [own.item, own[key]]))).profit;
    expect(example.customers.length).toBeLessThanOrEqual(8);
    expect(profitAt('price') / profitAt('optimalPrice')).toBeCloseTo(ratio, 12);
    expect(profitAt('price')).toBe((await solve(instance, { solver: 'highway' })).profit);
    expect(profitAt('optimalPrice')).toBe((await solve(instance, { solver: 'milp-highs' })).profit);
  }
});

it('overwrites no file that --out does not name', async () => {
  const mine = ['own.json', 'own-3.json', 'own.html'].map((name) => path(name));
  for (const file of mine) writeFileSync(file, 'mine');
  const words = 'hunt --solver uniform --items 2,3 --steps 20 --json --out';
  const { sizes, report } = (await inProcess(words, mine[0])).json();
  expect([...sizes.map(({ file }) => file), report]).toEqual(
    ['own-2.json', 'own-3-2.json', 'own-2.html'].map((name) => path(name)),
  );
  expect(mine.map((file) => readFileSync(file, 'utf8'))).toEqual(['mine', 'mine', 'mine']);
});

it.skipIf(process.platform === 'win32')(
  'prints a command from which a shell reads every path unchanged',
  () => {
    for (let code = 1; code < 160; code++) {
      const name = `a${String.fromCharCode(code)}b`;
      const command = solveCommandLine(name, 'uniform', { plugin: [name] });
      const words = execSync(`printf '%s\\0' ${command}`, { encoding: 'utf8' }).split('\0');
      expect(words).toEqual(['pricebench', 'solve', name, '--solver', 'uniform', '--plugin', name, '']);
    }
  },
);
