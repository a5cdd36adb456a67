// Branch and bound (Land and Doig 1960) on whether a customer buys. It searches one subproblem at a time,
// depth first.
//
// A node is pruned only when its safe bound is at or below the cutoff, or when all its customers are decided
// and their best prices have been found in exact arithmetic, or on a tick when all its prices are fixed. The cutoff is the primal bound, which is the
// best known profit. If the objective is integral, the cutoff is just below the next integer. Floats cannot
// tell a tie from a tiny improvement, so tied nodes are searched down to exact leaves while that is cheap.
// After that they are abandoned, and their bounds remain in the reported upper bound. For a certificate, all
// ties are searched.
import type { ComponentLog } from '../certificate/component-log.js';
import type { DeterministicClock } from '../clock.js';
import type { Formulation } from '../relaxation/formulation.js';
import type { Incumbent } from '../relaxation/incumbent.js';
import type { Budget } from '../solver.js';
import { type Branch, Brancher } from './branching.js';
import { SearchNode } from './node.js';
import { BUYS, type Decision, REFUSES, type Subproblem } from './subproblem.js';

/** A bound within this fraction of the primal bound is a tie. */
const TIE_TOLERANCE = 1e-10;
/** The number of tied nodes that are searched is this, divided by the product of items and bundles. */
const TIE_EFFORT = 100_000;
/** The memory limit for snapshots of nodes. Deeper nodes are abandoned. */
const MAX_SNAPSHOT_BYTES = 500_000_000;
/** The LP's prices are offered to the incumbent if they seem to beat it by this fraction. */
const MIN_IMPROVEMENT = TIE_TOLERANCE / 100;

/** How far a subproblem is searched. With neither field, it is searched to the end. */
export interface SearchDepth {
  /** A node whose bound is below this is deferred. */
  readonly deferBelow?: number;
  /** Nodes are pruned as if this were the cutoff. The subproblem is then deferred whole, with this as its bound. */
  readonly target?: number;
}

/** A node that has yet to be visited, and the branch that led to it. */
interface Child extends Subproblem {
  readonly branch?: Branch;
}

export class SearchTree {
  /** The best profit that any thread has published. */
  sharedPrimalBound = 0;
  /** The largest bound of any node that was abandoned, at a limit or as a tie. */
  abandonedBound = 0;
  private readonly node: SearchNode;
  private readonly brancher: Brancher;
  private readonly root: Uint8Array;
  private current?: Child;
  /** The unvisited siblings along the path to the current node. Each has a snapshot of its parent. */
  private stack: Child[] = [];
  private readonly snapshots: Uint8Array[] = [];
  private tiesLeft: number;
  private subproblem?: Subproblem;
  private deferBelow = 0;
  private target = 0;
  private readonly deferred: Subproblem[] = [];

  constructor(
    private readonly formulation: Formulation,
    private readonly incumbent: Incumbent,
    private readonly clock: DeterministicClock,
    private readonly budget: Budget,
    readonly log?: ComponentLog,
  ) {
    this.node = new SearchNode(formulation, clock, log);
    this.brancher = new Brancher(this.node);
    this.root = new Uint8Array(this.node.bytes);
    this.node.save(this.root);

    this.tiesLeft = log ? Infinity : Math.floor(TIE_EFFORT / (formulation.items * formulation.bundles));
  }

  get finished(): boolean {
    return this.current === undefined;
  }

  /** An upper bound on the part of the subproblem that is neither closed nor deferred, or 0 if there is none. */
  get openBound(): number {
    const { current, stack, target } = this;
    return current ? Math.max(current.bound, stack[0]?.bound ?? 0, target) : 0;
  }

  /** Starts on a subproblem. The previous one must be finished. */
  open(subproblem: Subproblem, { deferBelow = 0, target = 0 }: SearchDepth = {}): void {
    this.log?.resume(subproblem.logged);
    [this.deferBelow, this.target] = [deferBelow, target > this.minCutoff() ? target : 0];
    if (subproblem.bound <= this.minCutoff()) {
      this.prune();
      return;
    }
    this.node.restore(this.root);
    for (let decision = subproblem.last; decision; decision = decision.previous) this.node.apply(decision);
    this.current = this.subproblem = subproblem;
  }

