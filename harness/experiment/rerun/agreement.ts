// Which rows of a run folder its rerun has given again.
import { existsSync } from 'node:fs';
import { join } from 'node:path';
import { fileDigest, isFile } from '../../../formats/io/files.js';
import type { Cause, Row } from '../../../model/row.js';
import { distinct } from '../../../model/statistics.js';
import {
  type CellDifference,
  differingCells,
  nameOf,
  pairByName,
  SHARED_CELLS,
} from '../../store/differences.js';
import { pathInside } from '../../store/inside.js';
import { generatedPath } from '../../store/names.js';
import { JOURNAL, type RunFolder, readJournal } from '../../store/run-folder.js';
import { RunIndex, type RunName, runKey } from '../../store/run-index.js';

/** What these causes cut short depends on the machine. */
const UNREPEATABLE: readonly (Cause | undefined)[] = ['time-limit', 'memory-limit', 'interrupted'];
const TIMES = [
  'seconds',
  'startUp',
  'overtime',
  'samples',
  'calibration',
  'traceSeconds',
  'traceProfit',
  'traceBound',
] as const;
/** A released folder may have no column for these. */
const OPTIONAL = [
  'defaultParameters',
  'largestBundle',
  'maxItemLoad',
  'domain',
  'currentProfit',
  'repairedProfit',
] as const;

export interface RowDifference extends RunName {
  /** Set if the other folder has no such row. */
  readonly onlyIn?: 'stored' | 'rerun';
  readonly cells: readonly { readonly column: string; readonly stored: string; readonly rerun: string }[];
  /** Whether the price tables differ, or the stored one is missing. */
  readonly pricesDiffer: boolean;
  /** Why the rerun has no profit, if it has none. */
  readonly reason?: string;
}

export interface Agreement {
  /** The number of rows that were given again. */
  readonly agreeing: number;
  /** How many of them were compared without their optimum, bound and ratio, which rest on a run that is not repeatable. */
  readonly withoutRatio: number;
  /** The number of repetitions that only one folder has added to test a guarantee. They are not compared. */
  readonly spare: number;
  readonly differing: readonly RowDifference[];
  /** The rows that a limit on time or memory cut short in either folder, or that an unfinished folder lacks. */
  readonly notRepeatable: readonly RunName[];
}

export interface OpenedFolder extends RunFolder {
  readonly folder: string;
}

export function agreementOf(original: OpenedFolder, rerun: OpenedFolder): Agreement {
  const isFinished = original.manifest.finishedAt !== null;
  const journals = [original, rerun].map(runsOf);
  const journalled = new Set(journals[0].map((run) => runKey(nameOf(run))));
  const cut = [...original.rows, ...rerun.rows, ...journals.flat()].filter(isCut).map(nameOf);
  const unsettled = new Set(cut.map(({ instance }) => instance));
  // No repetition follows one that gave no answer in time.
  const seriesOf = ({ instance, solver, parameters }: RunName): string =>
    JSON.stringify([instance, solver, parameters]);
  const cutSeries = new Set(cut.map(seriesOf));

  const differing: RowDifference[] = [];
  const notRepeatable: RunName[] = [];
  let [agreeing, withoutRatio, spare] = [0, 0, 0];
  for (const { name, stored, other } of pairByName(original.rows, rerun.rows)) {
    if (!stored || !other) {
      // A released folder has no added repetitions, and an extended one may keep more than it now needs. Its journal
      // tells that from an edit of results.csv.
      const isSpare =
        (stored ?? other)?.cause === 'added' && journalled.has(runKey(name)) === Boolean(stored);
      if (isSpare) spare++;
      else if (cutSeries.has(seriesOf(name)) || (!stored && !isFinished)) notRepeatable.push(name);
      else differing.push({ ...name, onlyIn: stored ? 'stored' : 'rerun', cells: [], pricesDiffer: false });
    } else if (isCut(stored) || isCut(other)) notRepeatable.push(name);
    else {
      const isSettled = isFinished && !unsettled.has(name.instance);
      const isProved = stored.optimum !== undefined && other.optimum !== undefined;
      const shared = isProved ? (['violation', 'belowCostOptimum'] as const) : SHARED_CELLS;
      const cells = cellsOf(stored, other, isSettled ? [] : shared);
      // The stored row's own path is compared as a cell, and is never opened.
      const pricesDiffer = Boolean(stored.prices && other.prices && differs(other.prices, original, rerun));
      if (cells.length > 0 || pricesDiffer)
        differing.push({
          ...name,
          cells: cells.map(({ column, ...cell }) => ({ column, stored: cell.stored, rerun: cell.other })),
          pricesDiffer,
          reason: other.profit === undefined ? other.reason : undefined,
        });
      else {
        agreeing++;
        if (!isSettled && !isProved) withoutRatio++;
      }
    }
  }
  return { agreeing, withoutRatio, spare, differing, notRepeatable };
}

type Ending = RunName & Pick<Row, 'status' | 'cause' | 'timeLimit'>;

/** Only the journal has the runs without a row, such as the one that sought the optimum. */
function runsOf({ folder }: OpenedFolder): Ending[] {
  const entries = existsSync(join(folder, JOURNAL)) ? readJournal(folder).entries : [];
  return [...new RunIndex(entries).runs()];
}

/** The time limits that a retry has raised, by the key of the run. */
export function raisedLimits(original: OpenedFolder): Map<string, number> {
  const runs = [...original.rows, ...runsOf(original)];
  return new Map(runs.flatMap((run) => (run.timeLimit ? [[runKey(run), run.timeLimit]] : [])));
}

function isCut({ status, cause }: Ending): boolean {
  return status === 'timeout' || UNREPEATABLE.includes(cause);
}

function cellsOf(stored: Row, other: Row, ignored: readonly (keyof Row)[]): CellDifference[] {
  const absent = [...OPTIONAL, 'prices' as const].filter((key) => stored[key] === undefined);
  // Which fixed prices were the best when a mechanism ran depends on how the experiment was extended.
  return differingCells(stored, other, [...TIMES, 'bestRegretCurve', ...absent, ...ignored]);
}

/** The stored instances of plugins' families that are not those which the rerun has generated. */
export function changedInstances(original: OpenedFolder, rerun: OpenedFolder): string[] {
  if (!original.manifest.kept) return [];
  const paths = original.rows.map(({ instance, family }) => generatedPath({ name: instance, family }));
  return distinct(paths).filter((name) => isFile(join(rerun.folder, name)) && differs(name, original, rerun));
}

function differs(name: string, original: OpenedFolder, rerun: OpenedFolder): boolean {
  const path = pathInside(original.folder, name);
  return !isFile(path) || fileDigest(path) !== fileDigest(join(rerun.folder, name));
}
