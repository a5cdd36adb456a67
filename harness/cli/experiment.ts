import { join } from 'node:path';
import type { Command } from 'commander';
import { countText } from '../../reports/documents/findings.js';
import {
  FOLDER_SETTINGS,
  GRID_SETTINGS,
  INSTANCE_SETTINGS,
  MACHINE_SETTINGS,
  RUN_SETTINGS,
  resolveConfig,
  SHARD_SETTINGS,
  STREAM_SETTINGS,
  TERMS_SETTINGS,
} from '../experiment/config.js';
import { planExperiment } from '../experiment/plan.js';
import { READ_SETTINGS } from '../options/settings.js';
import { freshFolder, REPORT, type RunFolder } from '../store/run-folder.js';
import { printExperiment } from './terminal/experiment-summary.js';
import { defineCommand, type Flags } from './terminal/flags.js';
import { EXIT, tell, warn, withCleanExit } from './terminal/output.js';
import { faultsOf, runWithProgress, tellFaults } from './terminal/progress.js';

export function experimentCommand(): Command {
  return defineCommand(
    'experiment',
    {
      'The instances': INSTANCE_SETTINGS,
      'Generated instances (each flag takes a list, such as 8,16, and all combinations are run)':
        GRID_SETTINGS,
      'The problem': TERMS_SETTINGS,
      'The solvers': RUN_SETTINGS,
      Mechanisms: STREAM_SETTINGS,
      'Where it runs': { ...MACHINE_SETTINGS, ...SHARD_SETTINGS },
      'The run folder': FOLDER_SETTINGS,
      'Reading files': READ_SETTINGS,
    },
    [
      '--family highway',
      '--family hypergraph --k 3,4 --items 12 --customers 20,40 --seeds 10',
      '--family highway --mechanisms online-highway,auction --order shifting',
      '--instances a.csv b.csv --solvers uniform,conditional --out results/mine',
      'experiments/value-distributions.json',
    ],
  )
    .argument(
      '[config]',
      'a JSON file with the flags as keys, such as timeLimit for --time-limit; flags on the command line override it',
    )
    .action(experiment);
}

async function experiment(file: string | undefined, { json, ...flags }: Flags): Promise<void> {
  const config = resolveConfig(flags, file);
  const plan = await planExperiment(config, warn);
  const shard = config.shard ? `-shard-${config.shard.replace('/', '-of-')}` : '';
  const folder = config.out ?? freshFolder((config.family?.join('+') ?? 'files') + shard);
  const run = (): Promise<RunFolder[]> => runWithProgress([{ plan, folder }]);
  const [{ rows, manifest }] = await (config.certificates ? withCleanExit(run) : run());
  const [finished, faults] = [manifest.finishedAt !== null, faultsOf(rows)];
  printExperiment(json, rows, { folder, finished, faults });
  tell(`\n${countText(rows)}\nWrote ${folder}. Open ${join(folder, REPORT)}`);
  if (!finished) {
    tell(`Interrupted. To resume the experiment, run the same command with --out ${folder}`);
    process.exitCode = EXIT.interrupted;
  }
  tellFaults(faults);
}
