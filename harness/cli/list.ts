import type { Command } from 'commander';
import { DISTRIBUTION_IDS } from '../../generators/family.js';
import { FAMILIES } from '../../generators/index.js';
import { textTable } from '../../reports/text-table.js';
import { SOLVERS } from '../../solvers/index.js';
import { defineCommand, type Flags } from './flags.js';
import { printResult } from './output.js';

export function listCommand(): Command {
  return defineCommand('list', 'the solvers, families and value distributions', {}, ['', '--json']).action(
    ({ json }: Flags) => {
      const solvers = SOLVERS.map(({ id, summary, randomized = false, parameters = [] }) => ({
        id,
        summary,
        randomized,
        parameters,
      }));
      const families = FAMILIES.map(({ id, summary, parameters }) => ({
        id,
        summary,
        parameters: ['items', ...parameters],
      }));
      const table = (heading: string, entries: readonly { id: string; summary: string }[]): string =>
        textTable(
          [heading, ''],
          entries.map(({ id, summary }) => [id, summary]),
          ['left', 'left'],
        ).trimEnd();
      printResult(json, { solvers, families, distributions: DISTRIBUTION_IDS }, () =>
        [
          table('solver', solvers),
          table('family', families),
          `Value distributions (--values): ${DISTRIBUTION_IDS.join(', ')}`,
        ].join('\n\n'),
      );
    },
  );
}
