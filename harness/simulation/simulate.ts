// One mechanism on one stream of customers, beside its offline algorithm's prices on the same stream.

import { arrivalsOf, checkpointsOf, peopleByRow } from '../../model/arrivals.js';
import { audit } from '../../model/audit.js';
import { unusualModel } from '../../model/customers/index.js';
import { InputError } from '../../model/errors.js';
import { bundleSizes, type Instance } from '../../model/instance.js';
import { MAX_SIZES } from '../../model/max-sizes.js';
import type { Pricing } from '../../model/pricing.js';
import { randomStream } from '../../model/random.js';
import { type Rational, toNumber } from '../../model/rational.js';
import { highwayOf } from '../../model/structure/highway.js';
import { skipUnlessHighway } from '../../solvers/approximation/one-way.js';
import { type Mechanism, type MechanismContext, needsMaxValue } from '../../solvers/mechanisms/mechanism.js';
import { type ParameterValues, withDefaults } from '../../solvers/parameters.js';
import type { Solver } from '../../solvers/solver.js';
import { SolverCall, type Supervision } from '../call.js';
import { fixedPrices, onlineEnvironment, type Sale, sealedBidEnvironment } from './environment.js';

/** The work limit of an offline solver that can stop early. It is about 0.3 s. */
const DEFAULT_WORK = 100;
const MIN_EPSILON = 0.001;
const BATCH = 2048;

export interface SimulationSettings {
  /** Of the mechanism and of its offline solver. */
  readonly parameters?: Partial<ParameterValues>;
  /** The names that, with the solver's or mechanism's id, give its random streams. A mechanism's hold nothing of the instance. */
  readonly stream: readonly (string | number)[];
  readonly shuffle?: boolean;
  readonly maxValue?: number;
  /** The largest bundle that the seller expects. By default, the instance's. */
  readonly k?: number;
  /** The best known fixed prices. The mechanism never sees them. */
  readonly best?: Pricing;
}

export interface Simulation {
  readonly profit: Rational;
  readonly arrivals: number;
  readonly buyers: number;
  readonly offlineSolver: string;
  readonly offlineProfit: Rational;
  /** The least profit that is proved in expectation. It may be negative on a short stream. */
  readonly promised?: number;
  /** At each checkpoint: what the offline prices have earned so far, less what the mechanism has. */
  readonly curve: readonly number[];
  /** The same for the prices `best`, if they were given. */
  readonly bestCurve?: readonly number[];
  readonly seconds: number;
}

export interface Served extends Sale {
  readonly row: number;
}

/** A built-in offline solver gets a work limit and no time limit, so that no offer depends on the clock. */
export function offlineCall(
  solver: Solver,
  { parameters }: SimulationSettings,
  { timeLimit, monitor }: Supervision = {},
): SolverCall {
  return new SolverCall(
    solver,
    { timeLimit, parameters: { ...parameters, work: parameters?.work ?? DEFAULT_WORK } },
    monitor,
  );
}

/** Why the mechanism cannot serve this stream, and the remedy. Undefined if it can. */
export function whyUnfit(
  mechanism: Mechanism,
  offline: SolverCall,
  instance: Instance,
  settings: SimulationSettings,
): string | undefined {
  const { longestRoad = Infinity } = mechanism;
  const { epsilon } = offline.parameters;
  if (unusualModel(instance))
    return `mechanisms serve only single-minded customers, and not the ${instance.model} model`;
  if (instance.costs) return 'mechanisms know no costs. Take them off the values, and leave out --costs';
  if (instance.hasQuantities) return 'mechanisms serve only bundles of single units';
  if (instance.domain.tick || instance.domain.limits || instance.domain.rules)
    return 'mechanisms choose their own price levels. Leave out --tick, --limits and --max-change, and any --rules or --endings';
  if (epsilon < MIN_EPSILON)
    return `it would have too many price levels. Give --epsilon ${MIN_EPSILON} or more`;
  if (longestRoad < Infinity && !highwayOf(instance))
    return `${skipUnlessHighway(instance)}. Choose online, online-posted or auction`;
  if (instance.items.length > longestRoad)
    return `it serves highways of up to ${longestRoad} segments, and this has ${instance.items.length}. Merge segments, or choose another mechanism`;
  const unfit = mechanism.anySolver && offline.skip(instance);
  if (unfit) return `its solver ${offline.solver.id} does not apply: ${unfit}. Choose another --solver`;
  return whyNoStream(instance) ?? whyOutOfBounds(mechanism, instance, settings, epsilon);
}

function whyNoStream(instance: Instance): string | undefined {
  const people = peopleByRow(instance);
  const partial = people.findIndex((count) => !Number.isInteger(count));
  if (partial >= 0)
    return `customers arrive one by one, and row ${partial + 1} has the count ${people[partial]}. Make the counts whole`;
  const total = people.reduce((sum, count) => sum + count, 0);
  if (total === 0) return 'every count is 0, so nobody arrives. Give a count of 1 or more';
  return total > MAX_SIZES.arrivals
    ? `the counts add up to ${total}, and a stream has at most ${MAX_SIZES.arrivals} customers. Scale the counts down`
    : undefined;
}

