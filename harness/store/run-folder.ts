// The files of a run folder.
import { existsSync, readFileSync } from 'node:fs';
import { join } from 'node:path';
import { explained, readJson, unusedPath, writeText } from '../../formats/io/files.js';
import { type Entry, parseJournal } from '../../formats/run/journal.js';
import { formatManifest, type Manifest, toManifest } from '../../formats/run/manifest.js';
import { readResults, resultsCsv } from '../../formats/run/results.js';
import { InputError } from '../../model/errors.js';
import type { Row } from '../../model/row.js';
import { experimentReport } from '../../reports/documents/experiment.js';
import { reportPage } from '../../reports/render/page.js';
import { BACKGROUND } from '../theorems.js';
import { withStartUp } from './rows.js';

export const MANIFEST = 'manifest.json';
export const JOURNAL = 'journal.jsonl';
export const RESULTS = 'results.csv';
export const REPORT = 'report.html';

export interface RunFolder {
  readonly rows: readonly Row[];
  readonly manifest: Manifest;
}

/** A folder in results/ that does not exist yet. */
export function freshFolder(label: string): string {
  const stem = join(
    'results',
    `${label.slice(0, 100)}-${new Date().toISOString().slice(0, 19).replace(/[-:]/g, '').replace('T', '-')}`,
  );
  return unusedPath((copy) => (copy > 1 ? `${stem}-${copy}` : stem));
}

export function readManifest(folder: string): Manifest {
  return toManifest(readJson(requireFile(folder, MANIFEST)), join(folder, MANIFEST));
}

export function hasFinished(folder: string): boolean {
  return existsSync(join(folder, MANIFEST)) && readManifest(folder).finishedAt !== null;
}

export function readJournal(folder: string): { entries: Entry[]; length: number } {
  const path = requireFile(folder, JOURNAL);
  try {
    return parseJournal(readFileSync(path), path);
  } catch (error) {
    throw explained(error, `cannot read ${path}`);
  }
}

/** The manifest is written last, so one that says `finishedAt` stands beside all rows. */
export function saveRunFolder(folder: string, { rows, manifest }: RunFolder): void {
  writeText(join(folder, RESULTS), resultsCsv(rows));
  writeText(join(folder, REPORT), reportPage(experimentReport(rows, manifest, BACKGROUND)));
  writeText(join(folder, MANIFEST), formatManifest(manifest));
}

/** Needs only the manifest and results.csv. */
export async function openRunFolder(folder: string, warn: (message: string) => void): Promise<RunFolder> {
  const manifest = readManifest(folder);
  const onTornRow = manifest.finishedAt === null ? warn : undefined;
  const rows = await readResults(requireFile(folder, RESULTS), onTornRow);
  return { rows: withStartUp(rows, manifest), manifest };
}

function requireFile(folder: string, name: string): string {
  if (existsSync(join(folder, name))) return join(folder, name);
  throw new InputError(`${folder} holds no ${name}. Give a folder that "pricebench experiment" wrote`);
}
