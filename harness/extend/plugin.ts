// Loads a user's module of solvers, mechanisms and families, in TypeScript or JavaScript.
import { Console } from 'node:console';
import { dirname, resolve } from 'node:path';
import { z } from 'zod';
import { fileDigest, isFile, readBytes } from '../../formats/io/files.js';
import { InputError, messageOf } from '../../model/errors.js';
import { MODELS } from '../../model/problem.js';
import type { Mechanism } from '../../solvers/mechanisms/mechanism.js';
import type { ExtensibleFamily } from '../options/family-parameters.js';
import { BUILD_ROOT } from '../version.js';
import { type AdaptedSolver, adaptFamily, adaptMechanism, adaptSolver } from './adapters.js';
import { ALGORITHM_PARAMETERS, FAMILY_PARAMETERS } from './declared-parameters.js';
import { ID } from './external.js';
import { withinImportLimit } from './import-limit.js';
import type { FamilyDefinition, MechanismDefinition, PlainValues, SolverDefinition } from './plugin-types.js';

const callable = z.custom((value) => typeof value === 'function', 'a function');
const flag = z.boolean('true or false').optional();
const COMMON = {
  id: ID,
  summary: z.string('some text').optional(),
  version: z.string('some text').optional(),
};
const EXPORTS = z.object({
  solvers: z
    .array(
      z.object(
        {
          ...COMMON,
          randomized: flag,
          usesEpsilon: flag,
          parameters: ALGORITHM_PARAMETERS,
          replace: flag,
          models: z.array(z.enum(MODELS, `one of ${MODELS.join(', ')}`), 'a list').optional(),
          skip: callable.optional(),
          guarantee: callable.optional(),
          load: callable.optional(),
          solve: callable,
        },
        'an object with an id and a solve function',
      ),
      'a list',
    )
    .optional(),
  mechanisms: z
    .array(
      z.object(
        {
          ...COMMON,
          usesEpsilon: flag,
          parameters: ALGORITHM_PARAMETERS,
          sees: z.enum(['customer', 'purchase', 'earnings'], 'one of customer, purchase, earnings'),
          open: callable,
        },
        'an object with an id, sees and an open function',
      ),
      'a list',
    )
    .optional(),
  families: z
    .array(
      z.object(
        { ...COMMON, parameters: FAMILY_PARAMETERS, generate: callable },
        'an object with an id and a generate function',
      ),
      'a list',
    )
    .optional(),
});

export interface Plugin {
  readonly solvers: readonly AdaptedSolver[];
  readonly mechanisms: readonly Mechanism[];
  readonly families: readonly ExtensibleFamily[];
}

interface Definitions {
  readonly solvers?: readonly SolverDefinition<PlainValues>[];
  readonly mechanisms?: readonly MechanismDefinition<PlainValues>[];
  readonly families?: readonly FamilyDefinition<PlainValues>[];
}

export async function loadPlugin(path: string): Promise<Plugin> {
  const version = fileDigest(...sourcesOf(path));
  const exported = await importModule(path);
  const fault = EXPORTS.safeParse(exported).error?.issues[0];
  if (fault) throw new InputError(`--plugin ${path}: ${fault.path.join('.')} must be ${fault.message}`);
  const { solvers = [], mechanisms = [], families = [] } = exported as Definitions;
  if (solvers.length + mechanisms.length + families.length === 0)
    throw new InputError(
      `--plugin ${path} adds nothing. Export a list named solvers, mechanisms or families, as examples/plugin.ts does`,
    );
  return {
    solvers: solvers.map((solver) => adaptSolver(solver, version)),
    mechanisms: mechanisms.map((mechanism) => adaptMechanism(mechanism, version)),
    families: families.map((family) => adaptFamily(family, version)),
  };
}

/** The plugin's file, and those that it imports by a relative path. */
export function sourcesOf(path: string): Set<string> {
  const files = new Set([path]);
  for (const file of files) {
    for (const [, name] of readBytes(file)
      .toString()
      .matchAll(/(?:from|import|require)\s*\(?\s*['"](\.\.?\/[^'"\0]+)['"]/g)) {
      const spellings = [
        name,
        name.replace(/js$/, 'ts'),
        ...['.ts', '.js', '/index.ts', '/index.js'].map((ending) => name + ending),
      ];
      const found = spellings.map((spelling) => resolve(dirname(file), spelling)).find(isFile);
      if (found) files.add(found);
    }
  }
  return files;
}

async function importModule(path: string): Promise<unknown> {
  // Standard output is for results, and only users' code logs.
  globalThis.console = new Console(process.stderr);
  const { createJiti } = await import('jiti');
  // The alias lets a plugin import the library from any folder.
  const jiti = createJiti(import.meta.url, {
    fsCache: false,
    alias: { pricebench: resolve(BUILD_ROOT, 'index.js') },
  });
  return withinImportLimit(path, async () => {
    try {
      return await jiti.import(resolve(path));
    } catch (error) {
      throw new InputError(
        `--plugin ${path} cannot be loaded: ${messageOf(error).split('\nRequire stack')[0].trim()}. Mend the file`,
      );
    }
  });
}
