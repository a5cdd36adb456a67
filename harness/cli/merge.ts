import { join } from 'node:path';
import type { Command } from 'commander';
import { countText } from '../../reports/documents/findings.js';
import { parseSettings, text } from '../options/settings.js';
import { merge } from '../store/merge.js';
import { freshFolder, REPORT } from '../store/run-folder.js';
import { printExperiment } from './terminal/experiment-summary.js';
import { defineCommand, type Flags } from './terminal/flags.js';
import { tell, warn } from './terminal/output.js';
import { faultsOf, tellFaults } from './terminal/progress.js';

const SETTINGS = {
  out: text.describe(
    'the run folder to write, which must be new or empty (default: a new folder in results/)',
  ),
};

export function mergeCommand(): Command {
  return defineCommand('merge', { Options: SETTINGS }, ['results/part-* --out results/whole'])
    .argument('<folders...>', 'the run folders of all shards, as written by "experiment --shard"')
    .action(async (folders: string[], { json, ...flags }: Flags) => {
      const { out: folder = freshFolder('merged') } = parseSettings(SETTINGS, flags);
      const { rows } = await merge(folders, folder, warn);
      const faults = faultsOf(rows);
      printExperiment(json, rows, { folder, finished: true, faults });
      tell(`\n${countText(rows)}\nWrote ${folder}. Open ${join(folder, REPORT)}`);
      tellFaults(faults);
    });
}
