// The best fixed prices that a run folder holds for an instance. Every mechanism's regret is taken against them.
import { readPrices } from '../../formats/prices/prices.js';
import type { RunEntry } from '../../formats/run/journal.js';
import { InputError } from '../../model/errors.js';
import type { Instance } from '../../model/instance.js';
import type { Pricing } from '../../model/pricing.js';
import { compare, parseRational, type Rational } from '../../model/rational.js';
import { pathInside } from '../store/inside.js';
import { BELOW_COST } from '../store/rows.js';

/** Ties go to a proof, and then by name, so that the order in which the runs ended does not matter. */
export async function bestPrices(
  folder: string,
  runs: Iterable<RunEntry>,
  instance: Instance,
): Promise<Pricing | undefined> {
  const [best] = [...runs]
    .flatMap(({ solver, status, prices, profit }) =>
      prices && profit && solver !== BELOW_COST
        ? { prices, profit: parseRational(profit) as Rational, proof: Number(status === 'optimal') }
        : [],
    )
    .sort((a, b) => compare(b.profit, a.profit) || b.proof - a.proof || (a.prices < b.prices ? -1 : 1));
  try {
    return best && (await readPrices(pathInside(folder, best.prices), instance));
  } catch (error) {
    // Without the price table the mechanism still runs, and the chart shows only its final regret.
    if (error instanceof InputError) return undefined;
    throw error;
  }
}
