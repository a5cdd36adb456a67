#!/usr/bin/env node
import { programFor } from './commands.js';
import { runProgram } from './terminal/program.js';

await runProgram(await programFor(process.argv.slice(2)));

// A plugin may have left a timer or a socket that keeps the process alive. It then ends once its output is written.
const LINGER_MILLISECONDS = 500;
setInterval(() => {
  if (process.stdout.writableLength + process.stderr.writableLength === 0) process.exit();
}, LINGER_MILLISECONDS).unref();
