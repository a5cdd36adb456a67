import { readFileSync } from 'node:fs';
import { createRequire } from 'node:module';
import { dirname } from 'node:path';

const manifest = createRequire(import.meta.url).resolve('pricebench/package.json');

export const PACKAGE_ROOT = dirname(manifest);
export const VERSION: string = JSON.parse(readFileSync(manifest, 'utf8')).version;
