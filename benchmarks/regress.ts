// npm run regress: a fixed suite against the tracked results/baseline/.
import { join, relative } from 'node:path';
import { writeText } from '../formats/io/files.js';
import { formatManifest } from '../formats/run/manifest.js';
import { resultsCsv } from '../formats/run/results.js';
import { COMPARE_SETTINGS, printComparison } from '../harness/cli/compare.js';
import { defineCommand, type Flags } from '../harness/cli/terminal/flags.js';
import { EXIT, tell, warn } from '../harness/cli/terminal/output.js';
import { runProgram } from '../harness/cli/terminal/program.js';
import { faultsOf, runWithProgress, tellFaults } from '../harness/cli/terminal/progress.js';
import { resolveConfig } from '../harness/experiment/config.js';
import { planExperiment } from '../harness/experiment/plan.js';
import { parseSettings, text, toggle } from '../harness/options/settings.js';
import { freshFolder, MANIFEST, openRunFolder, RESULTS } from '../harness/store/run-folder.js';
import { PACKAGE_ROOT } from '../harness/version.js';

const BASELINE = join(PACKAGE_ROOT, 'results', 'baseline');

const SETTINGS = {
  refresh: toggle.describe('make this run the baseline'),
  out: text.describe('the folder for this run (default: a new one in results/)'),
  ...COMPARE_SETTINGS,
};

async function regress({ json, ...flags }: Flags): Promise<void> {
  const { refresh, out: folder = freshFolder('regress'), ...rules } = parseSettings(SETTINGS, flags);
  const baseline = refresh ? undefined : await openRunFolder(BASELINE, warn);
  const plan = await planExperiment(
    resolveConfig({}, join(PACKAGE_ROOT, 'experiments', 'regress.json')),
    warn,
  );
  const [run] = await runWithProgress([{ plan, folder }]);
  const faults = faultsOf(run.rows);
  tellFaults(faults);
  if (!run.manifest.finishedAt) process.exitCode = EXIT.interrupted;
  else if (baseline) printComparison(baseline, run, rules, json);
  else if (faults.length === 0) {
    // The prices are not tracked.
    writeText(join(BASELINE, RESULTS), resultsCsv(run.rows.map((row) => ({ ...row, prices: undefined }))));
    writeText(join(BASELINE, MANIFEST), formatManifest(run.manifest));
    tell(`Refreshed ${relative('.', BASELINE)}. Commit it with the change that called for it.`);
  }
}

await runProgram(
  defineCommand(
    'npm run regress --',

    { Options: SETTINGS },
    [],
  )
    .description('run a fixed suite, and compare it with results/baseline/')
    .action(regress),
);
