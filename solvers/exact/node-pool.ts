// The node pool, through which the threads of a concurrent solve share one tree. Each thread keeps open nodes of its
// own, and visits the pool every few milliseconds. A thread whose nodes have the higher bounds leaves some of them in
// the pool, and a thread with lower bounds or with no nodes takes them.
//
// Every node is covered at all times by the bound of one thread or by that of the pool, and nodes move only under the
// lock. The largest of these bounds is therefore valid at any moment, even if a thread dies. No thread waits for the
// lock: one that finds it taken goes on working.
import { type ConcurrentSolve, NODE_POOL_BYTES } from '../solver.js';
import type { BranchSide, Decision, OpenNodes, Subproblem } from './subproblem.js';

/** A thread gives away every other one of this many of its best nodes. */
const MAX_OFFERED = 64;
/** It gives nodes to a busy thread only if that thread's bound is lower by this fraction of the gap. */
const IMBALANCE = 0.02;

/** The shared memory holds the lock, and then floats. These are their indices. */
const PROFIT = 0;
/** The number of visits by threads that have open nodes. It shows that the search is alive. */
const VISITS = 1;
/** The number of floats that the nodes in the pool take up, and their largest bound. */
const LENGTH = 2;
const POOL_BOUND = 3;
const THREADS = 4;
/** Each thread has three floats: 1 once it has joined, the bound of its open nodes, and that of its closed nodes. */
const [JOINED, OPEN, CLOSED, THREAD_SIZE] = [0, 1, 2, 3];

/** What a thread knows when it visits the pool. */
export interface ThreadState {
  readonly profit: number;
  /** The nodes that wait in the thread's queue. The visit may add and remove some. */
  readonly queue: OpenNodes;
  /** The bound of the subproblem that the thread is working on, or 0. */
  readonly activeBound: number;
  readonly closedBound: number;
}

/** What a thread learns from its visit. */
export interface SharedState {
  readonly profit: number;
  readonly bound: number;
  readonly visits: number;
  readonly hasIdleThread: boolean;
  /** Whether no open node is left anywhere. */
  readonly finished: boolean;
}

export class NodePool {
  private readonly lock: Int32Array;
  private readonly header: Float64Array;
  /** Each node is stored as its bound, its number of decisions, and the bundle, level and side of each. */
  private readonly nodes: Float64Array;
  private readonly own: number;

  constructor({ memory, rank, size }: ConcurrentSolve) {
    this.lock = new Int32Array(memory, 0, 2);
    this.header = new Float64Array(memory, this.lock.byteLength, THREADS + THREAD_SIZE * size);
    const start = this.lock.byteLength + this.header.byteLength;
    this.nodes = new Float64Array(memory, start, (NODE_POOL_BYTES - start) / Float64Array.BYTES_PER_ELEMENT);
    this.own = THREADS + THREAD_SIZE * rank;
  }

  /** Returns undefined if another thread is visiting, or if thread 0, which has the root, has not joined yet. */
  visit(thread: ThreadState): SharedState | undefined {
    if (Atomics.compareExchange(this.lock, 0, 0, 1) !== 0) return undefined;
    const shared = this.exchange(thread);
    Atomics.store(this.lock, 0, 0);
    return shared;
  }

  private exchange({ profit, queue, activeBound, closedBound }: ThreadState): SharedState | undefined {
    const { header, own } = this;
    const openBound = (): number => Math.max(activeBound, queue.peek()?.bound ?? 0);
    header[own + JOINED] = 1;
    header[PROFIT] = Math.max(header[PROFIT], profit);
    if (header[THREADS + JOINED] === 0) return undefined;

    let [lowest, othersOpen, bound] = [Infinity, 0, closedBound];
    for (let at = THREADS; at < header.length; at += THREAD_SIZE) {
      if (at === own || header[at + JOINED] === 0) continue;
      lowest = Math.min(lowest, header[at + OPEN]);
      othersOpen = Math.max(othersOpen, header[at + OPEN]);
      bound = Math.max(bound, header[at + CLOSED]);
    }
    if (header[LENGTH] === 0)
      this.give(queue, lowest + IMBALANCE * Math.max(0, lowest - header[PROFIT]), activeBound > 0);
    else if (header[POOL_BOUND] > openBound()) this.take(queue);
    header[own + OPEN] = openBound();
    header[own + CLOSED] = closedBound;
    if (openBound() > 0) header[VISITS]++;
    const open = Math.max(othersOpen, openBound(), header[POOL_BOUND]);
    return {
      profit: header[PROFIT],
      bound: Math.max(bound, open),
      visits: header[VISITS],
      hasIdleThread: lowest === 0 && header[LENGTH] === 0,
      finished: open === 0,
    };
  }

  /** Moves every other node above `minBound` into the pool. A thread without a subproblem keeps its best node. */
  private give(queue: OpenNodes, minBound: number, isBusy: boolean): void {
    const kept: Subproblem[] = [];
    for (let k = Number(isBusy); k < MAX_OFFERED && (queue.peek()?.bound ?? 0) > minBound; k++) {
      const node = queue.pop() as Subproblem;
      if (k % 2 === 0 || !this.write(node)) kept.push(node);
    }
    for (const node of kept) queue.push(node);
  }

  /** Returns false if the node does not fit. */
  private write({ bound, last }: Subproblem): boolean {
    const { header, nodes } = this;
    const fields: number[] = [];
    for (let decision = last; decision; decision = decision.previous)
      fields.push(decision.bundle, decision.level, decision.side);
    const at = header[LENGTH];
    if (at + 2 + fields.length > nodes.length) return false;
    nodes.set([bound, fields.length / 3], at);
    nodes.set(fields, at + 2);
    header[LENGTH] = at + 2 + fields.length;
    header[POOL_BOUND] = Math.max(header[POOL_BOUND], bound);
    return true;
  }

  private take(queue: OpenNodes): void {
    const { header, nodes } = this;
    for (let at = 0; at < header[LENGTH]; ) {
      const bound = nodes[at++];
      let last: Decision | undefined;
      // Decisions hold small integers, which take less memory than floats.
      for (let left = nodes[at++]; left > 0; left--, at += 3)
        last = {
          bundle: nodes[at] | 0,
          level: nodes[at + 1] < 0 ? nodes[at + 1] : nodes[at + 1] | 0,
          side: (nodes[at + 2] | 0) as BranchSide,
          previous: last,
        };
      queue.push({ last, bound });
    }
    header[LENGTH] = header[POOL_BOUND] = 0;
  }
}
