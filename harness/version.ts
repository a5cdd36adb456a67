import { readFileSync } from 'node:fs';
import { createRequire } from 'node:module';
import { dirname, join } from 'node:path';

const manifest = createRequire(import.meta.url).resolve('pricebench/package.json');

export const PACKAGE_ROOT = dirname(manifest);
/** The compiled code. A module cannot find it from its own path, which changes when it is bundled. */
export const BUILD_ROOT = join(PACKAGE_ROOT, 'dist');
export const VERSION: string = JSON.parse(readFileSync(manifest, 'utf8')).version;
