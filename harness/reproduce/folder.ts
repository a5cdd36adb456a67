// The folder of `reproduce`: claims.json, report.html, separating/, and a run folder for each claim.
import { join } from 'node:path';
import { instanceJson } from '../../formats/instance/write.js';
import { readJson, writeText } from '../../formats/io/files.js';
import { type Reproduction, toReproduction } from '../../formats/run/reproduction.js';
import { InputError } from '../../model/errors.js';
import { distinct } from '../../model/statistics.js';
import { reproductionReport } from '../../reports/documents/reproduction.js';
import { reportPage } from '../../reports/render/page.js';
import type { Claim } from '../claims/claim.js';
import { CLAIMS } from '../claims/index.js';
import { openRunFolder, REPORT, type RunFolder } from '../store/run-folder.js';
import { claimFolder } from '../store/store.js';

export const CLAIMS_FILE = 'claims.json';

/** Takes a new folder, or one that `reproduce` has written to. */
export function claimReproduction(folder: string): void {
  const held = claimFolder(folder);
  if (held.length > 0 && !held.some((name) => CLAIMS.some(({ id }) => id === name)))
    throw new InputError(
      `${folder} is not empty and holds no reproduction, and nothing is overwritten. Choose another --out`,
    );
}

/** So that anyone can run an algorithm on them again. */
export async function saveSeparating(folder: string, claims: readonly Claim[]): Promise<void> {
  const all = claims.flatMap(({ cases }) => cases).flatMap(({ separating }) => separating);
  for (const { name, load } of new Map(all.map((own) => [own.name, own])).values())
    writeText(join(folder, 'separating', `${name}.json`), instanceJson(await load()));
}

export function saveReproduction(
  folder: string,
  reproduction: Reproduction,
  experiments: readonly RunFolder[],
): void {
  writeText(join(folder, CLAIMS_FILE), `${JSON.stringify(reproduction, null, 2)}\n`);
  writeText(join(folder, REPORT), reportPage(reproductionReport(reproduction, experiments)));
}

export async function openReproduction(
  folder: string,
  warn: (message: string) => void,
): Promise<{ reproduction: Reproduction; experiments: RunFolder[] }> {
  const reproduction = toReproduction(readJson(join(folder, CLAIMS_FILE)), join(folder, CLAIMS_FILE));
  const experiments: RunFolder[] = [];
  for (const id of distinct(reproduction.claims.map((claim) => claim.id)))
    experiments.push(await openRunFolder(join(folder, id), warn));
  return { reproduction, experiments };
}
