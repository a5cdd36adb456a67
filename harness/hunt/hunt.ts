// The search for a solver's worst case, from the class to a shrunk instance.

import type { Family } from '../../generators/family.js';
import { InputError } from '../../model/errors.js';
import type { Instance } from '../../model/instance.js';
import { quickRandom, randomStream } from '../../model/random.js';
import type { Guarantee } from '../../solvers/solver.js';
import type { Monitor } from '../call.js';
import { anneal } from './anneal.js';
import { type Candidate, instanceOf, type SearchSpace, witnessOf } from './candidate.js';
import type { Evaluator } from './evaluator.js';
import { witnessed } from './evaluator.js';
import { type SearchSpaceOptions, searchSpaceFor } from './search-space.js';
import { shrink } from './shrink.js';
import type { WorstInstance } from './worst-instance.js';
import { worstInstance } from './worst-instance.js';

/** The share of a time limit that is left for shrinking. */
const SHRINKING = 0.1;

/** Each round of shrinking gets at least this long. */
const MIN_SHRINKING_SECONDS = 0.5;
/** While the worst case shrinks, its ratio may rise by this much. */
const SLACK = 2e-4;
/**
 * A worst case with more customers than this shrinks further, into an example that can be read. Its ratio may rise by
 * these shares in turn of the way to 1, or to a guarantee that it breaks.
 */
const EXAMPLE = { customers: 8, rises: [0.03, 0.1, 0.25, 0.5] };

export interface HuntSettings extends SearchSpaceOptions {
  readonly seed: number;
  /** For the whole search, in seconds. `steps` takes its place, and gives the same instance every time. */
  readonly seconds: number;
  readonly steps?: number;
  /** It goes into a CSV file, which cannot hold an item that nobody wants. */
  readonly namesAllItems: boolean;
}

export interface HuntResult extends WorstInstance {
  /** Only if the worst case is too large to read: a part of it, with a higher ratio. */
  readonly smaller?: WorstInstance;
  readonly guarantee?: Guarantee;
  /** The id of the family whose bundles were used. */
  readonly family: string;
  /** The greatest number of items that the search could use. */
  readonly maxItems: number;
  readonly steps: number;
}

/** Undefined if the solver applied to nothing that was tried, or no optimum was proved. */
export async function hunt(
  evaluator: Evaluator,
  families: readonly Family[],
  settings: HuntSettings,
  monitor: Monitor,
): Promise<HuntResult | undefined> {
  const { seed, seconds: timeLimit, steps: maxSteps, namesAllItems } = settings;
  const space = searchSpaceFor(evaluator, families, settings);
  if (namesAllItems && (space.model || space.network))
    throw new InputError(
      'a .csv file cannot hold the model or the network of this worst case. End --out in .json',
    );
  await evaluator.load(space);
  const started = performance.now();
  const used = (): number => (performance.now() - started) / 1000 / timeLimit;
  const progress = (steps: number): number =>
    monitor.interrupted() ? 1 : maxSteps ? steps / maxSteps : used() / (1 - SHRINKING);
  const { candidate, ratio, steps } = await anneal({
    evaluator,
    space,
    random: quickRandom(randomStream('hunt', seed)),
    progress,
    onBest: (lowest) => monitor.lowestRatio?.(lowest),
  });
  if (ratio === Infinity) return undefined;
  const complete = (shrunk: Candidate): Candidate => (namesAllItems ? namingAllItems(shrunk, space) : shrunk);
  const instanceFor = (own: Candidate): Instance => instanceOf(complete(own), space);
  const ratioOf = async (own: Candidate): Promise<number> => {
    const instance = instanceFor(own);
    return evaluator.applies(instance) ? evaluator.ratioAtMost(instance, witnessOf(own)) : Infinity;
  };
  const shrunk = (start: Candidate, allowed: number): Promise<Candidate> => {
    const deadline =
      used() + Math.max(SHRINKING / (1 + EXAMPLE.rises.length), MIN_SHRINKING_SECONDS / timeLimit);
    return shrink(
      start,
      space,
      async (own) => (await ratioOf(own)) <= allowed,
      () => !maxSteps && used() > deadline,
    );
  };

  const start = witnessed(candidate, instanceFor(candidate));
  const lowest = await ratioOf(start);
  const { fraction = 0 } = evaluator.call.guarantee(instanceFor(start)) ?? {};
  const room = (lowest < fraction ? fraction : 1) - lowest;
  const worst = await shrunk(start, lowest + Math.min(SLACK, room / 4));
  const found = await worstInstance(evaluator, instanceFor(worst), witnessOf(worst));
  if (!found) return undefined;

  let small = worst;
  for (const rise of EXAMPLE.rises)
    if (small.customers.length > EXAMPLE.customers) small = await shrunk(small, lowest + rise * room);
  const smaller =
    small === worst ? undefined : await worstInstance(evaluator, instanceFor(small), witnessOf(small));
  const guarantee = evaluator.call.guarantee(found.instance);
  return { ...found, smaller, guarantee, family: space.family, maxItems: space.items, steps };
}

/** With a customer who counts for nothing on each item that nobody wants. */
function namingAllItems({ items, customers, witness }: Candidate, { bundles }: SearchSpace): Candidate {
  const all = [...customers];
  for (let item = 0; item < items; item++) {
    if (all.some(({ bundle }) => bundle.includes(item))) continue;
    const fitting = bundles.filter((bundle) => bundle.includes(item) && bundle[bundle.length - 1] < items);
    all.push({ bundle: fitting.sort((a, b) => a.length - b.length)[0] ?? [item], value: 0, count: 0 });
  }
  return { items, customers: all, witness };
}
