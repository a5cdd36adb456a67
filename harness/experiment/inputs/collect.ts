// Gathers what a run folder keeps under inputs/: every file that the config names, and the code that these import.
// Each goes into a folder that is named by a hash of its content. Names therefore never clash, whether an
// experiment is extended or merged, and relative imports still resolve.
import { existsSync, realpathSync } from 'node:fs';
import { basename, dirname, relative, resolve, sep } from 'node:path';
import { instanceJson } from '../../../formats/instance/write.js';
import {
  contentDigest,
  explained,
  isFile,
  isStandardStream,
  readBytes,
  writeText,
} from '../../../formats/io/files.js';
import type { Kept } from '../../../formats/run/manifest.js';
import { commandFiles } from '../../extend/command-files.js';
import { sourcesOf } from '../../extend/plugin.js';
import { pathInside } from '../../store/inside.js';
import type { Copies } from '../../store/kept.js';
import { generatedPath, INPUTS } from '../../store/names.js';
import type { Store } from '../../store/store.js';
import { pathsOf } from '../config.js';
import type { Plan } from '../plan.js';
import type { InstanceSource } from '../sources.js';

export function collectInputs(
  { config, catalogue, files, locate }: Plan,
  warn: (message: string) => void,
): Copies {
  const contents = new Map<string, Buffer>();
  /** Keeps files in their places relative to each other and to `anchor`, and returns the path of the anchor's copy. */
  function keep(anchor: string, paths: readonly string[], read = readBytes): string {
    const root = commonFolder([paths.includes(anchor) ? dirname(anchor) : anchor, ...paths.map(dirname)]);
    const nameOf = (path: string): string => relative(root, path).replaceAll(sep, '/');
    const group = [...new Set(paths)].map((path) => [nameOf(path), read(path)] as const);
    const hash = contentDigest(...group.flatMap(([name, content]) => [Buffer.from(name), content]));
    for (const [name, content] of group) contents.set(`${INPUTS}/${hash}/${name}`, content);
    return [INPUTS, hash, nameOf(anchor)].filter(Boolean).join('/');
  }

  const paths = new Map<string, string>();
  for (const given of pathsOf(config)) {
    const path = resolve(locate(given));
    const source = files.find(({ file }) => file === given);
    if (config.plugin?.includes(given)) {
      const entry = realpathSync(path);
      paths.set(given, keep(entry, [...sourcesOf(entry)]));
    } else if (isFile(path) && !isStandardStream(path)) {
      paths.set(given, keep(path, [path]));
    } else if (source && !config.matrix && !config.network) {
      // A pipe can be read only once, so what was read from it is kept.
      const json = Buffer.from([...instanceJson(source.bare())].join(''));
      const name = resolve(`${basename(path)}.json`);
      paths.set(
        given,
        keep(name, [name], () => json),
      );
    } else
      warn(`${given} is not a plain file, so the run folder keeps no copy of it. Save it as a file first`);
  }

  const commands: Kept['commands'] = {};
  for (const { id, command: words, directory = '.' } of catalogue.extensions.commands ?? []) {
    try {
      const { files: own, command } = commandFiles(words, resolve(directory), warn);
      commands[id] = { command, directory: keep(resolve(directory), own) };
    } catch (error) {
      throw explained(error, `cannot copy the files of the command ${id}`);
    }
  }
  const digests = Object.fromEntries(Array.from(contents, ([name, bytes]) => [name, contentDigest(bytes)]));
  return { kept: { paths: Object.fromEntries(paths), commands, digests }, contents };
}

function commonFolder(folders: readonly string[]): string {
  const holds = (root: string, folder: string): boolean => relative(root, folder).split(sep)[0] !== '..';
  let [root] = folders;
  while (!folders.every((folder) => holds(root, folder))) root = dirname(root);
  return root;
}

/** An instance of a plugin's family is kept too, so that it can be audited without running the plugin. */
export function keepGenerated(source: InstanceSource, { folder, index }: Store): void {
  if (!source.isFromPlugin) return;
  const path = pathInside(folder, generatedPath(source));
  if (!index.instances.has(source.name) || !existsSync(path)) writeText(path, instanceJson(source.bare()));
}
