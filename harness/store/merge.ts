// Joins the shards of one experiment into the folder that it would have written without shards.
import { randomUUID } from 'node:crypto';
import { copyFileSync, existsSync, mkdirSync } from 'node:fs';
import { dirname, join } from 'node:path';
import { explained, writeText } from '../../formats/io/files.js';
import { type Entry, journalLine } from '../../formats/run/journal.js';
import type { Manifest } from '../../formats/run/manifest.js';
import { InputError } from '../../model/errors.js';
import { disagreement } from './conflicts.js';
import { pathInside } from './inside.js';
import { changedCode, damagedCopies } from './kept.js';
import { lockFolder } from './lock.js';
import { certificatePaths, generatedPath } from './names.js';
import {
  JOURNAL,
  openRunFolder,
  type RunFolder,
  readJournal,
  readManifest,
  saveRunFolder,
} from './run-folder.js';
import { RunIndex } from './run-index.js';
import { parseShard } from './shard.js';
import { claimFolder, machinesOf } from './store.js';

/** These settings may differ from machine to machine without changing a result. */
const LOCAL = [
  'shard',
  'jobs',
  'memoryLimit',
  'certificates',
  'plugin',
  'commands',
  'instances',
  'stations',
  'network',
  'tripValues',
];

/** An error message names this many of the missing shards. */
const MISSING_SHOWN = 20;

interface Shard {
  readonly folder: string;
  readonly manifest: Manifest;
}

export async function merge(
  folders: readonly string[],
  out: string,
  warn: (message: string) => void,
): Promise<RunFolder> {
  const shards = folders.map((folder) => ({ folder, manifest: readManifest(folder) }));
  checkAgreement(shards);
  checkComplete(shards);
  const journals: Entry[][] = [];
  for (const shard of shards) journals.push(await wholeJournal(shard));
  // Every shard keeps the inputs of the whole experiment, unless it keeps none.
  const model = shards.find(({ manifest }) => manifest.kept) ?? shards[0];
  const files = new Map([...inputsOf(model), ...shards.flatMap((shard, s) => ownFiles(shard, journals[s]))]);
  for (const { folder, manifest } of shards)
    for (const name of changedCode(model.manifest, manifest))
      warn(`the files of ${name} differ between ${folder} and ${model.folder}. Those of the latter are kept`);
  if (claimFolder(out).length > 0)
    throw new InputError(`${out} is not empty, and nothing is overwritten. Choose another --out`);
  const unlock = await lockFolder(out);
  try {
    for (const [name, source] of files) copyFile(source, join(out, name));
    writeText(join(out, JOURNAL), journals.flat().map(journalLine));
    const index = new RunIndex(journals.flat());
    const times = shards.flatMap(({ manifest }) => [manifest.startedAt, manifest.finishedAt ?? '']).sort();
    const { manifest: first } = model;
    const manifest = {
      ...first,
      id: randomUUID(),
      config: { ...first.config, shard: undefined },
      machines: machinesOf(index),
      startedAt: times[0],
      finishedAt: times[times.length - 1],
    };
    const merged = { rows: index.rows(manifest), manifest };
    saveRunFolder(out, merged);
    return merged;
  } finally {
    unlock();
  }
}

/** A file to copy: its path inside the merged folder, and where it is now. */
type Transfer = readonly [name: string, source: string];

function inputsOf({ folder, manifest }: Shard): Transfer[] {
  const [damaged] = damagedCopies(folder, manifest);
  if (damaged)
    throw new InputError(`${join(folder, damaged)} is missing or was changed. Copy the whole folder again`);
  return Object.keys(manifest.kept?.digests ?? {}).map((name) => [name, pathInside(folder, name)]);
}

/** The files that belong to the shard's own instances. */
function ownFiles({ folder }: Shard, entries: readonly Entry[]): Transfer[] {
  return entries
    .flatMap((entry) =>
      entry.type === 'run'
        ? (entry.prices ?? [])
        : [generatedPath(entry), ...Object.values(certificatePaths(entry))],
    )
    .map((name): Transfer => [name, pathInside(folder, name)])
    .filter(([, source]) => existsSync(source));
}

function copyFile(source: string, target: string): void {
  try {
    mkdirSync(dirname(target), { recursive: true });
    copyFileSync(source, target);
  } catch (error) {
    throw explained(error, `cannot copy ${source} to ${target}`);
  }
}

/** A copy from another machine may have been cut short. */
async function wholeJournal({ folder, manifest }: Shard): Promise<Entry[]> {
  const { entries } = readJournal(folder);
  const { rows } = await openRunFolder(folder, () => undefined);
  const lacksPrices = entries.some(
    (entry) => entry.type === 'run' && entry.prices && !existsSync(join(folder, entry.prices)),
  );
  if (!lacksPrices && new RunIndex(entries).rows(manifest).length >= rows.length) return entries;
  throw new InputError(
    `${folder} lacks a part of its ${lacksPrices ? 'prices/' : JOURNAL}. Copy the whole folder again`,
  );
}

function checkAgreement([first, ...others]: readonly Shard[]): void {
  for (const { folder, manifest } of others) {
    const keys = Object.keys({ ...first.manifest.config, ...manifest.config }).filter(
      (key) => !LOCAL.includes(key),
    );
    const sameFiles =
      Object.keys(manifest.inputs).join('\n') === Object.keys(first.manifest.inputs).join('\n');
    const conflict =
      disagreement(manifest, first.manifest, keys) ??
      (!sameFiles && 'it was given other --instances, or in another order');
    if (conflict)
      throw new InputError(
        `${folder} belongs to a different experiment from ${first.folder}: ${conflict}. Leave it out`,
      );
  }
}

function checkComplete(shards: readonly Shard[]): void {
  const seen = new Map<number, string>();
  let expected: number | undefined;
  for (const { folder, manifest } of shards) {
    const shard = parseShard(String(manifest.config.shard));
    if (!shard) throw new InputError(`${folder} is not a shard. Give folders that were written with --shard`);
    expected ??= shard.of;
    if (shard.of !== expected)
      throw new InputError(
        `${folder} is one of ${shard.of} shards, but ${shards[0].folder} is one of ${expected}. Leave it out`,
      );
    if (seen.has(shard.index))
      throw new InputError(
        `${folder} and ${seen.get(shard.index)} are both shard ${shard.index}/${expected}. Give it once`,
      );
    if (!manifest.finishedAt)
      throw new InputError(`${folder} did not finish. Run its command again to resume it`);
    seen.set(shard.index, folder);
  }
  const missing = Array.from({ length: expected ?? 0 }, (_, s) => s + 1).filter((index) => !seen.has(index));
  if (missing.length > 0)
    throw new InputError(
      `${missing.length} of ${expected} shards are missing: ${missing.slice(0, MISSING_SHOWN).join(', ')}. Run them, and give all folders`,
    );
}
