// An instance on which a solver does badly, with all that a reader needs to see why.

import { instanceDigest } from '../../formats/instance/digest.js';
import { bundleName, offersOf } from '../../formats/prices/purchases.js';
import type { Example } from '../../formats/run/reproduction.js';
import { formatScaled } from '../../formats/table/numerals.js';
import { audit } from '../../model/audit.js';
import type { Instance } from '../../model/instance.js';
import type { Pricing } from '../../model/pricing.js';
import { pricesOf } from '../../model/pricing.js';
import { randomStream } from '../../model/random.js';
import { formatRational } from '../../model/rational.js';
import { flagOf } from '../options/flag-name.js';
import type { Measure } from './evaluator.js';
import { type Evaluator, optimalPrices } from './evaluator.js';

export interface WorstInstance {
  readonly instance: Instance;
  readonly measure: Measure;
  readonly optimal: Pricing;
  readonly example: Example;
  /** The prices of the example lose buyers by a last digit. */
  readonly losesByLastDigit: boolean;
}

/** Undefined if the optimum is 0 or is not proved. The solver's prices are those that `solve` gives with its first seed. */
export async function worstInstance(
  evaluator: Evaluator,
  instance: Instance,
  witness?: Pricing,
): Promise<WorstInstance | undefined> {
  const optimal = optimalPrices(instance, witness);
  const measure = optimal && (await evaluator.measure(instance, true, optimal));
  if (!optimal || !measure) return undefined;
  const own = await evaluator.prices(
    instance,
    randomStream('solver', evaluator.solver.id, instanceDigest(instance), 1),
  );
  const [solver, best] = [own, optimal].map((pricing) => {
    const { profit, buys } = audit(instance, pricing);
    const offerTo = offersOf(instance, pricing);
    return {
      profit: formatRational(profit),
      prices: pricesOf(pricing).map(formatRational),
      pays: Array.from(buys, (isBuyer, e) => (isBuyer ? formatRational(offerTo(e).price) : null)),
    };
  });
  const { items, values, counts, valueScale, countScale } = instance;
  const example = {
    profit: solver.profit,
    optimum: best.profit,
    items: items.map((item, i) => ({ item, price: solver.prices[i], optimalPrice: best.prices[i] })),
    customers: Array.from(values, (value, e) => ({
      bundle: bundleName(instance, e),
      value: formatScaled(value, valueScale),
      count: formatScaled(counts[e], countScale),
      pays: solver.pays[e],
      paysAtOptimum: best.pays[e],
    })),
  };
  const losesByLastDigit = evaluator.call.audited(instance, own).repairedProfit !== undefined;
  return { instance, measure, optimal, example, losesByLastDigit };
}

/** The command that prints the solver's prices for a saved instance, as a POSIX shell reads it. */
export function solveCommandLine(
  file: string,
  solver: string,
  options: Readonly<Record<string, number | boolean | readonly string[] | undefined>>,
): string {
  const flags = Object.entries(options).flatMap(([key, values = []]) =>
    [values].flat().flatMap((value) => (value === true ? flagOf(key) : [flagOf(key), String(value)])),
  );
  // Unlike `shellWord`, which is for messages, this keeps control characters, as a path may hold them.
  const quoted = (word: string): string =>
    /^[\w./=:@+-]+$/.test(word) ? word : `'${word.replaceAll("'", "'\\''")}'`;
  return ['pricebench', 'solve', file, '--solver', solver, ...flags].map(quoted).join(' ');
}
