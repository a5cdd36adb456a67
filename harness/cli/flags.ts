// Flags from settings, so that each is described and checked in one place.
import { Command } from 'commander';
import { flagOf, type Shape } from '../settings.js';

/** What commander hands an action: text for each flag that was given. */
export interface Flags {
  readonly json?: boolean;
  readonly [flag: string]: unknown;
}

const PLACEHOLDERS: Readonly<Record<string, string>> = {
  family: 'id',
  instances: 'files...',
  solver: 'id',
  optimum: 'id',
  costs: 'n|file',
  buyers: 'file',
  solvers: 'ids',
  timeLimit: 'time',
  out: 'path',
  stations: 'file',
  values: 'name',
  decimal: 'mark',
  names: 'rule',
  encoding: 'name',
  delimiter: 'text',
  bundleSeparator: 'text',
  sheet: 'name',
};

/** A command with `--json` and a flag for each setting, under the given headings. */
export function defineCommand(
  name: string,
  summary: string,
  groups: Readonly<Record<string, Shape>>,
  examples: readonly string[],
): Command {
  const command = new Command(name).description(summary).option('--json', 'print the result as JSON');
  for (const [heading, shape] of Object.entries(groups)) {
    command.optionsGroup(`${heading}:`);
    for (const [key, schema] of Object.entries(shape))
      command.option(
        schema.type === 'boolean' ? flagOf(key) : `${flagOf(key)} <${PLACEHOLDERS[key] ?? 'n'}>`,
        schema.description,
      );
  }
  return command.addHelpText(
    'after',
    `\nExamples:\n${examples.map((example) => `  pricebench ${name} ${example}`.trimEnd()).join('\n')}`,
  );
}
