// The proof in a certificate, as far as all components share it: the stream of lines, and an account of the checker's
// open nodes. That account keeps the search within the checker's limits.
// docs/certificate-format.md defines the format.
import { MAX_CERTIFICATE_SIZES as MAX_SIZES } from '../../model/max-sizes.js';
import { LineWriter } from './line-writer.js';

/** Of the numbers that the checker stores, this share is for its stack. */
const STACK_SHARE = 0.2;
/** Once the deferred nodes take this share, the search defers only what it must. */
const CROWDED_SHARE = 0.4;
/** At this share, it no longer branches. The rest leaves room to resume a node of the largest component. */
const FULL_SHARE = 0.7;

/** A node that the certificate has deferred. */
export interface LoggedNode {
  readonly number: number;
  readonly depth: number;
}

export class ProofLog {
  readonly lines: LineWriter;
  /** The depth of each node on the checker's stack. */
  private readonly depths: number[] = [];
  /** The numbers that the checker stores for one node on its stack, and for all deferred nodes. */
  private nodeSize = 0;
  private deferredSize = 0;
  private nextNumber = 0;
  private turn?: { readonly search: object; readonly pause: () => void };

  constructor(write: (bytes: Uint8Array) => void) {
    this.lines = new LineWriter(write);
  }

  get isStackFull(): boolean {
    return (
      this.depths.length > 1 && this.depths.length * this.nodeSize > STACK_SHARE * MAX_SIZES.storedNumbers
    );
  }

  get isCrowded(): boolean {
    return this.deferredSize > CROWDED_SHARE * MAX_SIZES.storedNumbers;
  }

  /** Whether the current node may branch, with room left to defer every node on the stack. */
  get canBranch(): boolean {
    const { depths } = this;
    const depth = depths[depths.length - 1] + 1;
    const stack = (depths.length + 1) * (this.nodeSize + MAX_SIZES.numbersPerDeferredNode + depth);
    return depth <= MAX_SIZES.depth && this.deferredSize + stack <= FULL_SHARE * MAX_SIZES.storedNumbers;
  }

  /** The stack holds nodes of one component only, so another search must first defer its nodes by `pause`. */
  takeTurn(search: object, pause: () => void): void {
    if (this.turn?.search !== search) this.turn?.pause();
    this.turn = { search, pause };
  }

  /** Accounts for a root, which starts as a deferred node. */
  addRoot(): LoggedNode {
    return this.addDeferred(0);
  }

  /** Accounts for a `branch` step. */
  split(): void {
    this.depths.push(++this.depths[this.depths.length - 1]);
  }

  prune(): void {
    this.depths.pop();
    this.lines.text('prune').end();
  }

  defer(): LoggedNode {
    this.lines.text('defer').end();
    return this.addDeferred(this.depths.pop() as number);
  }

  resume({ number, depth }: LoggedNode, nodeSize: number): void {
    this.nodeSize = nodeSize;
    this.deferredSize -= MAX_SIZES.numbersPerDeferredNode + depth;
    this.depths.push(depth);
    this.lines.text('resume').integer(number).end();
  }

  /** Defers the nodes that are still on the stack, and hands on the last lines. */
  close(): void {
    while (this.depths.length > 0) this.defer();
    this.lines.flush();
  }

  private addDeferred(depth: number): LoggedNode {
    this.deferredSize += MAX_SIZES.numbersPerDeferredNode + depth;
    return { number: this.nextNumber++, depth };
  }
}
