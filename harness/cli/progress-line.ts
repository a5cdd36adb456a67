import type { Progress } from '../../solvers/solver.js';
import { percentUp } from './solution-text.js';

export interface ProgressLine {
  show(progress: Progress): void;
  clear(): void;
}

const ERASE_LINE = '\r\x1b[K';

/** One line on a terminal, written over and over. Elsewhere it shows nothing. */
export function startProgressLine(): ProgressLine {
  const started = performance.now();
  const write = (text: string): void => {
    if (process.stderr.isTTY)
      process.stderr.write(ERASE_LINE + text.slice(0, (process.stderr.columns || 80) - 1));
  };
  return {
    show({ profit, bound }) {
      const seconds = ((performance.now() - started) / 1000).toFixed(1);
      const [best, most] = [profit, bound].map((amount) => Number(amount.toPrecision(8)));
      const gap = percentUp(bound > profit ? 1 - profit / bound : 0);
      write(`${seconds} s  best ${best}  bound ${most}  gap ${gap}  (Ctrl-C takes the best)`);
    },
    clear: () => write(''),
  };
}
