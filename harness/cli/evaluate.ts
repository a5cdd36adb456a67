import type { Command } from 'commander';
import { readPrices } from '../../formats/prices.js';
import { readInstance } from '../../formats/read-instance.js';
import { parseSettings, READ_SETTINGS } from '../settings.js';
import { describePricing } from '../solve.js';
import { defineCommand, type Flags } from './flags.js';
import { printResult, warn } from './output.js';
import { evaluationText } from './solution-text.js';

export function evaluateCommand(): Command {
  return defineCommand(
    'evaluate',
    'the exact profit and buyers of given prices',
    { 'Reading files': READ_SETTINGS },
    ['examples/cafe.csv examples/cafe-prices.csv'],
  )
    .argument('<file>', 'an instance')
    .argument('<prices>', 'a table with the columns item and price')
    .action(async (file: string, prices: string, { json, ...flags }: Flags) => {
      const options = { ...parseSettings(READ_SETTINGS, flags), warn };
      const instance = await readInstance(file, options);
      const evaluation = describePricing(instance, await readPrices(prices, instance, options));
      printResult(json, evaluation, () => evaluationText(evaluation));
    });
}
