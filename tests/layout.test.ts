// The order of the folders stands here alone, and is checked against the imports of every source file.
import { readdirSync, readFileSync } from 'node:fs';
import { posix } from 'node:path';
import { describe, expect, it } from 'vitest';

/**
 * A file may import from its own place and from those that stand before it. A place is a folder without its listed
 * subfolders, or a single file. `only` narrows what a folder may take from the other top-level folders, and a `pure`
 * one imports no module of Node, so it touches no file, process or terminal.
 */
const LAYOUT = [
  { folder: 'kernels', only: [], pure: true },
  { folder: 'model', only: [], pure: true },
  { folder: 'checker', only: ['model'], pure: true, packages: false },
  { folder: 'generators', only: ['model'], pure: true },
  {
    folder: 'formats',
    only: ['model'],
    order: `io table prices/list-table.ts prices/amounts.ts instance/common instance/trips instance/json
      instance/left-out instance/bundles instance prices run`,
  },
  {
    folder: 'solvers',
    only: ['model'],
    pure: true,
    order: `. reductions bounds approximation relaxation milp certificate exact search portfolio
      regularized tie-breaking mechanisms policy.ts index.ts`,
  },
  { folder: 'reports', only: ['model', 'formats'], order: '. tables analysis figures documents render' },
  {
    folder: 'harness',
    order: `options . extend simulation claims hunt run queue store api experiment compare track reproduce cli/terminal cli`,
  },
  { folder: 'index.ts' },
  { folder: 'benchmarks' },
];

const PLACES = LAYOUT.flatMap(({ folder, order = '.' }) =>
  order.split(/\s+/).map((place) => posix.join(folder, place)),
);

const placeOf = (file) =>
  PLACES.filter((place) => `${file}/`.startsWith(`${place}/`)).sort((a, b) => b.length - a.length)[0];

function importsOf(text) {
  const pattern = /^(?:import|export)\b[^;']*?\bfrom '([^']+)'|^import '([^']+)'|\bimport\(\s*'([^']+)'/gm;
  return Array.from(text.matchAll(pattern), (match) => match[1] ?? match[2] ?? match[3]);
}

/** The imports of this file that the layout forbids. */
function wrongImports(file, text) {
  const [top] = file.split('/');
  const { only, pure, packages = true } = LAYOUT.find(({ folder }) => folder === top);
  return importsOf(text).filter((name) => {
    if (!name.startsWith('.')) return !packages || (pure && name.startsWith('node:'));
    const target = posix.join(posix.dirname(file), name).replace(/\.js$/, '.ts');
    const [targetTop] = target.split('/');
    if (!placeOf(target) || (only && targetTop !== top && !only.includes(targetTop))) return true;
    return PLACES.indexOf(placeOf(target)) > PLACES.indexOf(placeOf(file));
  });
}

const FILES = LAYOUT.flatMap(({ folder }) =>
  folder.endsWith('.ts')
    ? folder
    : readdirSync(folder, { recursive: true })
        .map((name) => `${folder}/${name.replaceAll('\\', '/')}`)
        .filter((name) => /\.c?ts$/.test(name)),
);

describe('the layout', () => {
  it('has a place for every source file, and a file in every place', () => {
    expect([...new Set(FILES.map(placeOf))].sort()).toEqual(PLACES.toSorted());
  });

  it('is kept by every import', () => {
    const sources = FILES.map((file) => [file, readFileSync(file, 'utf8')]);
    expect(sources.flatMap(([, text]) => importsOf(text)).length).toBeGreaterThan(FILES.length);
    expect(
      sources.flatMap(([file, text]) => wrongImports(file, text).map((name) => `${file} imports ${name}`)),
    ).toEqual([]);
  });

  it.each([
    ['model/audit.ts', "import { x } from '../solvers/solver.js';"],
    ['model/audit.ts', "import { readFileSync } from 'node:fs';"],
    ['checker/check.ts', "import type { X } from '../solvers/solver.js';"],
    ['checker/check.ts', "import { z } from 'zod';"],
    ['solvers/solver.ts', "import {\n  x,\n  y,\n} from './bounds/index.js';"],
    ['solvers/bounds/triangles/dual.ts', "export { x } from '../../exact/tree.js';"],
    ['solvers/exact/tree.ts', "import '../index.js';"],
    ['solvers/exact/tree.ts', "import { x } from '../../formats/io/files.js';"],
    ['formats/instance/trips/matrix.ts', "import { x } from '../read.js';"],
    ['reports/render/page.ts', "const x = await import('../../solvers/index.js');"],
    ['harness/cli/terminal/flags.ts', "import { x } from '../solve.js';"],
    ['harness/call.ts', "import { x } from '../tests/support/cli.js';"],
  ])('rejects in %s: %s', (file, line) => {
    expect(wrongImports(file, `${readFileSync(file, 'utf8')}\n${line}\n`)).toHaveLength(1);
  });
});
