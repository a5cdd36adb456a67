import type { Command } from 'commander';
import { InputError } from '../../model/errors.js';
import { textTable } from '../../reports/tables/text-table.js';
import { counted } from '../../reports/words.js';
import { parseSettings, text, toggle } from '../options/settings.js';
import type { QueuedExperiment } from '../queue/inventory.js';
import { defineCommand, type Flags } from './terminal/flags.js';
import { printResult, warn } from './terminal/output.js';

const SETTINGS = {
  queue: text.describe('the redis:// address that the experiments were given'),
  clear: toggle.describe('remove the jobs and results of all experiments that are not running'),
};

export function queueCommand(): Command {
  return defineCommand('queue', { Options: SETTINGS }, [
    '--queue redis://127.0.0.1:6379',
    '--queue redis://127.0.0.1:6379 --clear',
  ]).action(async ({ json, ...flags }: Flags) => {
    const { queue, clear = false } = parseSettings(SETTINGS, flags);
    if (!queue)
      throw new InputError('--queue is missing. Give the address of Redis, such as redis://127.0.0.1:6379');
    const experiments = await (await import('../queue/inventory.js')).takeInventory(queue, clear, warn);
    printResult(json, { experiments }, () => inventoryText(experiments, clear));
  });
}

function inventoryText(experiments: readonly QueuedExperiment[], clear: boolean): string {
  if (experiments.length === 0) return 'The queue holds no jobs.';
  const table = textTable(
    ['experiment', 'state', 'unfinished jobs', 'results'],
    experiments.map(({ id, running, unfinished, finished }) => [
      id,
      running ? 'running' : 'not running',
      String(unfinished),
      String(finished),
    ]),
    ['left', 'left', 'right', 'right'],
  );
  const removed = experiments.reduce((sum, experiment) => sum + experiment.removed, 0);
  return clear ? `${table}\nRemoved ${counted(removed, 'job')} of experiments that are not running.` : table;
}
