import { existsSync, readdirSync, readFileSync } from 'node:fs';
import { delimiter, join } from 'node:path';

/** The path of a program, from a setting or from PATH. Without it tests skip, but CI must have it. */
export function findProgram(setting, ...names) {
  const wanted = process.env[setting] ? [process.env[setting]] : names;
  const folders = ['', ...(process.env.PATH ?? '').split(delimiter)];
  const found = wanted.flatMap((name) => folders.map((folder) => join(folder, name))).find(existsSync);
  if (found) return found;
  const message = `${wanted[0]} was not found: install it, or set ${setting} to its path`;
  if (process.env.CI) throw new Error(message);
  console.warn(`Skipping tests, as ${message}`);
  return undefined;
}

/** The living processes whose command line holds this text. */
export function processesWith(text) {
  return readdirSync('/proc').filter((pid) => {
    try {
      return readFileSync(`/proc/${pid}/cmdline`, 'utf8').includes(text);
    } catch {
      return false;
    }
  });
}
