// The profit and the bound of an anytime solver over time.
import type { Progress } from '../../solvers/solver.js';

/** A trace keeps the last report within each step of this factor in time, and so about 8 for each power of ten. */
const TIME_STEP = 1.33;
/** Enough digits for a chart. The exact profit is the run's own. */
const AMOUNT_DIGITS = 8;
const TIME_DIGITS = 3;

/** The lists have one entry for each moment. */
export interface Trace {
  readonly seconds: number[];
  readonly profit: number[];
  readonly bound?: number[];
}

export class TraceRecorder {
  private readonly points: (Progress & { readonly seconds: number })[] = [];
  private started = performance.now();

  start(): void {
    this.started = performance.now();
  }

  get seconds(): number {
    return (performance.now() - this.started) / 1000;
  }

  add({ profit, bound }: Progress): void {
    const { points, seconds } = this;
    const last = points.at(-1) ?? { profit: -Infinity, bound: Infinity, seconds };
    if (profit <= last.profit && bound >= last.bound) return;
    if (points.length > 1 && stepOf(last.seconds) === stepOf(seconds)) points.pop();
    points.push({ seconds, profit: Math.max(profit, last.profit), bound: Math.min(bound, last.bound) });
  }

  /** Ends with the audited answer, and claims no more than that at any moment. Undefined if nothing was reported. */
  until(seconds: number, answer: Progress): Trace | undefined {
    if (this.points.length === 0) return undefined;
    // A solver that reports bounds may offer prices before its first, and the trace then begins with that bound.
    const bounded = this.points.filter(({ bound }) => bound < Infinity);
    const reported = bounded.length > 0 ? bounded : this.points;
    const points = [...reported.filter((point) => point.seconds < seconds), { ...answer, seconds }];
    const rounded = (amount: number): number => Number(amount.toPrecision(AMOUNT_DIGITS));
    const bounds = points.map(({ bound }) => rounded(Math.max(bound, answer.bound)));
    return {
      seconds: points.map((point) => Number(point.seconds.toPrecision(TIME_DIGITS))),
      profit: points.map(({ profit }) => rounded(Math.min(profit, answer.profit))),
      bound: bounds.every(Number.isFinite) ? bounds : undefined,
    };
  }
}

function stepOf(seconds: number): number {
  return Math.floor(Math.log(seconds) / Math.log(TIME_STEP));
}
