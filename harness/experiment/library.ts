// An experiment as a function of the library.
import { rmSync } from 'node:fs';
import { temporaryFolder } from '../../formats/io/files.js';
import { InputError } from '../../model/errors.js';
import type { Row } from '../../model/row.js';
import { optionLabel } from '../options/flag-name.js';

type OneOrMore<T> = T | readonly T[];

/** The keys of a config, which are the flags of `experiment` in camel case. Only the usual ones are listed. */
export interface ExperimentOptions {
  readonly family?: OneOrMore<string>;
  readonly instances?: OneOrMore<string>;
  readonly items?: OneOrMore<number>;
  readonly customers?: OneOrMore<number>;
  /** A number of seeds, or a range such as `6-10`. */
  readonly seeds?: number | string;
  readonly solvers?: OneOrMore<string>;
  readonly mechanisms?: OneOrMore<string>;
  /** Each as `ID.NAME=VALUE`, or with a list of values. */
  readonly param?: OneOrMore<string>;
  /** The paths of modules, which are loaded in processes of their own. */
  readonly plugin?: OneOrMore<string>;
  /** Lowers the prices of a plugin or a command by at most one part in a billion, where that regains buyers. */
  readonly repairPrices?: boolean;
  /** Keeps a certificate of each optimum. It needs `out`. */
  readonly certificates?: boolean;
  /** The run folder to write or to resume. Without it, nothing is kept on disk. */
  readonly out?: string;
  /** Makes again the runs in `out` that failed or timed out. The `timeLimit` may then be longer than before. */
  readonly retry?: boolean;
  /** Ends the experiment early, with the runs that have finished. */
  readonly signal?: AbortSignal;
  readonly onWarning?: (message: string) => void;
  readonly [key: string]: unknown;
}

export interface ExperimentResult {
  /** The rows of results.csv, with the columns in camel case. A run that failed is a row too. */
  readonly rows: readonly Row[];
  /** False if the signal ended it early. */
  readonly finished: boolean;
}

/** Runs an experiment as the command does, with the same supervision and checks. */
export async function experiment(options: ExperimentOptions): Promise<ExperimentResult> {
  if (typeof options !== 'object' || options === null)
    throw new InputError('experiment needs its options. Give an object such as { family: "highway" }');
  const { signal = new AbortController().signal, onWarning: warn = () => undefined, ...settings } = options;
  // A program that only solves does not wait for these modules to load.
  const [{ resolveConfig }, { planExperiment }, { runExperiment }] = await Promise.all([
    import('./config.js'),
    import('./plan.js'),
    import('./runner.js'),
  ]);
  const config = resolveConfig(settings, undefined, optionLabel);
  if (config.certificates && !config.out)
    throw new InputError('option "certificates" needs a run folder to keep them in. Give the option "out"');
  const plan = await planExperiment(config, warn);
  const folder = config.out ?? temporaryFolder();
  try {
    const { rows, manifest } = await runExperiment(plan, folder, { signal, warn, advance: () => undefined });
    return {
      rows: config.out ? rows : rows.map((row) => ({ ...row, prices: undefined })),
      finished: manifest.finishedAt !== null,
    };
  } finally {
    if (!config.out) rmSync(folder, { recursive: true, force: true });
  }
}
