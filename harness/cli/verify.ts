import { existsSync, statSync } from 'node:fs';
import type { Command } from 'commander';
import { quote } from '../../formats/io/messages.js';
import { InputError } from '../../model/errors.js';
import type { Instance } from '../../model/instance.js';
import { distinct } from '../../model/statistics.js';
import { exactOf } from '../../reports/analysis/solution.js';
import { replaceControlCharacters } from '../../reports/control-characters.js';
import { bestPossible } from '../../reports/documents/solution-words.js';
import { formatAtMost, type MoneyStyle, moneyStyleOf, withExact } from '../../reports/money.js';
import { wrapText } from '../../reports/tables/text-table.js';
import { counted } from '../../reports/words.js';
import { VERIFY_SETTINGS, type Verification, verifyFile } from '../api/verify.js';
import { type FolderVerification, verifyFolder } from '../experiment/verify/folder.js';
import { flagOf } from '../options/flag-name.js';
import { poseProblem } from '../options/problem.js';
import { parseSettings, READ_SETTINGS } from '../options/settings.js';
import { describeRun } from '../store/differences.js';
import { findingsText } from './terminal/findings-text.js';
import { defineCommand, type Flags } from './terminal/flags.js';
import { EXIT, printResult, warn } from './terminal/output.js';
import { readAndTell } from './terminal/reading.js';
import { labelledLines } from './terminal/solution-text.js';

export function verifyCommand(): Command {
  return defineCommand('verify', { Options: VERIFY_SETTINGS, 'Reading files': READ_SETTINGS }, [
    'examples/cafe.csv cafe.cert',
    'examples/cafe.csv cafe.cert --costs 0.5 --limits examples/cafe-limits.csv',
    'results/mine',
  ])
    .argument('<instance>', 'the file that was solved, or a run folder')
    .argument('[certificate]', 'the file that "solve --certificate" wrote')
    .action((first: string, certificate: string | undefined, flags: Flags) =>
      certificate === undefined ? checkFolder(first, flags) : checkFile(first, certificate, flags),
    );
}

async function checkFile(file: string, certificate: string, { json, ...flags }: Flags): Promise<void> {
  const options = {
    ...parseSettings({ ...VERIFY_SETTINGS, ...READ_SETTINGS }, flags),
    warn,
    exactNumbers: true,
  };
  const { instance: read, reading } = await readAndTell(file, options);
  const { instance } = await poseProblem(read, options, options);
  const verified = verifyFile(instance, certificate);
  printResult(json, verified, () =>
    fileText(verified, certificate, instance, moneyStyleOf(read, { reading })),
  );
  if (!verified.accepted) process.exitCode = EXIT.failedCheck;
}

async function checkFolder(folder: string, { json, ...flags }: Flags): Promise<void> {
  if (!isFolder(folder))
    throw new InputError(
      `${folder} ${existsSync(folder) ? 'is not a folder' : 'does not exist'}. Give a run folder, or an instance and then its certificate`,
    );
  const [flag] = Object.keys(flags);
  if (flag)
    throw new InputError(
      `${flagOf(flag)} has no effect on a run folder, which holds its own settings. Leave it out`,
    );
  const verified = await verifyFolder(folder, warn);
  printResult(json, verified, () => folderText(verified));
  if (!verified.accepted) process.exitCode = EXIT.failedCheck;
}

function isFolder(path: string): boolean {
  try {
    return statSync(path).isDirectory();
  } catch {
    return false;
  }
}

function fileText(verified: Verification, file: string, instance: Instance, money: MoneyStyle): string {
  if (!verified.accepted) {
    const { line, step, reason, hint } = verified;
    const place = `${replaceControlCharacters(file)}, line ${line}${step ? `, ${quote(step)}` : ''}`;
    return `Rejected: ${place}: ${reason}.${hint ? `\n${hint}.` : ''}`;
  }
  const [profit, bound] = [verified.exactProfit, verified.exactUpperBound].map(exactOf);
  const best = bestPossible({ instance }) + (instance.costs ? ', with no item below cost' : '');
  const isOptimal = verified.status === 'optimal';
  return labelledLines([
    'Accepted: every step of the certificate holds.',
    `Profit:  ${withExact(profit, money)}`,
    `Bound:   ${isOptimal ? withExact(bound, money) : `at most ${formatAtMost(bound, money)}`}`,
    `Status:  ${verified.status}: ${isOptimal ? 'proved' : 'not proved'} to be ${best}`,
  ]);
}

function folderText(verified: FolderVerification): string {
  const { accepted, hasCertificates, instances, disagreements, checked, notChecked } = verified;
  const failed = hasCertificates ? instances.filter((instance) => !instance.accepted) : [];
  const findings = [
    ...disagreements.map(({ instance, solver, parameters, repetition = 1, reason }) => {
      const subject =
        instance && solver ? describeRun({ instance, solver, parameters, repetition }) : instance;
      return subject ? `${subject}: ${reason}.` : `${reason}.`;
    }),
    ...failed.map(({ instance, reason }) => `${instance}: ${reason}.`),
  ];
  const verdict = [
    hasCertificates &&
      `${instances.length - failed.length} of ${counted(instances.length, 'optimum', 'optima')} certified.`,
    disagreements.length > 0
      ? `${counted(disagreements.length, 'disagreement')} found.`
      : !hasCertificates && 'nothing that was checked disagrees.',
  ].filter(Boolean);
  const list = (heading: string, sentences: readonly string[]): string =>
    wrapText([heading, ...sentences.map((sentence) => `- ${sentence}`)].join('\n'), 2);
  return [
    findingsText(distinct(findings), `${accepted ? 'Accepted' : 'Rejected'}: ${verdict.join(' ')}`),
    list('Checked:', checked),
    list('Not checked:', notChecked),
  ].join('\n\n');
}