function whyOutOfBounds(
  mechanism: Mechanism,
  instance: Instance,
  { maxValue, k }: SimulationSettings,
  epsilon: number,
): string | undefined {
  const { values, valueScale, rows } = instance;
  const { largest } = bundleSizes(instance);
  if (k !== undefined && k < largest) return `a bundle has ${largest} items, more than --k ${k}. Raise --k`;
  if (!needsMaxValue(mechanism)) return undefined;
  if (maxValue === undefined) return 'it must know a bound on the values in advance. Give --max-value';
  const row = rows.customers.findIndex((e, r) => rows.counts[r] > 0 && values[e] / valueScale > maxValue);
  const lowest = mechanism.lowestPrice?.(maxValue, epsilon) ?? 0;
  if (values[0] > 0 && values[0] / valueScale < lowest)
    return `every value is below its lowest price, ${Number(lowest.toPrecision(3))}. Lower --max-value`;
  if (row < 0) return undefined;
  return `the value ${values[rows.customers[row]] / valueScale} in row ${row + 1} exceeds --max-value ${maxValue}. Raise it to ${values[0] / valueScale} or more`;
}

/** Yields the sales a batch at a time, and then returns the result. The solver has been loaded. */
export function* simulate(
  mechanism: Mechanism,
  offline: SolverCall,
  instance: Instance,
  settings: SimulationSettings,
): Generator<Served[], Simulation> {
  const context = contextFor(mechanism, offline, settings);
  const arrivals = (): (() => number) =>
    arrivalsOf(instance, settings.shuffle ? randomStream('shuffle', ...settings.stream) : undefined);
  const info = {
    items: instance.items,
    largestBundle: settings.k ?? bundleSizes(instance).largest,
    maxValue: settings.maxValue ?? Infinity,
  };
  const offlinePricing = mechanism.sameChoices?.(instance, info, context) ?? context.solve(instance).pricing;
  const offlineProfit = audit(instance, offlinePricing).profit;
  const benchmarks = [offlinePricing, ...(settings.best ? [settings.best] : [])].map((pricing) =>
    fixedPrices(instance, pricing),
  );
  const total = peopleByRow(instance).reduce((sum, count) => sum + count, 0);
  const checkpoints = checkpointsOf(total);
  const curves = benchmarks.map((): number[] => []);
  const [curve, bestCurve] = curves;

  let started = performance.now();
  let [milliseconds, buyers] = [0, 0];
  const environment =
    mechanism.sees === 'bids'
      ? sealedBidEnvironment(instance, mechanism, arrivals(), context)
      : onlineEnvironment(instance, mechanism, info, context);
  const next = arrivals();
  for (let served = 0; served < total; started = performance.now()) {
    const batch: Served[] = [];
    const until = Math.min(served + BATCH, checkpoints[curve.length]);
    for (; served < until; served++) {
      const row = next();
      const { amount, denominator, bought } = environment.serve(instance.rows.customers[row]);
      batch.push({ row, amount, denominator, bought });
    }
    milliseconds += performance.now() - started;
    for (const { row, bought } of batch) {
      for (const benchmark of benchmarks) benchmark.serve(instance.rows.customers[row]);
      buyers += Number(bought);
    }
    if (served === checkpoints[curve.length])
      for (const [b, benchmark] of benchmarks.entries())
        curves[b].push(toNumber(benchmark.profit()) - toNumber(environment.profit()));
    yield batch;
  }
  return {
    profit: environment.profit(),
    arrivals: total,
    buyers,
    offlineSolver: offline.solver.id,
    offlineProfit,
    promised: environment.promise?.(instance, toNumber(offlineProfit)),
    curve,
    bestCurve,
    seconds: milliseconds / 1000,
  };
}

/** Runs a simulation to its end. */
export function finish(simulation: Generator<Served[], Simulation>): Simulation {
  for (;;) {
    const turn = simulation.next();
    if (turn.done) return turn.value;
  }
}

function contextFor(
  { id, sees, parameters: declared }: Mechanism,
  offline: SolverCall,
  { stream, parameters }: SimulationSettings,
): MechanismContext {
  const random = randomStream('oracle', id, ...stream);
  return {
    epsilon: offline.parameters.epsilon,
    parameters: withDefaults(declared, parameters),
    stream: (...names) => randomStream('mechanism', id, ...stream, ...names),
    solve(instance) {
      const unfit = offline.skip(instance);
      if (unfit)
        throw new InputError(
          `${offline.solver.id} does not apply to an instance that ${id} made for it: ${unfit}. Choose another --solver`,
        );
      // In an auction, what one half draws must not depend on the other half's bids.
      const { pricing, optimal, stopped } = offline.solve(
        instance,
        sees === 'bids' ? randomStream('oracle', id, ...stream) : random,
      );
      const guarantee = stopped ? undefined : offline.guarantee(instance);
      return { pricing, share: optimal ? 1 : guarantee?.kind === 'always' ? guarantee.fraction : 0 };
    },
  };
}
