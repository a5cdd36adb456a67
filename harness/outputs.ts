// Makes sure that writing an output file loses nothing.
import { type BigIntStats, realpathSync, statSync } from 'node:fs';
import { basename, dirname, join, resolve } from 'node:path';
import { isStandardStream } from '../formats/io/files.js';
import { InputError } from '../model/errors.js';
import { flagOf } from './options/flag-name.js';

/**
 * Refuses an output file that is a folder, or that is one of the inputs or another output under any name.
 * @param label how a message names the setting with this key
 */
export function checkOutputs(
  outputs: Readonly<Record<string, string | undefined>>,
  inputs: readonly (string | undefined)[] = [],
  label: (key: string) => string = flagOf,
): void {
  const taken = new Set<string>();
  for (const [key, path] of Object.entries(outputs)) {
    if (path === undefined) continue;
    const target = identify(path);
    const fault = (problem: string): Error => new InputError(`${label(key)} ${path} ${problem}`);
    if (target?.isDirectory()) throw fault('is a folder. Give a file name');
    if (
      target?.isFile() &&
      inputs.map(identify).some((input) => input?.ino === target.ino && input.dev === target.dev)
    )
      throw fault('would overwrite an input. Choose another name');
    // Writing to a stream replaces nothing, so two streams may lead to one terminal.
    const isStream = isStandardStream(path) || (target && !target.isFile());
    const place = isStream ? resolve(path) : withoutLinks(resolve(path));
    if (taken.has(place)) throw fault('is already another output. Choose another name');
    taken.add(place);
  }
}

/** With bigints, because the file ids of Windows do not fit into a number. */
function identify(path: string | undefined): BigIntStats | undefined {
  try {
    return path === undefined ? undefined : statSync(path, { bigint: true });
  } catch {
    return undefined;
  }
}

/** Follows the symbolic links in the part of an absolute path that exists. */
export function withoutLinks(path: string): string {
  try {
    return realpathSync(path);
  } catch {
    return dirname(path) === path ? path : join(withoutLinks(dirname(path)), basename(path));
  }
}
