import { availableParallelism } from 'node:os';
import { defineConfig } from 'vitest/config';

const LONG = 'tests/**/*.long.test.ts';

export default defineConfig({
  test: {
    testTimeout: 120_000,
    hookTimeout: 120_000,
    restoreMocks: true,
    unstubEnvs: true,
    // Node loads the build as it is, which spares Vite from transforming it.
    server: { deps: { external: [/\/dist\/.*\.js$/] } },
    maxWorkers: Math.max(2, availableParallelism() - 1),
    projects: [
      // A worker loads and warms up the modules once for all its files, so a test must undo what it changes in them.
      {
        extends: true,
        test: { name: 'quick', include: ['tests/**/*.test.ts'], exclude: [LONG], isolate: false },
      },
      { extends: true, test: { name: 'long', include: [LONG], testTimeout: 300_000 } },
    ],
  },
});
