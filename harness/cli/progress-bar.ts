import { Presets, SingleBar } from 'cli-progress';

export interface ProgressBar {
  advance(runs: number): void;
  stop(): void;
}

/** A bar on a terminal. In a log, it is a line every few seconds. */
export function startProgressBar(total: number): ProgressBar {
  const options = {
    stream: process.stderr,
    format: '{bar} {percentage}% | {value}/{total} runs | {duration_formatted}',
    barsize: 30,
    noTTYOutput: true,
    notTTYSchedule: 5000,
    linewrap: true,
  };
  const bar = new SingleBar(options, Presets.shades_classic);
  bar.start(total, 0);
  return { advance: (runs) => bar.increment(runs), stop: () => bar.stop() };
}
