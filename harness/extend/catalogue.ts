// The solvers, mechanisms and families of one command: the built-in ones, and those that the user brought.
import { FAMILIES } from '../../generators/index.js';
import { InputError } from '../../model/errors.js';
import { SOLVERS } from '../../solvers/index.js';
import { MECHANISMS } from '../../solvers/mechanisms/index.js';
import type { Mechanism } from '../../solvers/mechanisms/mechanism.js';
import type { Solver } from '../../solvers/solver.js';
import type { ExtensibleFamily } from '../options/family-parameters.js';
import { commandSolver } from './command.js';
import { commandVersion } from './command-files.js';
import { type Extensions, sortedByKind } from './command-spec.js';
import { loadPlugin } from './plugin.js';

export interface Catalogue {
  readonly solvers: readonly Solver[];
  readonly mechanisms: readonly Mechanism[];
  readonly families: readonly ExtensibleFamily[];
  readonly extensions: Extensions;
  /** The ids of the solvers and mechanisms that run the user's code. */
  readonly external: ReadonlySet<string>;
}

/** Names that a run folder has other uses for. */
const RESERVED = ['bounds', 'below-cost', 'file', ...MECHANISMS.map(({ id }) => id)];

export async function loadCatalogue(given: Extensions): Promise<Catalogue> {
  const { plugin = [], commands: declared = [] } = sortedByKind(given);
  // The processes that make the runs get these, and need not hash the files again.
  const commands = declared.map((command) => ({ ...command, version: commandVersion(command) }));
  const solvers = new Map(SOLVERS.map((solver) => [solver.id, solver]));
  const families = new Map(FAMILIES.map((family) => [family.id, family]));
  const mechanisms = new Map(MECHANISMS.map((mechanism) => [mechanism.id, mechanism]));
  const external = new Set<string>();
  const taken = (origin: string, id: string): Error =>
    new InputError(`${origin}: the id "${id}" is taken. Choose another`);
  function addSolver(origin: string, solver: Solver, replace = false): void {
    if (RESERVED.includes(solver.id) || external.has(solver.id) || (!replace && solvers.has(solver.id)))
      throw taken(origin, solver.id);
    solvers.set(solver.id, solver);
    external.add(solver.id);
  }
  for (const path of new Set(plugin)) {
    const loaded = await loadPlugin(path);
    for (const solver of loaded.solvers) addSolver(`--plugin ${path}`, solver, solver.replace);
    for (const mechanism of loaded.mechanisms) {
      const { id } = mechanism;
      if (RESERVED.includes(id) || solvers.has(id) || external.has(id)) throw taken(`--plugin ${path}`, id);
      mechanisms.set(id, mechanism);
      external.add(id);
    }
    for (const family of loaded.families) {
      if (RESERVED.includes(family.id) || families.has(family.id)) throw taken(`--plugin ${path}`, family.id);
      families.set(family.id, family);
    }
  }
  for (const command of commands) addSolver('"commands"', commandSolver(command), command.replace);
  return {
    solvers: [...solvers.values()],
    mechanisms: [...mechanisms.values()],
    families: [...families.values()],
    extensions: { plugin, commands },
    external,
  };
}
