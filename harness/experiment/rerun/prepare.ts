// Plans a run folder's experiment again, from the copies that it keeps.
import { chmodSync, existsSync, mkdirSync } from 'node:fs';
import { join } from 'node:path';
import { explained, readBytes, writeText } from '../../../formats/io/files.js';
import type { Manifest } from '../../../formats/run/manifest.js';
import { InputError } from '../../../model/errors.js';
import type { CommandSpec } from '../../extend/command-spec.js';
import { pathInside } from '../../store/inside.js';
import { damagedCopies } from '../../store/kept.js';
import { type Config, pathsOf } from '../config.js';
import { notKept, storedConfig } from '../inputs/stored-config.js';
import { type Plan, planExperiment } from '../plan.js';

export interface Rerun {
  /** The plugins and commands that will be run, in words. */
  readonly code: readonly string[];
  /** The copies that are not what the experiment kept. */
  readonly changedInputs: readonly string[];
  /**
   * Loads the plugins, and so runs stored code.
   * @param scratch an empty folder for the commands to run in, as they may write files
   */
  plan(scratch: string, warn: (message: string) => void): Promise<Plan>;
}

/** Runs nothing, and throws if the folder lacks an input. */
export function prepareRerun(folder: string, manifest: Manifest, { jobs }: Partial<Config>): Rerun {
  const { config, locate } = storedConfig(folder, manifest);
  const changedInputs = damagedCopies(folder, manifest);
  const needed = [...pathsOf(config).map(locate), ...changedInputs.map((name) => pathInside(folder, name))];
  const missing = needed.find((path) => !existsSync(path));
  if (missing) throw new InputError(`${missing} is missing. Copy the whole run folder again`);
  const kept = new Map(Object.entries(manifest.kept?.commands ?? {}));
  const commands = (config.commands ?? []).map((given) => {
    const copy = kept.get(given.id);
    if (!copy) throw notKept(folder, `the files of the command ${given.id}`);
    pathInside(folder, copy.directory);
    // The default version holds the command's text, in which a path may have changed.
    return { ...given, version: new Map(Object.entries(manifest.solverVersions)).get(given.id), ...copy };
  });
  const code = [
    ...(config.plugin ?? []).map((path) => `the plugin ${locate(path)}`),
    ...commands.map(({ command }) => `the command ${JSON.stringify(command)}`),
  ];

  function inScratch(command: CommandSpec & { directory: string }, scratch: string): CommandSpec {
    const group = `${command.directory.split('/').slice(0, 2).join('/')}/`;
    for (const name of Object.keys(manifest.kept?.digests ?? {}).filter((name) => name.startsWith(group))) {
      writeText(join(scratch, name), readBytes(pathInside(folder, name)));
      // An archive may have dropped the permissions.
      chmodSync(join(scratch, name), 0o700);
    }
    const directory = join(scratch, command.directory);
    try {
      mkdirSync(directory, { recursive: true });
    } catch (error) {
      throw explained(error, `cannot make the directory of the command ${command.id}`);
    }
    return { ...command, directory };
  }
  return {
    code,
    changedInputs,
    async plan(scratch, warn) {
      const relocation = { locate, commands: commands.map((command) => inScratch(command, scratch)) };
      const plan = await planExperiment({ ...config, jobs: jobs ?? config.jobs }, warn, relocation);
      return code.length > 0 ? { ...plan, commit: manifest.commit } : plan;
    },
  };
}
