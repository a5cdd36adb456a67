// The run folder: results.csv, manifest.json, prices/ and report.html.
import { existsSync, mkdirSync, readdirSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { readJson, writeText } from '../../formats/files.js';
import { formatManifest, type Manifest, toManifest } from '../../formats/manifest.js';
import { pricesCsv } from '../../formats/prices.js';
import { readResults, resultsCsv } from '../../formats/results.js';
import { InputError, messageOf } from '../../model/errors.js';
import type { Pricing } from '../../model/pricing.js';
import type { Row } from '../../model/row.js';
import { reportPage } from '../../reports/page.js';
import type { Subject } from './rows.js';

const MANIFEST = 'manifest.json';
const RESULTS = 'results.csv';
export const REPORT = 'report.html';

/** A folder in results/ that does not exist yet. */
export function freshFolder(label: string): string {
  const stem = join(
    'results',
    `${label}-${new Date().toISOString().slice(0, 19).replace(/[-:]/g, '').replace('T', '-')}`,
  );
  let folder = stem;
  for (let copy = 2; existsSync(folder); copy++) folder = `${stem}-${copy}`;
  return folder;
}

/** Takes an empty or new folder for this run. One that holds anything is refused. */
export function claimFolder(folder: string, manifest: Manifest): void {
  try {
    mkdirSync(folder, { recursive: true });
    if (readdirSync(folder).length > 0) throw new Error('it is not empty, and nothing is overwritten');
    // Of two runs that start at once, only one can create the file.
    writeFileSync(join(folder, MANIFEST), formatManifest(manifest), { flag: 'wx' });
  } catch (error) {
    throw new InputError(`cannot use the folder ${folder}: ${messageOf(error)}. Choose another --out`);
  }
}

/** Returns the path inside the folder. */
export function savePrices(
  folder: string,
  { source, instance, digest }: Subject,
  run: string,
  pricing: Pricing,
): string {
  // A user's file name may not be safe or unique as a folder's, so it is cleaned and given the digest.
  const name =
    source.family === 'file'
      ? `${source.name.replace(/[^\w=.-]+/g, '_').slice(-80)}-${digest.slice(0, 8)}`
      : source.name;
  const path = `prices/${name}/${run}.csv`;
  writeText(join(folder, path), pricesCsv(instance, pricing));
  return path;
}

export function saveRun(folder: string, rows: readonly Row[], manifest: Manifest): void {
  writeText(join(folder, RESULTS), resultsCsv(rows));
  writeText(join(folder, MANIFEST), formatManifest(manifest));
  writeText(join(folder, REPORT), reportPage(rows, manifest));
}

export async function openRun(folder: string): Promise<{ rows: Row[]; manifest: Manifest }> {
  for (const name of [MANIFEST, RESULTS]) {
    if (!existsSync(join(folder, name)))
      throw new InputError(`${folder} holds no ${name}. Give a folder that "pricebench experiment" wrote`);
  }
  const manifest = toManifest(readJson(join(folder, MANIFEST)), join(folder, MANIFEST));
  return { rows: await readResults(join(folder, RESULTS)), manifest };
}
