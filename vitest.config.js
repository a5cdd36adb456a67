import { existsSync, readdirSync, readFileSync } from 'node:fs';
import { availableParallelism } from 'node:os';
import { posix } from 'node:path';
import { defineConfig } from 'vitest/config';

const LONG = 'tests/**/*.long.test.ts';

/** These quick tests run again among the long ones, on all of their random input. */
const WITH_VOLUME = readdirSync(new URL('tests', import.meta.url), { recursive: true })
  .map((name) => `tests/${name.replaceAll('\\', '/')}`)
  .filter((file) => file.endsWith('.test.ts'))
  .filter((file) => readFileSync(new URL(file, import.meta.url), 'utf8').includes('support/volume.js'));

/**
 * Tests get a module from the build, which runs faster than Vite's translation of its source. A test that mocks a
 * module asks for the sources by the ending `.ts`. Vite keeps `index.ts`, whose bundle has its own copy of each module.
 */
function fromBuild() {
  let root;
  return {
    name: 'from-build',
    enforce: 'pre',
    configResolved: (config) => {
      root = config.root;
    },
    resolveId(name, importer = '') {
      const from = posix.relative(root, importer);
      if (!/^\..*\.js$/.test(name) || !/^(tests\/|index\.ts$)/.test(from)) return undefined;
      const file = posix.join(posix.dirname(from), name);
      const built = posix.join(root, 'dist', file);
      return file !== 'index.js' && existsSync(built) ? built : undefined;
    },
  };
}

export default defineConfig({
  plugins: [fromBuild()],
  test: {
    globalSetup: 'tests/support/compile.ts',
    testTimeout: 120_000,
    hookTimeout: 120_000,
    restoreMocks: true,
    unstubEnvs: true,
    // Node takes a tenth of a second to read extra certificates when it starts, and no test needs them.
    env: { NODE_EXTRA_CA_CERTS: '' },
    // Node loads the build as it is, which spares Vite from transforming it.
    server: { deps: { external: [/\/dist\/.*\.js$/] } },
    maxWorkers: Math.max(2, availableParallelism() - 1),
    projects: [
      // A worker loads and warms up the modules once for all its files, so a test must undo what it changes in them.
      {
        extends: true,
        test: { name: 'quick', include: ['tests/**/*.test.ts'], exclude: [LONG], isolate: false },
      },
      {
        extends: true,
        test: {
          name: 'long',
          include: [LONG, ...WITH_VOLUME],
          provide: { isLong: true },
          testTimeout: 300_000,
        },
      },
    ],
  },
});
