import { availableParallelism } from 'node:os';
import type { Command } from 'commander';
import { InputError } from '../../model/errors.js';
import { counted } from '../../reports/words.js';
import { MACHINE_SETTINGS, readConfig } from '../experiment/config.js';
import { loadCatalogue } from '../extend/catalogue.js';
import { PLUGIN, parseSettings, text } from '../options/settings.js';
import { defineCommand, type Flags } from './terminal/flags.js';
import { printResult, tell, withInterrupt } from './terminal/output.js';

const SETTINGS = {
  ...MACHINE_SETTINGS,
  queue: text.describe('the redis:// address that the experiment was given'),
  plugin: PLUGIN,
  config: text.describe("an experiment's config, whose plugins and commands this worker may run"),
};

export function workerCommand(): Command {
  return defineCommand('worker', { Options: SETTINGS }, [
    '--queue redis://127.0.0.1:6379',
    '--queue redis://127.0.0.1:6379 --jobs 8 --plugin examples/plugin.ts',
  ]).action(async ({ json, ...flags }: Flags) => {
    const {
      queue,
      jobs = availableParallelism(),
      memoryLimit,
      plugin = [],
      config,
    } = parseSettings(SETTINGS, flags);
    if (!queue)
      throw new InputError('--queue is missing. Give the address of Redis, such as redis://127.0.0.1:6379');
    const named = config ? readConfig(config) : {};
    const catalogue = await loadCatalogue({
      plugin: [...(named.plugin ?? []), ...plugin],
      commands: named.commands,
    });
    const { serve } = await import('../queue/serve.js');
    const runs = await withInterrupt((signal) =>
      serve(catalogue, { queue, jobs, memoryLimit, signal, tell }),
    );
    printResult(json, { runs }, () => `Made ${counted(runs, 'run')}.`);
  });
}
