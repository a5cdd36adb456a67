// The copies under inputs/, as the manifest lists them.
import { existsSync } from 'node:fs';
import { fileDigest, writeText } from '../../formats/io/files.js';
import type { Kept, Manifest } from '../../formats/run/manifest.js';
import { pathInside } from './inside.js';

/** What the manifest says of the copies, and their contents by their paths in the folder. */
export interface Copies {
  readonly kept: Kept;
  readonly contents: ReadonlyMap<string, Buffer>;
}

/** A copy's path holds a hash of its content, so only a damaged copy is ever replaced. */
export function saveCopies(
  folder: string,
  { kept, contents }: Copies,
  warn: (message: string) => void,
): void {
  for (const [name, content] of contents) {
    const path = pathInside(folder, name);
    if (existsSync(path)) {
      if (fileDigest(path) === kept.digests[name]) continue;
      warn(`${path} had been changed, and is copied from its original again`);
    }
    writeText(path, content);
  }
}

/** The copies that are missing, or are not what the experiment kept. */
export function damagedCopies(folder: string, { kept }: Manifest): string[] {
  return Object.entries(kept?.digests ?? {}).flatMap(([name, digest]) => {
    const path = pathInside(folder, name);
    return existsSync(path) && fileDigest(path) === digest ? [] : name;
  });
}

/** Names the plugins and commands whose files differ between two manifests. Their stated versions may hide that. */
export function changedCode(before: Manifest, after: Manifest): string[] {
  const placesOf = ({ kept, config }: Manifest): Map<string, string> =>
    new Map([
      ...Object.entries(kept?.paths ?? {})
        .filter(([path]) => [config.plugin].flat().includes(path))
        .map(([path, copy]) => [`the plugin ${path}`, copy] as const),
      ...Object.entries(kept?.commands ?? {}).map(
        ([id, { directory }]) => [`the command ${id}`, directory] as const,
      ),
    ]);
  const earlier = placesOf(before);
  return [...placesOf(after)].flatMap(([name, place]) =>
    (earlier.get(name) ?? place) === place ? [] : name,
  );
}
