// How a user declares external commands: under the key `commands` of a config, which --plugin may name too.
import { dirname, isAbsolute, join } from 'node:path';
import { z } from 'zod';
import { readJson } from '../../formats/io/files.js';
import { InputError } from '../../model/errors.js';
import { MODELS } from '../../model/problem.js';
import { parseSettings } from '../options/settings.js';
import { ALGORITHM_PARAMETERS } from './declared-parameters.js';
import { GUARANTEE, ID } from './external.js';

const EXAMPLE = '[{ "id": "mine", "command": ["python3", "mine.py"] }]';
const FORM = `a list such as ${EXAMPLE}, with the optional keys persistent, summary, version, randomized, usesEpsilon, replace, models, guarantee, parameters, directory`;
const flag = z.boolean(FORM).optional();

export const COMMANDS = z.array(
  z.strictObject(
    {
      id: ID,
      command: z.array(z.string(FORM).min(1, FORM), FORM).min(1, FORM),
      /** It is started once, and answers one line for each line that it reads. */
      persistent: flag,
      summary: z.string(FORM).optional(),
      version: z.string(FORM).optional(),
      randomized: flag,
      usesEpsilon: flag,
      replace: flag,
      models: z.array(z.enum(MODELS, `models among ${MODELS.join(', ')}`), FORM).optional(),
      guarantee: GUARANTEE.optional(),
      parameters: ALGORITHM_PARAMETERS,
      /** Where it runs. By default, in the config's folder. */
      directory: z.string(FORM).optional(),
    },
    FORM,
  ),
  FORM,
);

export type CommandSpec = z.infer<typeof COMMANDS>[number];

/** Where the user's code is. It comes from this process's flags and config, and never from a job. */
export interface Extensions {
  readonly plugin?: string[];
  readonly commands?: CommandSpec[];
}

/** Windows lacks the named pipes for it, so there even a persistent command is started for each call. */
export function staysRunning({ persistent = false }: CommandSpec): boolean {
  return persistent && process.platform !== 'win32';
}

/** The commands of a config, with directories that start at its folder. */
export function locatedBy(config: string, commands: readonly CommandSpec[]): CommandSpec[] {
  return commands.map(({ directory = '.', ...command }) => ({
    ...command,
    directory: isAbsolute(directory) ? directory : join(dirname(config), directory),
  }));
}

/** Replaces each JSON file among the plugins by its commands, so that only modules are left. */
export function sortedByKind({ plugin = [], commands = [] }: Extensions): Extensions {
  const isConfig = (path: string): boolean => /\.json$/i.test(path);
  const modules = plugin.filter((path) => !isConfig(path));
  const all = [...commands, ...[...new Set(plugin)].filter(isConfig).flatMap(commandsIn)];
  return { plugin: modules.length > 0 ? modules : undefined, commands: all.length > 0 ? all : undefined };
}

function commandsIn(file: string): CommandSpec[] {
  const given = { commands: (readJson(file) as { commands?: unknown } | null)?.commands };
  const { commands = [] } = parseSettings(
    { commands: COMMANDS },
    given,
    (key) => `${file}: the key "${key}"`,
  );
  if (commands.length > 0) return locatedBy(file, commands);
  throw new InputError(`--plugin ${file} adds nothing. Write it as { "commands": ${EXAMPLE} }`);
}