  /** Stops a search that has no target, and defers its open nodes. */
  deferOpenNodes(): void {
    // A certificate takes them from the top of the stack.
    const nodes = this.current ? [...this.stack, this.current].reverse() : [];
    this.deferred.push(...nodes.map((node) => this.deferral(node)).reverse());
    [this.stack, this.current] = [[], undefined];
  }

  /** Returns the nodes that were deferred since the last call. The caller must have them searched. */
  takeDeferred(): Subproblem[] {
    return this.deferred.splice(0);
  }

  primalBound(): number {
    return Math.max(this.incumbent.profit, this.sharedPrimalBound);
  }

  /** Works until the clock reads `until`. */
  run(until: number): void {
    while (this.current && this.clock.allows(until)) {
      if (this.log?.proof.isStackFull) this.deferOpenNodes();
      else this.step();
    }
  }

  /** Visits one node. */
  step(): void {
    const { node, current, stack } = this;
    const branching = current && this.visit(current);
    if (branching) {
      const { bundle, level } = branching.branch;
      const sideOf = (side: Decision['side']): Child => ({
        branch: branching.branch,
        bound: branching.bound,
        last: { bundle, level, side, previous: branching.last },
      });
      this.log?.branch(bundle, level, true);
      stack.push(sideOf(REFUSES));
      this.current = sideOf(BUYS);
    } else {
      this.current = stack.pop();
      if (this.current) node.restore(this.snapshots[stack.length]);
      else if (this.target > 0) this.deferred.push({ last: this.subproblem?.last, bound: this.target });
    }
    if (this.current?.last) node.apply(this.current.last);
  }

  /** Processes a node. Returns it with its branch, having saved a snapshot, or undefined if it has no children. */
  private visit(child: Child): (Subproblem & { branch: Branch }) | undefined {
    const { node, brancher, incumbent } = this;
    const depth = this.stack.length;
    let { bound, last } = child;
    let alive = node.relax(this.cutoff());
    if (child.branch && last)
      brancher.updatePseudoCost(child.branch, last.side, bound - Math.max(this.cutoff(), node.bound));
    for (; alive && node.tighten(this.cutoff()); alive = node.relax(this.cutoff())) {
      bound = Math.min(bound, node.bound);
      const earned = node.bound - brancher.findCandidates(this.cutoff());
      if (earned > this.primalBound() * (1 + MIN_IMPROVEMENT)) incumbent.offer(node.simplex.price);
      if (bound <= this.cutoff()) break;
      if (bound <= this.primalBound() * (1 + TIE_TOLERANCE) && this.tiesLeft-- <= 0)
        return this.abandon(bound);
      if (bound < this.deferBelow) return void this.deferred.push(this.deferral({ last, bound }));
      const hasRoom = depth * node.bytes <= MAX_SNAPSHOT_BYTES && (this.log?.proof.canBranch ?? true);
      if (!hasRoom || this.clock.exhausted()) return this.abandon(bound);

      this.snapshots[depth] ??= new Uint8Array(node.bytes);
      node.save(this.snapshots[depth]);
      const branch = brancher.choose(this.cutoff(), this.snapshots[depth]);
      if (branch && 'side' in branch) {
        last = { bundle: branch.bundle, level: branch.level, side: branch.side, previous: last };
        continue;
      }
      if (branch) return { branch, bound, last };
      if (this.formulation.step > 0) {
        // Every price is fixed.
        incumbent.offer(node.simplex.domain.lower);
        break;
      }
      const duals = incumbent.offerBuyers((bundle) => node.simplex.domain.last[bundle], this.budget);
      return duals ? void this.log?.pruneLeaf(duals, incumbent.auditedProfit) : this.abandon(bound);
    }
    return this.prune();
  }

  private prune(): undefined {
    this.log?.proof.prune();
  }

  private deferral({ last, bound }: Subproblem): Subproblem {
    return this.log ? { last, bound, logged: this.log.proof.defer() } : { last, bound };
  }

  private abandon(bound: number): undefined {
    this.log?.proof.defer();
    this.abandonedBound = Math.max(this.abandonedBound, bound);
  }

  private cutoff(): number {
    return Math.max(this.target, this.minCutoff());
  }

  /** No node with at most this bound holds better prices than the best known. */
  private minCutoff(): number {
    const primalBound = this.primalBound();
    this.log?.updateCutoff(primalBound);
    return this.formulation.integral
      ? Math.max(primalBound, (Math.floor(primalBound) + 1) * (1 - 2 * Number.EPSILON))
      : primalBound;
  }
}
