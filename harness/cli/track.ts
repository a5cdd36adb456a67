import { join, parse } from 'node:path';
import type { Command } from 'commander';
import { writeText } from '../../formats/io/files.js';
import { InputError, Interruption } from '../../model/errors.js';
import {
  historyChanges,
  historyMarkdown,
  historyReport,
  historyTable,
  historyVerdict,
} from '../../reports/documents/history.js';
import { reportPage } from '../../reports/render/page.js';
import { tableText } from '../../reports/tables/table.js';
import { wrapText } from '../../reports/tables/text-table.js';
import { parseSettings, text, toggle, whole } from '../options/settings.js';
import { type Tracked, track } from '../track/track.js';
import { COMPARE_SETTINGS } from './compare.js';
import { stepText } from './terminal/comparison-text.js';
import { defineCommand, type Flags, settingsOf } from './terminal/flags.js';
import { EXIT, printResult, tell, warn, withCleanExit, withInterrupt } from './terminal/output.js';

const GROUPS = {
  'The commits': {
    commits: text.describe('the range, such as main..HEAD. Both ends are run'),
    steps: whole(2, 1e6).describe(
      'run only this many evenly spaced commits, the two ends among them (default: all)',
    ),
    bisect: toggle.describe('find the first commit that is worse than A, in a logarithmic number of builds'),
    retry: toggle.describe('try again the commits that an earlier call had to skip'),
  },
  'The verdict': {
    ...COMPARE_SETTINGS,
    threshold: COMPARE_SETTINGS.threshold.describe(
      'the smallest slowdown that counts as a regression, as a share or a percentage (default 10%)',
    ),
    qualityOnly: toggle.describe('do not time the commits in turns, and do not judge speed'),
    out: text.describe(
      'the folder that keeps the results for later calls (default: results/track-NAME, after the config)',
    ),
  },
};

export function trackCommand(): Command {
  return defineCommand('track', GROUPS, [
    'mine.json --commits v1.0..main --steps 10',
    'mine.json --commits v1.0..main --bisect',
    'mine.json --commits origin/main..HEAD --steps 2 --gate statistical --format md',
  ])
    .argument(
      '<config>',
      'the config of an experiment. Its key "build" gives the command that builds a commit',
    )
    .action(run);
}

async function run(config: string, { json, ...flags }: Flags): Promise<void> {
  const {
    commits,
    out = join('results', `track-${parse(config).name}`),
    format,
    ...options
  } = parseSettings(settingsOf(GROUPS), flags);
  if (commits === undefined)
    throw new InputError('there are no commits to run. Give a range, such as --commits HEAD~5..HEAD');
  if (options.bisect && options.steps)
    throw new InputError('--bisect chooses its own commits. Leave out --steps, or --bisect');
  const warned = new Set<string>();
  // Every commit would warn of the same things.
  const warnOnce = (message: string): void => {
    if (!warned.has(message)) warn(message);
    warned.add(message);
  };
  const result = await withCleanExit(() =>
    withInterrupt((signal) =>
      track(config, { ...options, commits, out, signal, tell, warn: warnOnce }).catch((error: unknown) => {
        if (!signal.aborted && !(error instanceof Interruption)) throw error;
        throw new Interruption(
          `interrupted. What has finished is in ${out}, and the same command goes on from there`,
        );
      }),
    ),
  );
  const [report, summary] = [join(out, 'trend.html'), join(out, 'summary.md')];
  const markdown = `${historyMarkdown(result).trimEnd()}\n`;
  writeText(report, reportPage(historyReport(result)));
  writeText(summary, markdown);
  printResult(json, { ...dataOf(result), report, summary }, () =>
    format === 'md' ? markdown : plainText(result),
  );
  tell(`\nWrote ${summary}. Open ${report}`);
  if (result.regression) process.exitCode = EXIT.failedCheck;
}

function dataOf({
  regression,
  experiments,
  folders,
  skipped,
  builds,
  overall,
  steps,
  drifts,
}: Tracked): object {
  const hashOf = (index: number): string => experiments[index].commit.hash;
  return {
    failed: regression !== undefined,
    firstBad: regression?.isConfirmed ? hashOf(regression.to) : null,
    range: regression ? { good: hashOf(regression.from), bad: hashOf(regression.to) } : null,
    commits: experiments.map(({ commit }, index) => ({ ...commit, folder: folders[index] })),
    skipped,
    builds,
    overall,
    steps,
    drifts,
  };
}

function plainText(result: Tracked): string {
  const table = historyTable(result);
  return [
    ...historyChanges(result).map(stepText),
    `${table.title}:\n${tableText(table).trimEnd()}`,
    wrapText(historyVerdict(result)),
  ].join('\n\n');
}
