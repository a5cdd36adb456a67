// The current node of the branch and bound: its domain and its LP relaxation. A snapshot holds both, so a child's LP
// is warm-started from its parent's basis. The work itself is done in kernels/relaxation/node.ts.

import { MAX_CERTIFICATE_SIZES } from '../../model/max-sizes.js';
import type { ComponentLog } from '../certificate/component-log.js';
import type { DeterministicClock } from '../clock.js';
import { bundlePrice, type Formulation } from '../relaxation/formulation.js';
import type { Propagation, RelaxationKernel } from '../relaxation/kernel.js';
import { iterationLimit, Simplex } from '../relaxation/simplex.js';
import { BUYS, complement, type Decision } from './subproblem.js';

/** Longer highways use interval propagation, since shortest paths take quadratic memory at each depth. */
const MAX_HIGHWAY_ITEMS = MAX_CERTIFICATE_SIZES.pathItems;
/** Set covers pay off where the bundles of several items have more than this many on average. On graphs they do not. */
const MIN_MEAN_SIZE_FOR_COVERS = 2.1;

export class SearchNode {
  readonly simplex: Simplex;
  /** The upper bound on the profit within the domain, as of the last solve. */
  bound = Infinity;
  /** The candidates for branching, as `findCandidates` lists them. */
  readonly candidates: {
    readonly bundles: Int32Array;
    readonly levels: Int32Array;
    /** How far the bundle's envelope exceeds its true revenue at the LP solution. */
    readonly violations: Float64Array;
  };
  private readonly kernel: RelaxationKernel['exports'];
  private readonly maxIterations: number;

  constructor(
    readonly formulation: Formulation,
    private readonly clock: DeterministicClock,
    private readonly log?: ComponentLog,
  ) {
    const { bundles, levels, lowerBounds, upperBounds } = formulation;
    this.simplex = new Simplex(formulation, clock, propagationFor(formulation), log);
    const { exports, floats, integers } = this.simplex.kernel;
    this.kernel = exports;
    this.candidates = {
      bundles: integers('candidateBundles', bundles),
      levels: integers('candidateLevels', bundles),
      violations: floats('violations', bundles),
    };
    this.maxIterations = iterationLimit(formulation);
    const { first, last, upper } = this.simplex.domain;
    for (let bundle = 0; bundle < bundles; bundle++) {
      first[bundle] = levels[bundle];
      last[bundle] = levels[bundle + 1] - 1;
      upper[bundle] = Infinity;
      exports.tightenUpper(bundle, bundlePrice(formulation, upperBounds, bundle));
      exports.tightenLower(bundle, bundlePrice(formulation, lowerBounds, bundle));
    }
    exports.startNode();
  }

  get bytes(): number {
    return this.simplex.bytes;
  }

  /** Takes a snapshot. The node must be new or just relaxed, because pending changes are not saved. */
  save(snapshot: Uint8Array): void {
    this.simplex.save(snapshot);
  }

  restore(snapshot: Uint8Array): void {
    this.kernel.discardChanges();
    this.simplex.restore(snapshot);
  }

  apply({ bundle, level, side }: Decision): void {
    const { kernel } = this;
    const { step, value } = this.formulation;
    if (level >= 0 && side === BUYS) kernel.buy(bundle, level);
    else if (level >= 0) kernel.refuse(bundle, level);
    if (step === 0) return;
    const price = level < 0 ? complement(level) : value[level];
    if (side === BUYS) kernel.tightenUpper(bundle, price);
    else kernel.tightenLower(bundle, price + step);
  }

  /** Propagates the pending changes and solves the LP relaxation. Returns false if the node can be pruned. */
  relax(cutoff: number): boolean {
    return this.record(this.kernel.relax(cutoff, this.maxIterations), cutoff);
  }

  /** Applies the decision and relaxes, for strong branching. If the node survives, its bound is only an estimate. */
  probe(decision: Decision, cutoff: number, maxIterations: number): boolean {
    this.apply(decision);
    const survives = (): boolean => this.record(this.kernel.probe(cutoff, maxIterations), cutoff);
    return this.log?.probe(decision.bundle, decision.level, decision.side === BUYS, survives) ?? survives();
  }

  /** Applies reduced-cost tightening after `relax`, and solves again. Returns false if the node can be pruned. */
  tighten(cutoff: number): boolean {
    return this.record(this.kernel.tighten(this.bound, cutoff, this.maxIterations), cutoff);
  }

  /** Fills `candidates`, and returns their number. */
  findCandidates(): number {
    return this.kernel.findCandidates(this.bound);
  }

  private record(bound: number, cutoff: number): boolean {
    this.clock.spent += this.kernel.takeWork();
    this.bound = bound;
    return bound > cutoff;
  }
}

function propagationFor({ highway, items, bundles, members }: Formulation): Propagation {
  return {
    paths: highway && items <= MAX_HIGHWAY_ITEMS,
    covers: !highway && members.length - items > MIN_MEAN_SIZE_FOR_COVERS * (bundles - items),
  };
}
