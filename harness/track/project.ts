// What is tracked. The config and its data files are those of the working directory, so that every commit gets the same
// experiment. Only the code is taken from the commits: plugins and commands, and in pricebench's own repository all of it.
import { basename, dirname, isAbsolute, join, relative, resolve, sep } from 'node:path';
import { contentDigest, fileDigest, isFile, readJson } from '../../formats/io/files.js';
import { InputError } from '../../model/errors.js';
import { SOLVERS } from '../../solvers/index.js';
import { type Given, pathsOf, readConfig, resolveConfig, withPaths } from '../experiment/config.js';
import { commandVersion } from '../extend/command-files.js';
import type { CommandSpec } from '../extend/command-spec.js';
import { sourcesOf } from '../extend/plugin.js';
import { describeMachine, thisMachine } from '../machine.js';
import { withoutLinks } from '../outputs.js';
import { VERSION } from '../version.js';

/** With this command, pricebench installs its dependencies and compiles itself. */
const OWN_BUILD = 'npm ci';

export class Project {
  /** Whether the repository is pricebench's own, whose commits run the experiment themselves. */
  readonly isPricebench: boolean;
  readonly build?: string | readonly string[];
  /** With absolute paths. */
  private readonly given: Given;

  constructor(
    file: string,
    private readonly root: string,
  ) {
    const { build, out: _, ...given } = readConfig(file);
    const unfit = (['queue', 'shard', 'retry'] as const).find((key) => given[key]);
    if (unfit)
      throw new InputError(`${file}: the key "${unfit}" does not apply to "pricebench track". Remove it`);
    // This reveals a faulty config before anything is built.
    resolveConfig({ ...given, plugin: undefined });
    const manifest = join(root, 'package.json');
    this.isPricebench =
      isFile(manifest) && (readJson(manifest) as { name?: unknown } | null)?.name === 'pricebench';
    this.build = build ?? (this.isPricebench ? OWN_BUILD : undefined);
    this.given = {
      ...withPaths(given, realPlace),
      commands: given.commands?.map((command) => ({
        ...command,
        directory: withoutLinks(resolve(command.directory ?? '.')),
      })),
    };
    const { plugin = [], commands = [] } = this.given;
    if (!this.isPricebench && !plugin.some(this.holds) && !commands.some(this.isTracked))
      throw new InputError(
        `${file} names no plugin and no command inside ${root}, so all commits would give the same results. Name yours under the key "plugin" or "commands"`,
      );
  }

  /** The settings, with the code of this worktree. */
  givenAt(worktree: string): Given {
    const moved = (path: string): string =>
      this.holds(path) ? join(worktree, relative(this.root, path)) : path;
    const { plugin, commands } = this.given;
    const movedWord = (word: string, directory: string): string => {
      const { flag, name, path } = splitWord(word, directory);
      if (
        this.holds(path)
          ? resolve(moved(directory), name) === moved(path)
          : isAbsolute(name) || !isFile(path) || !this.holds(directory)
      )
        return word;
      // A relative path keeps the name of the temporary folder out of the command's version.
      return this.holds(path) ? `${flag}.${sep}${relative(moved(directory), moved(path))}` : flag + path;
    };
    return {
      ...this.given,
      plugin: plugin?.map(moved),
      commands: commands?.map(({ directory = '.', command, ...rest }) => ({
        ...rest,
        directory: moved(directory),
        command: command.map((word) => movedWord(word, directory)),
      })),
    };
  }

  /** A hash of all that the results depend on apart from the commit: the machine, the config, and the files outside it. */
  digest(): string {
    const { plugin = [], commands = [] } = this.given;
    const named = withPaths(this.given, (path) => (this.holds(path) ? relative(this.root, path) : path));
    const facts = [
      describeMachine(thisMachine()),
      this.isPricebench || [VERSION, SOLVERS.map(({ id, version }) => [id, version])],
      { ...named, build: this.build, commands: undefined },
      commands.map((own) => [
        { ...own, directory: relative(this.root, own.directory ?? '.') },
        this.isTracked(own) || commandVersion(own),
      ]),
      pathsOf(this.given).map((path) =>
        plugin.includes(path) ? this.holds(path) || fileDigest(...sourcesOf(path)) : fileDigest(path),
      ),
    ];
    return contentDigest(Buffer.from(JSON.stringify(facts)));
  }

  private readonly holds = (path: string): boolean => {
    const inside = relative(this.root, path);
    return inside.split(sep)[0] !== '..' && !isAbsolute(inside);
  };

  private readonly isTracked = ({ directory = '.', command }: CommandSpec): boolean =>
    this.holds(directory) || command.some((word) => this.holds(splitWord(word, directory).path));
}

/** Reads a word of a command as a path, which may follow a flag, as in `--script=mine.py`. */
function splitWord(word: string, directory: string): { flag: string; name: string; path: string } {
  const flag = /^-[^=]*=/.exec(word)?.[0] ?? '';
  const name = word.slice(flag.length);
  return { flag, name, path: isAbsolute(name) ? realPlace(name) : resolve(directory, name) };
}

/** An absolute path with no links among its folders. The file itself may be a link, which differs between commits. */
function realPlace(path: string): string {
  return join(withoutLinks(resolve(dirname(path))), basename(path));
}
