// The files that a command needs: those that its words name, and the modules that these import. They give its version.
import { constants, readFileSync, realpathSync, statSync } from 'node:fs';
import { basename, delimiter, dirname, isAbsolute, join, relative, resolve, sep } from 'node:path';
import { explained, fileDigest, isFile } from '../../formats/io/files.js';
import type { CommandSpec } from './command-spec.js';
import { sourcesOf } from './plugin.js';

/** A larger file is no script, and would be copied into every run folder. */
const MAX_MEGABYTES = 100;

export interface CommandFiles {
  /** Absolute paths. */
  readonly files: readonly string[];
  /** The compiled programs outside its directory, which are not among the files. */
  readonly programs: readonly string[];
  /** The command, in which every path of one of these files starts at its directory. */
  readonly command: string[];
}

export function commandFiles(
  words: readonly string[],
  directory: string,
  warn: (message: string) => void,
): CommandFiles {
  const files: string[] = [];
  const programs: string[] = [];
  const command = words.map((word, w) => {
    const flag = /^-[^=]*=/.exec(word)?.[0] ?? '';
    const name = word.slice(flag.length);
    const file = resolve(directory, name);
    if (words[w - 1] === '-m') files.push(...pythonModules(directory, [word]).flatMap(withImports));
    // A program without a path is looked up in PATH.
    if (!isFile(file) || (w === 0 && word === basename(word))) return word;
    if (statSync(file).size > MAX_MEGABYTES * 1e6) {
      if (w > 0) warn(`${file} has more than ${MAX_MEGABYTES} MB, so the run folder keeps no copy of it`);
      return word;
    }
    if (isInstalledProgram(name, directory)) {
      programs.push(file);
      return word;
    }
    files.push(...withImports(file));
    return isAbsolute(name) ? `${flag}./${relative(directory, file).replaceAll(sep, '/')}` : word;
  });
  return { files, programs, command };
}

/** By default, the command's text and a hash of its files and programs, apart from those in the PATH. */
export function commandVersion({ id, command, directory = '.', version }: CommandSpec): string {
  if (version !== undefined) return version;
  try {
    const { files, programs } = commandFiles(command, resolve(directory), () => undefined);
    const path = [dirname(process.execPath), ...(process.env.PATH ?? '').split(delimiter)];
    const isOwn = (file: string): boolean =>
      [file, realpathSync(file)].every((spelling) => !path.includes(dirname(spelling)));
    const hashed = new Set([...files, ...programs.filter(isOwn)]);
    return [...command, ...(hashed.size > 0 ? [fileDigest(...hashed)] : [])].join(' ');
  } catch (error) {
    throw explained(error, `cannot read the files of the command ${id}`);
  }
}

/** A released run folder has only the text of a command for its version. */
export function textOfVersion(version: string): string {
  return version.replace(/ h[\da-f]{12}$/, '');
}

/** An interpreter belongs to the machine, and would not work as a copy. */
function isInstalledProgram(name: string, directory: string): boolean {
  const file = realpathSync(resolve(directory, name));
  const isOwn = !isAbsolute(name) && file.startsWith(realpathSync(directory) + sep);
  const isExecutable = (statSync(file).mode & constants.S_IXUSR) !== 0 || file.endsWith('.exe');
  return !isOwn && isExecutable && readFileSync(file).includes(0);
}

function withImports(script: string): string[] {
  if (/\.[cm]?[jt]s$/.test(script)) return [...sourcesOf(script)];
  const files = new Set([script]);
  for (const file of script.endsWith('.py') ? files : []) {
    const statements = /^[ \t]*(?:from +(\.*)([\w.]*) +)?import +(\([^)]*|[\w., *]+)/gm;
    for (const [, dots, parent, list] of readFileSync(file, 'utf8').matchAll(statements)) {
      const root = dots ? join(file, '../'.repeat(dots.length)) : dirname(script);
      const names = (list.match(/[\w.]+|\*/g) ?? []).map((name) => (parent ? `${parent}.${name}` : name));
      for (const found of pythonModules(root, names)) files.add(found);
    }
  }
  return [...files];
}

/** The files below this folder that Python loads for modules with these dotted names. */
function pythonModules(root: string, names: readonly string[]): string[] {
  return names
    .flatMap((name) => name.split('.').map((_, p, parts) => join(root, ...parts.slice(0, p + 1))))
    .flatMap((stem) => [`${stem}.py`, join(stem, '__init__.py'), join(stem, '__main__.py')])
    .filter(isFile);
}
