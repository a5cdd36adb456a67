// How often `track` raises a false alarm on this machine, and how often it finds a solver that does 25% more work, while
// another process keeps one core busy. Each trial has instances of its own.
import { spawn } from 'node:child_process';
import { rmSync } from 'node:fs';
import { join } from 'node:path';
import { temporaryFolder, writeText } from '../formats/io/files.js';
import type { Round } from '../formats/run/track.js';
import { tell, warn } from '../harness/cli/terminal/output.js';
import { DEFAULT_THRESHOLD } from '../harness/compare/comparison.js';
import type { Speed } from '../harness/compare/speed.js';
import { type Laboratory, pluginLaboratory } from '../harness/track/laboratories.js';
import { judgeRounds, scheduleFor, timeRound } from '../harness/track/rounds.js';
import { tally } from '../reports/words.js';

const TRIALS = 50;
const SEEDS = 6;
/** How often `slowed` does its work in the base and in the new commit. */
const REPETITIONS = [20, 25];
const SOLVERS = new URL('./alarm-solvers.js', import.meta.url).href;

export async function alarmsText(): Promise<string> {
  const folder = temporaryFolder();
  const busy = spawn(process.execPath, ['-e', 'for (;;);'], { stdio: 'ignore' });
  const counts: Record<string, Record<string, number>> = { steady: {}, slowed: {} };
  try {
    for (let trial = 0; trial < TRIALS; trial++) {
      const { speeds, rounds } = await compare(await laboratoriesFor(trial, folder));
      for (const [solver, { verdict }] of speeds)
        counts[solver][verdict] = (counts[solver][verdict] ?? 0) + 1;
      const factors = Array.from(
        speeds,
        ([solver, { factor, verdict }]) => `${solver} ${factor?.toFixed(2)} (${verdict})`,
      );
      tell(`${trial + 1}/${TRIALS}: ${factors.join(', ')}, after ${rounds} rounds`);
    }
  } finally {
    busy.kill('SIGKILL');
    rmSync(folder, { recursive: true });
  }
  return `Verdicts in ${TRIALS} comparisons, with one core busy
the unchanged solver: ${tally(counts.steady).join(', ')}
the solver with 25% more work: ${tally(counts.slowed).join(', ')}
`;
}

function laboratoriesFor(trial: number, folder: string): Promise<Laboratory[]> {
  const seeds = `${SEEDS * trial + 1}-${SEEDS * (trial + 1)}`;
  const given = {
    family: ['highway'],
    items: [8],
    customers: [20, 40],
    seeds,
    solvers: ['steady', 'slowed'],
  };
  return Promise.all(
    REPETITIONS.map((repetitions) => {
      const plugin = join(folder, `${repetitions}.mjs`);
      writeText(
        plugin,
        `import { solversWith } from ${JSON.stringify(SOLVERS)};\nexport const solvers = solversWith(${repetitions});\n`,
      );
      return pluginLaboratory({ ...given, plugin: [plugin] }, '', {
        signal: new AbortController().signal,
        warn,
      });
    }),
  );
}

async function compare(
  sides: readonly Laboratory[],
): Promise<{ speeds: Map<string, Speed>; rounds: number }> {
  const schedule = scheduleFor(2 * SEEDS, false);
  for (const rounds: Round[] = []; ; rounds.push(await timeRound(sides, schedule, rounds.length))) {
    const { speeds, isOver } = judgeRounds(rounds, schedule, DEFAULT_THRESHOLD);
    if (isOver) return { speeds, rounds: rounds.length };
  }
}
