import type { Command } from 'commander';
import { z } from 'zod';
import { InputError } from '../../model/errors.js';
import { distinct } from '../../model/statistics.js';
import { compareExperiments, DEFAULT_THRESHOLD, GATES } from '../compare/comparison.js';
import { listOf, numeric, oneOf, parseSettings, type Settings, text, toggle } from '../options/settings.js';
import { openRunFolder, type RunFolder } from '../store/run-folder.js';
import { comparisonText } from './terminal/comparison-text.js';
import { defineCommand, type Flags } from './terminal/flags.js';
import { EXIT, printResult, warn } from './terminal/output.js';
import { printPairedComparison } from './terminal/paired-comparison.js';

export const COMPARE_SETTINGS = {
  threshold: z
    .preprocess(
      (share) => (/^[\d.]+%$/.test(String(share)) ? Number.parseFloat(String(share)) / 100 : share),
      numeric('a share such as 0.1, or a percentage such as 10%', (n) => n >= 0 && n <= 100),
    )
    .describe(
      `the smallest slowdown that counts as a regression, or as a loss between two solvers, as a share or a percentage (default ${100 * DEFAULT_THRESHOLD}%)`,
    ),
  qualityOnly: toggle.describe('show changes in speed, but do not count them as regressions'),
  gate: oneOf(GATES).describe(
    'whether any run that earns less is a regression (strict, the default), or for a randomised solver only a significant fall in its mean (statistical)',
  ),
  format: oneOf(['text', 'md']).describe('print plain text (text, the default) or Markdown (md)'),
};

const SETTINGS = {
  solvers: listOf(text).describe(
    'with one folder: the two solvers or mechanisms to compare, such as search,highway or search:work=1,search:work=10. With more than two, or by default, all pairs are compared',
  ),
  ...COMPARE_SETTINGS,
};

export function compareCommand(): Command {
  return defineCommand('compare', { Options: SETTINGS }, [
    'results/mine --solvers search,highway',
    'results/before results/after',
    'results/before results/after --threshold 25% --format md',
  ])
    .argument('<base>', 'the run folder whose solvers are compared, or the earlier of two run folders')
    .argument('[new]', 'the later run folder')
    .action(async (base: string, next: string | undefined, { json, ...flags }: Flags) => {
      const options = parseSettings(SETTINGS, flags);
      if (next === undefined) return compareSolvers(base, options, json);
      if (options.solvers)
        throw new InputError(
          '--solvers compares solvers within one run folder. Give one folder, or leave out --solvers',
        );
      const experiments = [await openRunFolder(base, warn), await openRunFolder(next, warn)];
      if (experiments[0].rows.length === 0)
        throw new InputError(`${base} has no rows to compare with. Finish its experiment first`);
      for (const [r, folder] of [base, next].entries())
        if (!experiments[r].manifest.finishedAt) warn(`the experiment in ${folder} did not finish`);
      printComparison(experiments[0], experiments[1], options, json);
    });
}

async function compareSolvers(
  folder: string,
  options: Settings<typeof SETTINGS>,
  json?: boolean,
): Promise<void> {
  const { solvers, threshold = DEFAULT_THRESHOLD, qualityOnly, gate, format } = options;
  if (qualityOnly || gate)
    throw new InputError(
      `${gate ? '--gate' : '--quality-only'} applies to two run folders. Give a second folder, or leave it out`,
    );
  const { rows, manifest } = await openRunFolder(folder, warn);
  if (rows.length === 0)
    throw new InputError(`${folder} has no rows to compare. Finish its experiment first`);
  if (!manifest.finishedAt) warn(`the experiment in ${folder} did not finish`);
  printPairedComparison(rows, { solvers, threshold, markdown: format === 'md', json });
}

export function printComparison(
  base: RunFolder,
  next: RunFolder,
  options: Settings<typeof COMPARE_SETTINGS>,
  json?: boolean,
): void {
  const domains = [base, next].map(({ rows }) =>
    distinct(rows.map(({ domain }) => domain ?? 'any prices'))
      .sort()
      .join('; '),
  );
  if (domains[1] && domains[0] !== domains[1])
    warn(
      `the two experiments allow different prices (${domains.join(', then ')}). Runs are paired only where these agree, and the others count as missing. Run both with the same options`,
    );
  const comparison = compareExperiments(base, next, options);
  printResult(json, comparison, () => comparisonText(comparison, options.format === 'md'));
  if (comparison.failed) process.exitCode = EXIT.failedCheck;
}
