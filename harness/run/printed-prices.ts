// The prices that a command had printed when it was ended. The thread that waited for it is gone, so they are audited here.
import { readFileSync, statSync } from 'node:fs';
import { commandSolver } from '../extend/command.js';
import { printedPricing } from '../extend/command-answer.js';
import { commandFiles, hasPrintedTooMuch } from '../extend/command-output.js';
import type { CommandSpec } from '../extend/command-spec.js';
import { attemptSolve } from './attempt.js';
import type { SolveJob } from './job.js';
import { isPriced, type Priced } from './outcome.js';

export interface Printed {
  readonly text: string;
  /** From the command's start to the last that it printed. */
  readonly seconds: number;
}

/** Undefined unless a call was under way. */
export function printedIn(folder: string): Printed | undefined {
  const { input, output } = commandFiles(folder);
  const [asked, answered] = [input, output].map((file) => statSync(file, { throwIfNoEntry: false })?.mtimeMs);
  if (!asked || !answered || hasPrintedTooMuch(folder)) return undefined;
  return { text: readFileSync(output, 'utf8'), seconds: (answered - asked) / 1000 };
}

/** Undefined if the text has no prices. */
export async function auditPrinted(
  command: CommandSpec,
  { instance, settings }: SolveJob,
  { text, seconds }: Printed,
): Promise<Priced | undefined> {
  const outcome = await attemptSolve(
    {
      ...commandSolver(command),
      solve: (seen) => ({ pricing: printedPricing(seen, text, true), seconds, stopped: 'time-limit' }),
    },
    instance,
    settings,
  );
  return isPriced(outcome) ? outcome : undefined;
}
