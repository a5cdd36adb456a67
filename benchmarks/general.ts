// Quantities, rules and alternative bundles on instances that are small enough to prove: the time of `auto`, and how near
// `search` comes.
import { createInstance } from '../formats/instance/json/json.js';
import { generate } from '../harness/api/generate.js';
import { solve } from '../harness/api/solve.js';
import type { Instance } from '../model/instance.js';
import { numberedItems } from '../model/names.js';
import { randomInteger, randomStream } from '../model/random.js';
import { textTable } from '../reports/tables/text-table.js';
import { formatSeconds } from '../reports/words.js';

const [ITEMS, CUSTOMERS, INSTANCES] = [12, 60, 6];
const RULES = [1, 3, 5, 7].map((item) => `"${item}" + 1 <= "${item + 1}"`);

/** Each bundle has up to three items, with up to three units of each. Every other instance has values per unit. */
function withQuantities(seed: number): Instance {
  const random = randomStream('general', seed);
  const draw = (most: number): number => randomInteger(random, 1, most);
  const customers = Array.from({ length: CUSTOMERS }, () => {
    const bundle = Object.fromEntries(Array.from({ length: draw(3) }, () => [draw(ITEMS), draw(3)]));
    const units = Object.values<number>(bundle).reduce((sum, quantity) => sum + quantity);
    return { bundle, value: seed % 2 ? draw(100) : (200 * units + draw(800 * units)) / 100 };
  });
  return createInstance({ items: numberedItems(ITEMS, 1), customers });
}

function withAlternatives(seed: number): Instance {
  return generate('multi-minded', {
    items: 10,
    customers: 20,
    values: seed % 2 ? 'uniform' : 'noisy-additive',
    seed,
  });
}

export async function generalText(): Promise<string> {
  const rows: string[][] = [];
  for (const [name, draw, rules] of [
    ['quantities and rules', withQuantities, RULES],
    ['multi-minded', withAlternatives, undefined],
  ] as const)
    for (let seed = 1; seed <= INSTANCES; seed++) {
      const instance = draw(seed);
      const proof = await solve(instance, { rules, rawPrices: true });
      const { profit } = await solve(instance, { rules, rawPrices: true, solver: 'search', timeLimit: 1 });
      rows.push([
        name,
        String(seed),
        proof.status,
        formatSeconds(proof.seconds),
        (profit / proof.profit).toFixed(4),
      ]);
    }
  const titles = ['instances', 'seed', 'auto in 10 s', 'time', 'share of search in 1 s'];
  return textTable(titles, rows, ['left', 'right', 'left', 'right', 'right']);
}
