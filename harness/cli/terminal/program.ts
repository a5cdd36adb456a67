// Runs a command line: usage errors end with the valid choices, and expected errors without a stack trace.
import { type Command, CommanderError } from 'commander';
import { InputError, Interruption, RunFailure } from '../../../model/errors.js';
import { EXIT, tell, withoutPasswords } from './output.js';

function explainErrors(command: Command): void {
  const choices = (message: string): string => {
    const flags = command.options.map((option) => option.long).join(', ');
    if (message.includes('unknown option')) return `Choose from: ${flags}, --help\n`;
    if (message.includes('unknown command'))
      return `Choose from: ${command.commands.map((sub) => sub.name()).join(', ')}\n`;
    return `Usage: ${command.parent ? 'pricebench ' : ''}${command.name()} ${command.usage()}\n`;
  };
  command.exitOverride().configureOutput({
    outputError: (message, write) => write(withoutPasswords(message) + choices(message)),
  });
  command.commands.forEach(explainErrors);
}

/** A negative number, a lone dash or a separator such as `->` is no flag. */
const FLAG = /^(--[a-z]|-[hV]$)/i;

/** Commander takes whatever follows a flag for its value, so `--out --json` would write a file named `--json`. */
function refuseFlagsAsValues(program: Command, words: readonly string[]): void {
  const { options } = program.commands.find((command) => command.name() === words[0]) ?? program;
  for (let k = 0; k < words.length && words[k] !== '--'; k++) {
    const flag = words[k];
    if (!options.some(({ long, required }) => required && long === flag)) continue;
    const value = words[++k] ?? '';
    if (FLAG.test(value))
      throw new InputError(
        `${flag} needs a value, but the flag ${value} follows it. Put the value between them, or if that is the value, write ${flag}=${value}`,
      );
  }
}

// A reader such as `head` may close the pipe early.
process.stdout.on('error', (error: NodeJS.ErrnoException) => {
  if (error.code !== 'EPIPE') throw error;
});

export async function runProgram(program: Command, words = process.argv.slice(2)): Promise<void> {
  explainErrors(program);
  try {
    refuseFlagsAsValues(program, words);
    await program.parseAsync(words, { from: 'user' });
  } catch (error) {
    if (error instanceof CommanderError) {
      process.exitCode = error.exitCode === 0 ? 0 : EXIT.badInput;
    } else if (error instanceof InputError || error instanceof RunFailure) {
      tell(`error: ${error.message}`);
      process.exitCode = error instanceof InputError ? EXIT.badInput : EXIT.failedCheck;
    } else if (error instanceof Interruption) {
      tell(`error: ${error.message}`);
      process.exitCode = EXIT.interrupted;
    } else {
      throw error;
    }
  }
}
