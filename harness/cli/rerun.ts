import { existsSync, readdirSync, rmSync } from 'node:fs';
import type { Command } from 'commander';
import { isFile, temporaryFolder } from '../../formats/io/files.js';
import type { Manifest } from '../../formats/run/manifest.js';
import { InputError, Interruption } from '../../model/errors.js';
import { counted } from '../../reports/words.js';
import { MACHINE_SETTINGS } from '../experiment/config.js';
import {
  type Agreement,
  agreementOf,
  changedInstances,
  type RowDifference,
  raisedLimits,
} from '../experiment/rerun/agreement.js';
import { prepareRerun, type Rerun } from '../experiment/rerun/prepare.js';
import { parseSettings, text } from '../options/settings.js';
import { describeCells, describeRun } from '../store/differences.js';
import { freshFolder, openRunFolder, type RunFolder } from '../store/run-folder.js';
import { findingsText } from './terminal/findings-text.js';
import { defineCommand, type Flags } from './terminal/flags.js';
import { EXIT, printResult, tell, warn, withCleanExit } from './terminal/output.js';
import { runWithProgress } from './terminal/progress.js';

const SETTINGS = {
  out: text.describe(
    'the run folder to write, which must be new or empty (default: a new folder in results/)',
  ),
  jobs: MACHINE_SETTINGS.jobs,
};

export function rerunCommand(): Command {
  return defineCommand('rerun', { Options: SETTINGS }, ['results/mine --out results/mine-again'])
    .argument(
      '<folder>',
      'a run folder. Its plugins and commands are run with your rights, so trust it first',
    )
    .action(rerun);
}

async function rerun(folder: string, { json, ...flags }: Flags): Promise<void> {
  const { out = freshFolder('rerun'), jobs } = parseSettings(SETTINGS, flags);
  const original = await openRunFolder(folder, warn);
  const prepared = prepareRerun(folder, original.manifest, { jobs });
  // Resuming would take stored rows for repeated ones.
  if (!isVacant(out))
    throw new InputError(`${out} is not empty, and nothing is overwritten. Choose another --out`);
  const { code } = prepared;
  tell(
    code.length > 0
      ? `This runs code that is stored in ${folder}, with your rights:\n${code.map((what) => `  ${what}`).join('\n')}`
      : `${folder} has no stored code, so only pricebench's own is run.`,
  );
  const again = await run(prepared, raisedLimits({ ...original, folder }), out);
  if (!again.manifest.finishedAt)
    throw new Interruption(
      'the rerun was interrupted, so nothing was compared. Run it again with another --out',
    );
  tellVersions(original.manifest, again.manifest);

  const both = [
    { ...original, folder },
    { ...again, folder: out },
  ] as const;
  const agreement = agreementOf(...both);
  const changedInputs = [...prepared.changedInputs, ...changedInstances(...both)];
  const agrees = agreement.differing.length === 0 && changedInputs.length === 0;
  const result = { agrees, folder: out, ...agreement, changedInputs, code };
  printResult(json, result, () => agreementText(agreement, changedInputs));
  tell(`\nWrote ${out}.`);
  if (!agrees) process.exitCode = EXIT.failedCheck;
}

function isVacant(out: string): boolean {
  try {
    return !existsSync(out) || (!isFile(out) && readdirSync(out).length === 0);
  } catch {
    return false;
  }
}

async function run({ plan }: Rerun, timeLimits: Map<string, number>, folder: string): Promise<RunFolder> {
  const scratch = temporaryFolder();
  const remove = (): void => rmSync(scratch, { recursive: true, force: true });
  process.once('exit', remove);
  try {
    const jobs = [{ plan: { ...(await plan(scratch, warn)), timeLimits }, folder }];
    return (await withCleanExit(() => runWithProgress(jobs)))[0];
  } finally {
    process.off('exit', remove);
    remove();
  }
}

function tellVersions({ solverVersions: before }: Manifest, { solverVersions: after }: Manifest): void {
  for (const [id, version] of Object.entries(after))
    if (Object.hasOwn(before, id) && before[id] !== version)
      warn(`the stored rows come from version ${before[id]} of ${id}, and the new ones from ${version}`);
}

function agreementText(
  { agreeing, withoutRatio, spare, differing, notRepeatable }: Agreement,
  changedInputs: readonly string[],
): string {
  const findings = [
    ...changedInputs.map((name) => `${name} is not the file that the experiment wrote.`),
    ...differing.map((row) => `${describeRun(row)}: ${differenceText(row)}.`),
  ];
  const verdict = [
    `${findings.length > 0 ? 'Differs' : 'Agrees'}: ${agreeing} of ${counted(agreeing + differing.length, 'repeatable row')} came out the same, apart from the times.`,
    notRepeatable.length > 0 &&
      `Not repeatable: ${counted(notRepeatable.length, 'row')}, which a time limit, a lack of memory or an interruption cut short.`,
    spare > 0 &&
      `Not compared: ${counted(spare, 'repetition')} that only one folder has added to test a guarantee.`,
    withoutRatio > 0 &&
      `The optimum, bound and ratio of ${counted(withoutRatio, 'row')} rest on a run that was cut short, and were not compared.`,
  ];
  return findingsText(findings, verdict.filter(Boolean).join('\n'));
}

function differenceText({ onlyIn, cells, pricesDiffer, reason }: RowDifference): string {
  if (onlyIn) return `only the ${onlyIn === 'stored' ? 'stored folder' : 'rerun'} has this row`;
  const changed = describeCells(cells.map(({ rerun: other, ...cell }) => ({ ...cell, other })));
  return [
    changed && `stored against rerun, ${changed}`,
    pricesDiffer && 'the price tables differ',
    reason && `in the rerun, ${reason}`,
  ]
    .filter(Boolean)
    .join('; ');
}
