// The config of a run folder, and the copies of the files that it names. The originals are never opened.
import { join } from 'node:path';
import { quote } from '../../../formats/io/messages.js';
import type { Manifest } from '../../../formats/run/manifest.js';
import { InputError } from '../../../model/errors.js';
import { pathInside } from '../../store/inside.js';
import { MANIFEST } from '../../store/run-folder.js';
import { type Config, resolveConfig } from '../config.js';

export interface StoredConfig {
  /** With the paths as they were given, and without the settings of the machine that it ran on. */
  readonly config: Config;
  isKept(path: string): boolean;
  /** Where the copy of this file is. */
  locate(path: string): string;
}

export function storedConfig(folder: string, { config, kept }: Manifest): StoredConfig {
  const label = (key: string): string => `${join(folder, MANIFEST)}: the key "${key}"`;
  const copies = new Map(Object.entries(kept?.paths ?? {}));
  return {
    config: resolveConfig(
      { sweep: false, ...config, out: undefined, queue: undefined, jobs: undefined },
      undefined,
      label,
    ),
    isKept: (path) => copies.has(path),
    locate(path) {
      const copy = copies.get(path);
      if (copy === undefined) throw notKept(folder, quote(path));
      return pathInside(folder, copy);
    },
  };
}

export function notKept(folder: string, what: string): InputError {
  return new InputError(
    `${folder} keeps no copy of ${what}. To add one, run its experiment again with --out ${folder}, where the originals are`,
  );
}
