// The list of commands. A command's code is loaded only when it is called, so `--help` starts quickly.

import { Command } from 'commander';
import { VERSION } from '../version.js';

interface CommandEntry {
  readonly summary: string;
  load(): Promise<Command>;
}

const COMMANDS: Readonly<Record<string, CommandEntry>> = {
  experiment: {
    summary: 'run solvers on many instances, and write a run folder with a CSV file and a report',
    load: async () => (await import('./experiment.js')).experimentCommand(),
  },
  solve: {
    summary: 'find prices for the items of one instance',
    load: async () => (await import('./solve.js')).solveCommand(),
  },
  evaluate: {
    summary: 'compute the exact profit and the buyers of given prices',
    load: async () => (await import('./evaluate.js')).evaluateCommand(),
  },
  verify: {
    summary: 'check the certificate of an optimum or a bound, or the rows and certificates of a run folder',
    load: async () => (await import('./verify.js')).verifyCommand(),
  },
  generate: {
    summary: 'write one instance of a family',
    load: async () => (await import('./generate.js')).generateCommand(),
  },
  simulate: {
    summary: 'sell to one customer after another with an online mechanism, or by auction',
    load: async () => (await import('./simulate.js')).simulateCommand(),
  },
  reproduce: {
    summary: "test each of the paper's claims, and write a report of the evidence",
    load: async () => (await import('./reproduce.js')).reproduceCommand(),
  },
  hunt: {
    summary: "search small instances for a solver's worst case",
    load: async () => (await import('./hunt.js')).huntCommand(),
  },
  report: {
    summary: "build a run folder's report again, export it for a paper, or chart several run folders",
    load: async () => (await import('./report.js')).reportCommand(),
  },
  compare: {
    summary: 'test whether one solver beats another, or find regressions between two run folders',
    load: async () => (await import('./compare.js')).compareCommand(),
  },
  track: {
    summary:
      'run an experiment at each commit of a git repository, and find the one that made it worse or slower',
    load: async () => (await import('./track.js')).trackCommand(),
  },
  rerun: {
    summary:
      'repeat the experiment of a run folder, running the code stored in it, and say which rows differ',
    load: async () => (await import('./rerun.js')).rerunCommand(),
  },
  merge: {
    summary: 'join the shards of an experiment into one run folder',
    load: async () => (await import('./merge.js')).mergeCommand(),
  },
  worker: {
    summary: 'take runs from the queue of "experiment --queue" and solve them, until stopped',
    load: async () => (await import('./worker.js')).workerCommand(),
  },
  queue: {
    summary: 'show the jobs that experiments have in Redis, or clear those of abandoned ones',
    load: async () => (await import('./queue.js')).queueCommand(),
  },
  list: {
    summary: 'list the solvers, their parameters, the mechanisms, the families and the value distributions',
    load: async () => (await import('./list.js')).listCommand(),
  },
};

/** The program for these command-line arguments. Commands that they do not call for have only a name and a summary. */
export async function programFor([first, second]: readonly string[]): Promise<Command> {
  const program = new Command('pricebench')
    .description('Item pricing: algorithms, exact optima and reports.')
    .version(VERSION);
  const called = first === 'help' || first === '--' ? second : first;
  for (const [name, { summary, load }] of Object.entries(COMMANDS))
    program.addCommand((name === called ? await load() : new Command(name)).description(summary));
  return program;
}
