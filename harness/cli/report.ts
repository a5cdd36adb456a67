import { existsSync } from 'node:fs';
import { basename, join, resolve } from 'node:path';
import type { Command } from 'commander';
import { writeText } from '../../formats/io/files.js';
import { InputError } from '../../model/errors.js';
import { type NamedExperiment, trendOf } from '../../reports/analysis/trend.js';
import { describeSteps } from '../../reports/analysis/trend-steps.js';
import { experimentReport } from '../../reports/documents/experiment.js';
import type { Report } from '../../reports/documents/report.js';
import { claimsText, reproductionReport } from '../../reports/documents/reproduction.js';
import { trendReport } from '../../reports/documents/trend.js';
import { exportReport, FORMATS } from '../../reports/render/export.js';
import { reportPage } from '../../reports/render/page.js';
import { tableText } from '../../reports/tables/table.js';
import { wrapText } from '../../reports/tables/text-table.js';
import { counted } from '../../reports/words.js';
import { listOf, oneOf, parseSettings, text } from '../options/settings.js';
import { checkOutputs } from '../outputs.js';
import { CLAIMS_FILE, openReproduction } from '../reproduce/folder.js';
import { openRunFolder, REPORT, type RunFolder } from '../store/run-folder.js';
import { BACKGROUND } from '../theorems.js';
import { printExperiment } from './terminal/experiment-summary.js';
import { defineCommand, type Flags } from './terminal/flags.js';
import { printResult, tell, warn } from './terminal/output.js';
import { trendStep } from './trend-step.js';

const SETTINGS = {
  format: listOf(oneOf(FORMATS)).describe(
    `export each figure and table as a file, in one or more of these formats: ${FORMATS.join(', ')}`,
  ),
  out: text.describe(
    `the .html file to write (default: ${REPORT} in the run folder, or trend.html in the last of several). With --format, the folder to export to (default: figures/ in the run folder, or trend/ in the last of several)`,
  ),
};

interface Opened {
  readonly report: Report;
  print(json: boolean | undefined, more: object): void;
}

export function reportCommand(): Command {
  return defineCommand('report', { Options: SETTINGS }, [
    'results/mine',
    'results/mine --format svg,png,tex',
    'results/march results/april --out trend.html',
  ])
    .argument(
      '<folders...>',
      'a folder that "experiment" or "reproduce" wrote, or several run folders to chart as a trend in the order given',
    )
    .action(report);
}

async function report(folders: string[], { json, ...flags }: Flags): Promise<void> {
  const { format = ['html'], out } = parseSettings(SETTINGS, flags);
  const [home, several] = [folders[folders.length - 1], folders.length > 1];
  const isPage = out === undefined ? format.join() === 'html' : /\.html?$/i.test(out);
  if (isPage && format.join() !== 'html')
    throw new InputError(
      `--out ${out} is a single HTML page, but --format writes several files. Give a folder`,
    );
  if (!isPage && flags.format === undefined)
    throw new InputError(`--out ${out} is not an HTML page. End its name in .html, or give --format`);
  const target =
    out ?? join(home, isPage ? (several ? 'trend.html' : REPORT) : several ? 'trend' : 'figures');
  if (isPage) checkOutputs({ out: target });
  const opened = await (several ? openTrend(folders) : openOne(home));

  const files: string[] = [];
  for await (const [name, content] of isPage
    ? [['', reportPage(opened.report)]]
    : exportReport(opened.report, format)) {
    files.push(join(target, name));
    writeText(join(target, name), content);
  }
  opened.print(json, { report: target, files });
  tell(`\nWrote ${isPage ? target : `${counted(files.length, 'file')} in ${target}`}`);
}

async function openOne(folder: string): Promise<Opened> {
  if (existsSync(join(folder, CLAIMS_FILE))) {
    const { reproduction, experiments } = await openReproduction(folder, warn);
    return {
      report: reproductionReport(reproduction, experiments),
      print: (json, more) => printResult(json, { ...more, ...reproduction }, () => claimsText(reproduction)),
    };
  }
  const { rows, manifest } = await openRunFolder(folder, warn);
  return {
    report: experimentReport(rows, manifest, BACKGROUND),
    print: (json, more) => printExperiment(json, rows, more),
  };
}

async function openTrend(folders: readonly string[]): Promise<Opened> {
  const experiments: (NamedExperiment & RunFolder)[] = [];
  for (const [f, folder] of folders.entries())
    experiments.push({
      name: `${f + 1}. ${basename(resolve(folder))}`,
      ...(await openRunFolder(folder, warn)),
    });
  const steps = experiments.slice(1).map((next, s) => trendStep(experiments[s], next));
  const changes = describeSteps(experiments, steps).map(({ heading, sentences }) =>
    wrapText([heading, ...sentences.map((sentence) => `- ${sentence}`)].join('\n'), 2),
  );
  const trend = trendReport(experiments, steps);
  for (const alert of trend.alerts) warn(alert);
  return {
    report: trend,
    print: (json, more) =>
      printResult(json, { ...more, trend: trendOf(experiments), steps }, () =>
        [...changes, ...(trend.appendix ?? []).map(tableText)].join('\n\n'),
      ),
  };
}
