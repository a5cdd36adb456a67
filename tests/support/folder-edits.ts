// Edits of every kind to a copy of the released run folder that keeps its inputs.
import { cpSync, readFileSync, rmSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { writeText } from '../../formats/io/files.js';
import { readResults, resultsCsv } from '../../formats/run/results.js';
import { generatedPath } from '../../harness/store/names.js';
import { readManifest } from '../../harness/store/run-folder.js';
import { fixture } from './solving.js';

export const KEPT_RUN = fixture('released/run-with-inputs');

export function editFile(path, edit) {
  writeFileSync(path, edit(readFileSync(path, 'utf8')));
}

export function editManifest(folder, edit) {
  editFile(join(folder, 'manifest.json'), (text) => {
    const manifest = JSON.parse(text);
    edit(manifest);
    return JSON.stringify(manifest);
  });
}

export async function editRows(folder, edit) {
  const path = join(folder, 'results.csv');
  writeText(path, resultsCsv(edit(await readResults(path))));
}

/** Makes the folder a copy that has no certificates, and asks for none. */
export function copyUncertified(folder) {
  rmSync(folder, { recursive: true, force: true });
  cpSync(KEPT_RUN, folder, { recursive: true, filter: (file) => !file.endsWith('certificates') });
  editManifest(folder, ({ config }) => delete config.certificates);
  return folder;
}

const inRow = (cells) => (folder, at, by) =>
  editRows(folder, (rows) => rows.with(at, { ...rows[at], ...cells(rows[at], by) }));
const inFile = (pathOf, edit) => async (folder, at, by) => {
  const row = (await readResults(join(folder, 'results.csv')))[at];
  editFile(join(folder, pathOf(row, folder)), (text) => edit(text, by));
};
const instancePath = ({ instance, family }, folder) =>
  readManifest(folder).kept.paths[instance] ?? generatedPath({ name: instance, family });

export const ROWS = 9;

/** Each takes the folder, the index of a row, and a whole amount above 0. */
export const EDITS = {
  'a profit': inRow(({ profit }, by) => ({ profit: profit + by })),
  'a profit with its ratio': inRow(({ profit, optimum }, by) => ({
    profit: profit - by,
    exactProfit: `${profit - by}`,
    ratio: (profit - by) / optimum,
  })),
  'a ratio': inRow(({ ratio }, by) => ({ ratio: ratio + by / 1e9 })),
  'a status': inRow(({ status }) => ({ status: status === 'optimal' ? 'skipped' : 'optimal' })),
  'an optimum': inRow(({ optimum }, by) => ({ optimum: optimum + by })),
  'an optimum with its bound and ratio': inRow(({ profit, optimum }, by) => ({
    optimum: optimum + by,
    upperBound: optimum + by,
    ratio: profit / (optimum + by),
  })),
  'a price table': inFile(
    ({ prices }) => prices,
    (text, by) => text.replace(/^(\d),.*$/gm, `$1,${100 + by},${100 + by}`),
  ),
  'a shown price': inFile(
    ({ prices }) => prices,
    (text, by) => text.replace(/^1,/m, `1,${by}`),
  ),
  'an instance': inFile(instancePath, (text, by) => text.replace(/"value":|\|\d,/, (start) => start + by)),
  'a deleted row': (folder, at) => editRows(folder, (rows) => rows.toSpliced(at, 1)),
  'a repeated row': (folder, at) => editRows(folder, (rows) => [...rows, rows[at]]),
  'an added row': (folder, at, by) =>
    editRows(folder, (rows) => [...rows, { ...rows[at], repetition: 1 + by }]),
};
