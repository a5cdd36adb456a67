import { existsSync } from 'node:fs';
import { basename, join, resolve } from 'node:path';
import type { Command } from 'commander';
import { z } from 'zod';
import { writeText } from '../../formats/io/files.js';
import { InputError } from '../../model/errors.js';
import { labelled } from '../../reports/analysis/labels.js';
import { trendOf } from '../../reports/analysis/trend.js';
import { describeChanges, type TrendStep } from '../../reports/analysis/trend-steps.js';
import { experimentReport } from '../../reports/documents/experiment.js';
import type { Report } from '../../reports/documents/report.js';
import { claimsText, reproductionReport } from '../../reports/documents/reproduction.js';
import { trendReport } from '../../reports/documents/trend.js';
import { CHART_FORMATS, exportReport, FORMATS } from '../../reports/render/export.js';
import { reportPage } from '../../reports/render/page.js';
import { tableText } from '../../reports/tables/table.js';
import { counted, listed } from '../../reports/words.js';
import { rowsNamed } from '../compare/solver-names.js';
import { driftsOf, trendStep } from '../compare/trend.js';
import { listOf, numeric, oneOf, parseSettings, text, toggle } from '../options/settings.js';
import { checkOutputs } from '../outputs.js';
import { CLAIMS_FILE, openReproduction } from '../reproduce/folder.js';
import { openRunFolder, REPORT, type RunFolder } from '../store/run-folder.js';
import { BACKGROUND } from '../theorems.js';
import { stepText } from './terminal/comparison-text.js';
import { printExperiment } from './terminal/experiment-summary.js';
import { defineCommand, type Flags } from './terminal/flags.js';
import { printResult, tell, warn } from './terminal/output.js';

/** The pixels in each unit of length. A point is TeX's, so that the output of \the\columnwidth can be pasted. */
const PIXELS = new Map([
  ['px', 1],
  ['pt', 96 / 72.27],
  ['mm', 96 / 25.4],
  ['cm', 96 / 2.54],
  ['in', 96],
]);
/** In pixels. A narrower chart would leave no room beside its axes' labels. */
const [MIN_WIDTH, MAX_WIDTH] = [192, 1920];

const SETTINGS = {
  solvers: listOf(text).describe(
    'show only these solvers or mechanisms, such as highway,search:work=10. The optima and bounds stay those of all rows',
  ),
  format: listOf(oneOf(FORMATS)).describe(
    `export each figure and table as a file, in one or more of these formats: ${FORMATS.join(', ')}`,
  ),
  width: z
    .preprocess(
      (length) => {
        const parts = /^([\d.]+)\s*([a-z]+)$/.exec(String(length));
        return parts ? Number(parts[1]) * (PIXELS.get(parts[2]) ?? Number.NaN) : length;
      },
      numeric(
        'a width from 2in to 20in, such as 3.3in, 8.5cm, 85mm, 240pt or 320px',
        (pixels) => pixels >= MIN_WIDTH && pixels <= MAX_WIDTH,
      ),
    )
    .describe('the width of each exported chart, such as 3.3in, 8.5cm or 240pt (default 560px)'),
  noTitles: toggle.describe('export the charts without their titles and notes, which a caption replaces'),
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
    'results/mine --solvers highway,uniform --format pdf,tex --width 3.3in --no-titles',
    'results/march results/april --out trend.html',
  ])
    .argument(
      '<folders...>',
      'a folder that "experiment" or "reproduce" wrote, or several run folders to chart as a trend in the order given',
    )
    .action(report);
}

async function report(folders: string[], { json, titles, ...flags }: Flags): Promise<void> {
  const { solvers, format = ['html'], width, out } = parseSettings(SETTINGS, flags);
  if ((width || !titles) && !CHART_FORMATS.some((wanted) => format.includes(wanted)))
    throw new InputError(
      `${width ? '--width' : '--no-titles'} applies to exported charts. Give --format with one of ${CHART_FORMATS.join(', ')}`,
    );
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
  const opened = await (several ? openTrend(folders, solvers) : openOne(home, solvers));

  const files: string[] = [];
  for await (const [name, content] of isPage
    ? [['', reportPage(opened.report)]]
    : exportReport(opened.report, format, { width: width && Math.floor(width), titles: titles === true })) {
    files.push(join(target, name));
    writeText(join(target, name), content);
  }
  opened.print(json, { report: target, files });
  tell(`\nWrote ${isPage ? target : `${counted(files.length, 'file')} in ${target}`}`);
}

async function openOne(folder: string, solvers?: readonly string[]): Promise<Opened> {
  if (existsSync(join(folder, CLAIMS_FILE))) {
    if (solvers)
      throw new InputError(
        `--solvers does not apply to ${folder}, whose verdicts rest on all solvers. Leave it out, or give the folder of one claim inside it`,
      );
    const { reproduction, experiments } = await openReproduction(folder, warn);
    return {
      report: reproductionReport(reproduction, experiments),
      print: (json, more) => printResult(json, { ...more, ...reproduction }, () => claimsText(reproduction)),
    };
  }
  const [{ rows, manifest }] = await openRunFolders([folder], solvers);
  return {
    report: withChoice(experimentReport(rows, manifest, BACKGROUND), solvers),
    print: (json, more) => printExperiment(json, rows, more),
  };
}

function withChoice(whole: Report, solvers?: readonly string[]): Report {
  if (!solvers) return whole;
  const alert = `This report shows only ${listed(solvers)}. The optima and bounds are those of all runs.`;
  return { ...whole, alerts: [alert, ...whole.alerts] };
}

/** A name must have runs in one of the folders. The rows that are kept know the best profit of all in their folder. */
async function openRunFolders(folders: readonly string[], solvers?: readonly string[]): Promise<RunFolder[]> {
  const opened: RunFolder[] = [];
  for (const folder of folders) opened.push(await openRunFolder(folder, warn));
  if (!solvers) return opened;
  const all = opened.flatMap(({ rows }, f) =>
    labelled(rows).map((row, r) => ({ ...row, f, kept: { ...rows[r], bestKnown: row.bestKnown } })),
  );
  const chosen = rowsNamed(solvers, all);
  return opened.map((one, f) => ({ ...one, rows: chosen.flatMap((row) => (row.f === f ? row.kept : [])) }));
}

async function openTrend(folders: readonly string[], solvers?: readonly string[]): Promise<Opened> {
  const experiments = (await openRunFolders(folders, solvers)).map((one, f) => ({
    name: `${f + 1}. ${basename(resolve(folders[f]))}`,
    ...one,
  }));
  const compare = (from: number, to: number): TrendStep => ({
    from,
    to,
    ...trendStep(experiments[from], experiments[to]),
  });
  const steps = experiments.slice(1).map((_, s) => compare(s, s + 1));
  const found = { steps, drifts: await driftsOf(steps, compare) };
  const changes = describeChanges(experiments, found).map(stepText);
  const trend = trendReport(experiments, found);
  for (const alert of trend.alerts) warn(alert);
  return {
    report: withChoice(trend, solvers),
    print: (json, more) =>
      printResult(json, { ...more, trend: trendOf(experiments), ...found }, () =>
        [...changes, ...(trend.appendix ?? []).map(tableText)].join('\n\n'),
      ),
  };
}
