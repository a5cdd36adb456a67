#!/usr/bin/env node
import { Command } from 'commander';
import { VERSION } from '../version.js';
import { compareCommand } from './compare.js';
import { evaluateCommand } from './evaluate.js';
import { experimentCommand } from './experiment.js';
import { generateCommand } from './generate.js';
import { huntCommand } from './hunt.js';
import { listCommand } from './list.js';
import { mergeCommand } from './merge.js';
import { runProgram } from './program.js';
import { reportCommand } from './report.js';
import { reproduceCommand } from './reproduce.js';
import { simulateCommand } from './simulate.js';
import { solveCommand } from './solve.js';
import { workerCommand } from './worker.js';

const COMMANDS = [
  experimentCommand,
  solveCommand,
  evaluateCommand,
  generateCommand,
  simulateCommand,
  reproduceCommand,
  huntCommand,
  reportCommand,
  compareCommand,
  mergeCommand,
  workerCommand,
  listCommand,
];

const program = new Command('pricebench')
  .description('Item pricing for single-minded customers: algorithms, exact optima and reports.')
  .version(VERSION);
for (const create of COMMANDS) program.addCommand(create());
await runProgram(program);
