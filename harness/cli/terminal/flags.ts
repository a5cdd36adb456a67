// Builds command-line flags from the settings, so that each is described and checked in one place.
import { Command, Option } from 'commander';
import { shellWord } from '../../../formats/io/messages.js';
import { flagOf } from '../../options/flag-name.js';
import type { SettingSchemas } from '../../options/settings.js';

/** What commander hands an action: text for each flag that was given. */
export interface Flags {
  readonly json?: boolean;
  readonly [flag: string]: unknown;
}

const PLACEHOLDERS: Readonly<Record<string, string>> = {
  family: 'id',
  model: 'id',
  mechanism: 'id',
  mechanisms: 'ids',
  offlineSolver: 'id',
  claims: 'ids',
  transcript: 'file',
  config: 'file',
  format: 'list',
  width: 'length',
  order: 'name',
  gate: 'name',
  commits: 'A..B',
  queue: 'url',
  shard: 'i/n',
  instances: 'files...',
  solver: 'id',
  optimum: 'id',
  costs: 'n|file',
  buyers: 'file',
  certificate: 'file',
  solvers: 'ids',
  timeLimit: 'time',
  out: 'path',
  stations: 'file',
  network: 'file',
  values: 'name',
  decimal: 'mark',
  names: 'rule',
  encoding: 'name',
  delimiter: 'text',
  bundleSeparator: 'text',
  sheet: 'name',
  columns: 'role=header,...',
  listColumns: 'role=header,...',
  where: 'header=value',
  matrix: 'values|counts',
  tripValues: 'file',
  limits: 'file',
  current: 'file',
  maxChange: 'share|amount',
  rules: 'file',
  endings: 'list',
  priceList: 'file',
  holdout: 'share',
  elasticity: 'e',
  plugin: 'file',
  param: 'id.name=value',
};

/** Flags that may be given several times. */
const REPEATABLE = ['plugin', 'param', 'where'];

/** A command with `--json` and a flag for each setting, under the given headings. */
export function defineCommand(
  name: string,
  groups: Readonly<Record<string, SettingSchemas>>,
  examples: readonly string[],
): Command {
  const command = new Command(name).option('--json', 'print the result as JSON');
  for (const [heading, shape] of Object.entries(groups)) {
    command.optionsGroup(`${heading}:`);
    for (const [key, schema] of Object.entries(shape)) command.addOption(optionOf(key, schema));
  }
  if (examples.length === 0) return command;
  return command.addHelpText(
    'after',
    `\nExamples:\n${examples.map((example) => `  pricebench ${name} ${example}`.trimEnd()).join('\n')}`,
  );
}

type Merged<Union> = (Union extends unknown ? (group: Union) => void : never) extends (all: infer All) => void
  ? All
  : never;

/** The settings under all headings as one. */
export function settingsOf<Groups extends Record<string, SettingSchemas>>(
  groups: Groups,
): Merged<Groups[keyof Groups]> {
  return Object.assign({}, ...Object.values(groups));
}

/** The flags as they can be typed again. */
export function flagsText(flags: object): string {
  const words = Object.entries(flags).flatMap(([key, given]) =>
    [given]
      .flat()
      .map((value) => (value === true ? flagOf(key) : `${flagOf(key)} ${shellWord(String(value))}`)),
  );
  return words.join(' ');
}

function optionOf(key: string, { type, description }: SettingSchemas[string]): Option {
  const option = (value: string): Option => new Option(`${flagOf(key)} ${value}`.trimEnd(), description);
  if (type === 'boolean') return option('');
  if (key === 'report') return option('[file]');
  const valued = option(`<${PLACEHOLDERS[key] ?? 'n'}>`);
  return REPEATABLE.includes(key)
    ? valued.argParser((value: string, earlier: string[] = []) => [...earlier, value])
    : valued;
}
