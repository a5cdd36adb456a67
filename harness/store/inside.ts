// A run folder may come from anyone, so no path that it names may lead out of it.
import { lstatSync, type Stats } from 'node:fs';
import { join, sep } from 'node:path';
import { codeOf, explained } from '../../formats/io/files.js';
import { quote } from '../../formats/io/messages.js';
import { InputError } from '../../model/errors.js';

/**
 * The path of a file that need not exist. It is refused if it climbs, or passes through a link, a pipe or a device.
 * @param name relative to the folder, with `/` between its parts
 */
export function pathInside(folder: string, name: string): string {
  const parts = name.split('/');
  if (parts.some((part) => ['', '.', '..'].includes(part) || part.includes(sep) || part.includes('\0')))
    throw new InputError(
      `${folder} names the path ${quote(name)}, which does not lie inside it. Restore what the experiment wrote`,
    );
  let path = folder;
  for (const part of parts) {
    path = join(path, part);
    const stats = statsOf(path);
    if (stats && !stats.isFile() && !stats.isDirectory())
      throw new InputError(
        `${path} is a link or a device, which may lead out of the run folder. Put a plain copy in its place`,
      );
  }
  return path;
}

function statsOf(path: string): Stats | undefined {
  try {
    return lstatSync(path, { throwIfNoEntry: false });
  } catch (error) {
    if (codeOf(error) === 'ENOTDIR') return undefined;
    throw explained(error, `cannot read ${path}`);
  }
}
