// Node takes about a millisecond to load a module, and a command and each of its threads need hundreds of them. So the
// files at which a program starts are bundled, in place of those that tsc has written. They share their chunks, which
// leaves one copy of each module in a thread, even if a plugin imports the library.
import { isAbsolute } from 'node:path';
import { build } from 'rolldown';

const ENTRIES = ['index', 'harness/cli/main', 'harness/run/worker'];

await build({
  input: Object.fromEntries(ENTRIES.map((name) => [name, `./${name}.ts`])),
  platform: 'node',
  external: (name) => !name.startsWith('.') && !isAbsolute(name),
  output: { dir: 'dist', chunkFileNames: 'chunks/[name].js' },
});
