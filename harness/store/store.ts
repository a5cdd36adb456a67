// A run folder while an experiment writes to it. A run is finished once its line is in the journal: its prices
// are saved before that, and all else can be made again from the journal.
import { copyFileSync, existsSync, mkdirSync, readdirSync, readFileSync } from 'node:fs';
import { basename, join } from 'node:path';
import { Appender } from '../../formats/io/appender.js';
import {
  explained,
  isTemporary,
  removeTemporaryFiles,
  unusedPath,
  writeText,
} from '../../formats/io/files.js';
import { type InstanceEntry, journalLine, type RunEntry } from '../../formats/run/journal.js';
import { formatManifest, type Manifest } from '../../formats/run/manifest.js';
import { resultLines, resultsCsv } from '../../formats/run/results.js';
import { InputError } from '../../model/errors.js';

import { isFailure, type Row } from '../../model/row.js';
import { distinct } from '../../model/statistics.js';
import { disagreement, leftOut, retried, type Scope } from './conflicts.js';
import { pathInside } from './inside.js';
import { type Copies, changedCode, saveCopies } from './kept.js';
import { isLock, lockFolder } from './lock.js';
import { rowsOf } from './rows.js';
import {
  JOURNAL,
  MANIFEST,
  RESULTS,
  type RunFolder,
  readJournal,
  readManifest,
  saveRunFolder,
} from './run-folder.js';
import { RunIndex } from './run-index.js';

/** The columns that results.csv has had in every release. A folder may lack those that follow them. */
const MIN_COLUMNS = 35;

export class Store {
  private readonly journal: Appender;
  private readonly results: Appender;

  /** Takes a new or empty folder, or resumes one that holds a part of this experiment. */
  static async open(
    folder: string,
    started: Manifest,
    copies: Copies,
    scope: Scope,
    warn: (message: string) => void,
  ): Promise<Store> {
    const wanted = { ...started, kept: copies.kept };
    const held = claimFolder(folder);
    if (held.length > 0 && !held.includes(MANIFEST))
      throw new InputError(
        `${folder} is not empty and is not a run folder, and nothing is overwritten. Choose another --out`,
      );
    const unlock = await lockFolder(folder);
    try {
      const begin = (manifest: Manifest, index: RunIndex, journalLength: number): Store => {
        // The manifest comes first, as only a folder with one can be resumed.
        writeText(join(folder, MANIFEST), formatManifest(manifest));
        saveCopies(folder, copies, warn);
        // A run that is made again must not have two rows meanwhile.
        const rows = index.rows(manifest).filter((row) => !(scope.retry && isFailure(row)));
        return new Store(folder, manifest, index, journalLength, rows, unlock);
      };
      if (!existsSync(join(folder, MANIFEST))) return begin(wanted, new RunIndex([]), 0);
      const stored = readManifest(folder);
      const hasJournal = existsSync(join(folder, JOURNAL));
      const { entries, length } = hasJournal ? readJournal(folder) : { entries: [], length: 0 };
      const index = new RunIndex(entries);
      const extended = retried(stored, wanted);
      const conflict = disagreement(stored, scope.retry ? extended : wanted) ?? leftOut(index, stored, scope);
      const remedy =
        scope.retry || extended === wanted
          ? ''
          : 'A longer limit needs --retry, which makes again the runs that failed or timed out. ';
      if (conflict)
        throw new InputError(
          `${folder} holds another experiment: ${conflict}. ${remedy}To resume or extend it, repeat its settings. Otherwise choose another --out`,
        );
      if (!hasJournal && existsSync(join(folder, RESULTS)))
        throw new InputError(`${folder} has no ${JOURNAL}, so it cannot be resumed. Choose another --out`);
      keepEdited(folder, index, stored, warn);
      for (const name of changedCode(stored, wanted))
        warn(
          `the files of ${name} have changed, but its version has not, so ${folder} keeps the rows of the old code. To make them again, choose another --out`,
        );
      return begin({ ...extended, id: stored.id, startedAt: stored.startedAt }, index, length);
    } catch (error) {
      unlock();
      throw error;
    }
  }

  private constructor(
    readonly folder: string,
    readonly manifest: Manifest,
    readonly index: RunIndex,
    journalLength: number,
    rows: readonly Row[],
    private readonly unlock: () => void,
  ) {
    this.journal = new Appender(join(folder, JOURNAL), journalLength);
    writeText(join(folder, RESULTS), resultsCsv(rows));
    this.results = new Appender(join(folder, RESULTS));
  }

  addInstance(entry: InstanceEntry): void {
    const known = this.index.instances.get(entry.name)?.entry;
    if (known && known.digest !== entry.digest)
      throw new InputError(
        `${this.folder} holds another experiment: its ${entry.name} had different content. Choose another --out`,
      );
    if (!known) this.journal.add(journalLine(entry));
    this.index.add(entry);
  }

  /** Its row goes into results.csv at once, as it stands against the runs that gave the optimum or a bound. */
  addRun(run: RunEntry, references: readonly RunEntry[], priceTable?: string): void {
    if (run.prices && priceTable) writeText(pathInside(this.folder, run.prices), priceTable);
    this.journal.add(journalLine(run));
    this.index.add(run);
    const instance = this.index.instances.get(run.instance)?.entry as InstanceEntry;
    const rows = rowsOf(instance, [...references, run], this.manifest.listed);
    this.results.add(
      resultLines(
        rows.filter(({ solver, parameters }) => solver === run.solver && parameters === run.parameters),
      ),
    );
  }

  /** Writes the rows in order, each judged against all runs of its instance, and the report. */
  finish(complete: boolean): RunFolder {
    // Windows refuses to replace a file that is open.
    this.results.close();
    const manifest = {
      ...this.manifest,
      machines: machinesOf(this.index),
      finishedAt: complete ? new Date().toISOString() : null,
    };
    const finished = { rows: this.index.rows(manifest), manifest };
    saveRunFolder(this.folder, finished);
    removeTemporaryFiles(this.folder);
    return finished;
  }

  close(): void {
    this.journal.close();
    this.results.close();
    this.unlock();
  }
}

export function machinesOf(index: RunIndex): string[] {
  return distinct(Array.from(index.runs(), ({ machine }) => machine)).sort();
}

/** Makes the folder if need be, and returns the names in it that matter. */
export function claimFolder(folder: string): string[] {
  try {
    mkdirSync(folder, { recursive: true });
    return readdirSync(folder).filter((name) => !isLock(name) && !isTemporary(name));
  } catch (error) {
    throw explained(error, `cannot use --out ${folder}`);
  }
}

/** results.csv is about to be written again, so one that someone has changed is kept beside it. */
function keepEdited(
  folder: string,
  index: RunIndex,
  stored: Manifest,
  warn: (message: string) => void,
): void {
  const path = join(folder, RESULTS);
  if (!existsSync(path)) return;
  const found = readFileSync(path, 'utf8').split('\n');
  const columns = Math.max(MIN_COLUMNS, found[0].split(',').length);
  const written = [...resultsCsv(index.rows(stored), columns)].join('').split('\n');
  const [known, torn] = [new Set(written), found.pop() ?? ''];
  if (found.every((line) => known.has(line)) && written.some((line) => line.startsWith(torn))) return;
  const copy = unusedPath((number) => join(folder, `results.edited-${number}.csv`));
  copyFileSync(path, copy);
  warn(`${path} differs from what the journal gives. That version is kept as ${basename(copy)}`);
}
