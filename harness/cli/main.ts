#!/usr/bin/env node
import { Command, CommanderError } from 'commander';
import { InputError } from '../../model/errors.js';
import { RunFailure } from '../solve.js';
import { VERSION } from '../version.js';
import { evaluateCommand } from './evaluate.js';
import { experimentCommand } from './experiment.js';
import { generateCommand } from './generate.js';
import { listCommand } from './list.js';
import { EXIT, tell } from './output.js';
import { reportCommand } from './report.js';
import { solveCommand } from './solve.js';

const COMMANDS = [
  experimentCommand,
  solveCommand,
  evaluateCommand,
  generateCommand,
  reportCommand,
  listCommand,
];

/** Makes a usage error end with the valid choices, and throw instead of exiting. */
function explainErrors(command: Command): Command {
  const choices = (message: string): string => {
    const flags = command.options.map((option) => option.long).join(', ');
    if (message.includes('unknown option')) return `Choose from: ${flags}, --help\n`;
    if (message.includes('unknown command'))
      return `Choose from: ${command.commands.map((sub) => sub.name()).join(', ')}\n`;
    return `Usage: pricebench ${command.name()} ${command.usage()}\n`;
  };
  return command
    .exitOverride()
    .configureOutput({ outputError: (message, write) => write(message + choices(message)) });
}

// A reader such as `head` may close the pipe early.
process.stdout.on('error', (error: NodeJS.ErrnoException) => {
  if (error.code !== 'EPIPE') throw error;
});

const program = explainErrors(new Command('pricebench'))
  .description('Item pricing for single-minded customers: algorithms, exact optima and reports.')
  .version(VERSION);
for (const create of COMMANDS) program.addCommand(explainErrors(create()));

try {
  await program.parseAsync();
} catch (error) {
  if (error instanceof CommanderError) {
    process.exitCode = error.exitCode === 0 ? 0 : EXIT.badInput;
  } else if (error instanceof InputError || error instanceof RunFailure) {
    tell(`error: ${error.message}`);
    process.exitCode = error instanceof InputError ? EXIT.badInput : EXIT.failedCheck;
  } else {
    throw error;
  }
}
