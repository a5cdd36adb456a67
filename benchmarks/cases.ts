// The instances of a benchmark: generated ones, or a user's files.
import { readdirSync, statSync } from 'node:fs';
import { basename, join } from 'node:path';
import { readInstance } from '../formats/instance/read.js';
import type { ReadOptions } from '../formats/io/options.js';
import { type GenerateOptions, generate } from '../harness/api/generate.js';
import type { Instance } from '../model/instance.js';

export interface BenchmarkCase {
  readonly name: string;
  /** Cases of one group are averaged together. */
  readonly group: string;
  readonly instance: Instance;
}

export function generatedCases(
  shapes: readonly (readonly [string, GenerateOptions])[],
  seeds: number,
): BenchmarkCase[] {
  return shapes.flatMap(([family, options]) =>
    Array.from({ length: seeds }, (_, s) => ({
      name: [family, ...Object.values(options), s + 1].join('-'),
      group: family,
      instance: generate(family, { ...options, seed: s + 1 }),
    })),
  );
}

/** A file's group is its name up to the first `-`, `_` or `.`. */
export async function fileCases(paths: readonly string[], options: ReadOptions): Promise<BenchmarkCase[]> {
  const files = paths.flatMap((path) =>
    statSync(path, { throwIfNoEntry: false })?.isDirectory()
      ? readdirSync(path)
          .filter((name) => /\.(csv|tsv|txt|json|xlsx)$/i.test(name))
          .sort()
          .map((name) => join(path, name))
      : [path],
  );
  const cases: BenchmarkCase[] = [];
  for (const file of files.filter((file) => basename(file) !== basename(options.stations ?? ''))) {
    const name = basename(file);
    cases.push({ name, group: name.split(/[-_.]/)[0], instance: await readInstance(file, options) });
  }
  return cases;
}
