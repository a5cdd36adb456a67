import { join } from 'node:path';
import type { Command } from 'commander';
import { writeText } from '../../formats/files.js';
import { InputError } from '../../model/errors.js';
import { reportPage } from '../../reports/page.js';
import { summarize } from '../../reports/summary.js';
import { summaryText } from '../../reports/summary-table.js';
import { openRun, REPORT } from '../experiment/run-folder.js';
import { parseSettings, text } from '../settings.js';
import { defineCommand, type Flags } from './flags.js';
import { checkOutputs, printResult, tell } from './output.js';

const SETTINGS = { out: text.describe(`the .html file to write (default: ${REPORT} in the folder)`) };

export function reportCommand(): Command {
  return defineCommand(
    'report',
    "build a run folder's report again, and print its summary",
    { Options: SETTINGS },
    ['results/mine'],
  )
    .argument('<folder>', 'a run folder')
    .action(async (folder: string, { json, ...flags }: Flags) => {
      const { out = join(folder, REPORT) } = parseSettings(SETTINGS, flags);
      checkOutputs({ out });
      if (!/\.html?$/i.test(out)) throw new InputError(`--out ${out} is not a page. End it in .html`);
      const { rows, manifest } = await openRun(folder);
      writeText(out, reportPage(rows, manifest));
      printResult(json, { report: out, runs: rows.length, summary: summarize(rows) }, () =>
        summaryText(rows),
      );
      tell(`\nWrote ${out}`);
    });
}
