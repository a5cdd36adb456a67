import { Command } from 'commander';
import { VERSION } from '../version.js';

/** Loading them all would add a good part to the time of a quick command. */
const COMMANDS = new Map<string, () => Promise<Command>>([
  ['experiment', async () => (await import('./experiment.js')).experimentCommand()],
  ['solve', async () => (await import('./solve.js')).solveCommand()],
  ['evaluate', async () => (await import('./evaluate.js')).evaluateCommand()],
  ['generate', async () => (await import('./generate.js')).generateCommand()],
  ['simulate', async () => (await import('./simulate.js')).simulateCommand()],
  ['reproduce', async () => (await import('./reproduce.js')).reproduceCommand()],
  ['hunt', async () => (await import('./hunt.js')).huntCommand()],
  ['report', async () => (await import('./report.js')).reportCommand()],
  ['compare', async () => (await import('./compare.js')).compareCommand()],
  ['merge', async () => (await import('./merge.js')).mergeCommand()],
  ['worker', async () => (await import('./worker.js')).workerCommand()],
  ['list', async () => (await import('./list.js')).listCommand()],
]);

/** With just the command of this name, or with all if there is none. */
export async function programFor(name: string): Promise<Command> {
  const program = new Command('pricebench')
    .description('Item pricing for single-minded customers: algorithms, exact optima and reports.')
    .version(VERSION);
  const named = COMMANDS.get(name);
  for (const load of named ? [named] : COMMANDS.values()) program.addCommand(await load());
  return program;
}
