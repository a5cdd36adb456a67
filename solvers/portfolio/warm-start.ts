// The warm start of local search: the best prices of those approximation algorithms that apply and are quick enough.
// They know no limits, so their prices are moved into them. The context's start is a candidate too.
// Each improvement is offered at once, so there are prices even if the solver is ended during a later step.
import { audit } from '../../model/audit.js';
import { project } from '../../model/domain.js';
import { bundleSizes, type Instance } from '../../model/instance.js';
import { freePricing, type Pricing } from '../../model/pricing.js';
import type { Network } from '../../model/problem.js';
import { compare, ZERO } from '../../model/rational.js';
import { centroidLevels } from '../../model/structure/centroids.js';
import { bipartite } from '../approximation/bipartite.js';
import { conditional } from '../approximation/conditional.js';
import { equalLength } from '../approximation/equal-length.js';
import { graph } from '../approximation/graph.js';
import { graphDerandomized } from '../approximation/graph-derandomized.js';
import { highway } from '../approximation/highway.js';
import { hypergraph } from '../approximation/hypergraph.js';
import { hypergraphDerandomized } from '../approximation/hypergraph-derandomized.js';
import { sizeOf, spaceFor } from '../approximation/polynomial-space.js';
import { tollbooth } from '../approximation/tollbooth.js';
import { uniform } from '../approximation/uniform.js';
import { hasTimeFor, secondsFor } from '../clock.js';
import type { Audited } from '../relaxation/incumbent.js';
import type { Context, Solver } from '../solver.js';

/** An algorithm that is estimated to take longer costs more than local search needs to overtake it. */
const MAX_SECONDS = 3;
/** A derandomised algorithm is run only if its whole sample space can be tried in this time. */
const MAX_SAMPLE_SPACE_SECONDS = 0.02;
/** The estimated time of each of these algorithms, in passes over the instance. */
const PASSES = { uniform: 15, conditional: 10, graph: 5, bipartite: 10 };
/** One round of algorithm A takes this many passes: more if the order of the highway must be found first. */
const ROOTED_PASSES = { contiguous: 3, unordered: 30 };
/** Algorithm A also takes this long for each cell of its table. */
const SECONDS_PER_ROOTED_CELL = 4e-9;
/** `conditional` also takes this long for each item of each bundle. */
const SECONDS_PER_CONDITIONAL_ENTRY = 3e-8;
/** `highway` takes about as long as this many rounds of algorithm A. */
const HIGHWAY_ROUNDS = 5;
/** `equal-length` takes this many rounds more than the ratio of the longest trip to the shortest. */
const EQUAL_LENGTH_EXTRA_ROUNDS = 2;
/** The sample space of `graph-derandomized` has fewer than this many points for each item. */
const PARITY_POINTS_PER_ITEM = 4;

/** The exact solvers for rooted and laminar instances are not here: they are applied to each component. */
export function warmStart(instance: Instance, context: Context): Audited {
  let best: Audited = { pricing: project(instance, freePricing(instance)), profit: ZERO };
  const consider = (candidate: Pricing): void => {
    const pricing = project(instance, candidate);
    const { profit } = audit(instance, pricing);
    if (compare(profit, best.profit) <= 0) return;
    best = { pricing, profit };
    context.offer?.(pricing);
  };
  if (instance.domain.limits) consider(best.pricing);
  if (context.start) consider(context.start);
  const unlimited = instance.domain.limits ? { ...instance, domain: {} } : instance;
  for (const [index, [solver, seconds]] of candidates(instance).entries()) {
    // The first is always run, so that there are prices however short the time. If they earn nothing, so is the second.
    const isNeeded = index === 0 || (index === 1 && compare(best.profit, ZERO) === 0);
    if (!isNeeded && (seconds > MAX_SECONDS || !hasTimeFor(seconds, context.budget))) continue;
    if (solver.skip?.(unlimited, context.parameters)) continue;
    consider(solver.solve(unlimited, context).pricing);
  }
  return best;
}

/** Lists the algorithms, each with an estimate of its time in seconds. */
function candidates(instance: Instance): [Solver, number][] {
  const { items, values, contiguous, network } = instance;
  const { smallest, largest, entries } = bundleSizes(instance);
  const passes = (count: number): number => secondsFor(instance, count);
  const levels = values.reduce((distinct, value, e) => distinct + Number(value !== values[e - 1]), 0);
  const rootedTable = Math.min(items.length, values.length) * levels * SECONDS_PER_ROOTED_CELL;
  const rootedPass = passes(contiguous ? ROOTED_PASSES.contiguous : ROOTED_PASSES.unordered) + rootedTable;
  const space = (points: () => number): number =>
    passes(items.length) < MAX_SAMPLE_SPACE_SECONDS && passes(points()) < MAX_SAMPLE_SPACE_SECONDS
      ? 0
      : Infinity;
  const onTree: [Solver, number][] = network
    ? [[tollbooth, tollboothRounds(network) * (passes(1) + rootedTable)]]
    : [];
  return [
    [hypergraph, 0],
    [uniform, passes(PASSES.uniform)],
    [conditional, passes(PASSES.conditional) + entries * SECONDS_PER_CONDITIONAL_ENTRY],
    [highway, HIGHWAY_ROUNDS * rootedPass],
    [graph, passes(PASSES.graph)],
    [bipartite, passes(PASSES.bipartite)],
    [equalLength, (EQUAL_LENGTH_EXTRA_ROUNDS + largest / smallest) * rootedPass],
    [graphDerandomized, space(() => PARITY_POINTS_PER_ITEM * items.length)],
    [hypergraphDerandomized, space(() => sizeOf(spaceFor(instance)))],
    ...onTree,
  ];
}

/** `tollbooth` solves about this many rooted trees, each for a part of the customers. */
function tollboothRounds({ stations, from, to }: Network): number {
  const degrees = new Int32Array(stations.length);
  for (const ends of [from, to]) for (const station of ends) degrees[station]++;
  const maxDegree = degrees.reduce((max, degree) => Math.max(max, degree));
  return centroidLevels(from.length) * PARITY_POINTS_PER_ITEM * maxDegree;
}
