// Checks all that a run folder can show without running anything: its inputs, its rows and its certificates.
import { existsSync } from 'node:fs';
import { join } from 'node:path';
import type { Manifest } from '../../../formats/run/manifest.js';
import { InputError } from '../../../model/errors.js';
import type { Row } from '../../../model/row.js';
import { groupsOf } from '../../../model/statistics.js';
import { damagedCopies } from '../../store/kept.js';
import { CERTIFICATES } from '../../store/names.js';
import { rowsOf, withStartUp } from '../../store/rows.js';
import { JOURNAL, MANIFEST, openRunFolder, RESULTS, readJournal } from '../../store/run-folder.js';
import { RunIndex } from '../../store/run-index.js';
import { type VerifiedInstance, verifyOptimum } from './certificate.js';
import { misdescription } from './contradictions.js';
import { type Coverage, coverageOf } from './coverage.js';
import { type StoredInstances, type StoredProblem, storedInstances } from './instances.js';
import { type Disagreement, type InstanceRecord, RowAudit, type RowCounts } from './rows.js';

const NOT_KEPT = 'the folder keeps no copy of the instance. To add one, resume the experiment';

export interface FolderVerification extends Coverage {
  /** Whether nothing disagrees and, if the folder has certificates, every optimum is certified. */
  readonly accepted: boolean;
  /** Whether the folder has certificates, or its config asks for them. */
  readonly hasCertificates: boolean;
  /** One for each instance for which results.csv claims an optimum. */
  readonly instances: readonly VerifiedInstance[];
  /** The instances for which results.csv claims no optimum. */
  readonly withoutOptimum: readonly string[];
  readonly rows: RowCounts;
  readonly disagreements: readonly Disagreement[];
}

export async function verifyFolder(
  folder: string,
  warn: (message: string) => void,
): Promise<FolderVerification> {
  const { rows, manifest } = await openRunFolder(folder, warn);
  const hasJournal = existsSync(join(folder, JOURNAL));
  const journal = hasJournal ? journalOf(folder, manifest) : undefined;
  const isFinished = manifest.finishedAt !== null;
  if (rows.length === 0 && !(isFinished && journal?.size))
    throw new InputError(`${join(folder, RESULTS)} has no rows. Resume the experiment to write them`);
  const stored = await storedInstances(folder, manifest);
  const groups = new Map(groupsOf(rows, ({ instance }) => [instance]).map((own) => [own[0].instance, own]));
  const audit = new RowAudit(folder, manifest, stored.config.mechanisms ?? []);

  const disagreements: Disagreement[] = damagedCopies(folder, manifest).map((name) => ({
    reason: `${name} is missing, or is not the file whose hash stands in ${MANIFEST}`,
  }));
  const instances: VerifiedInstance[] = [];
  const withoutOptimum: string[] = [];
  for (const [instance, own] of groups) {
    const { problem, fault } = await checkedProblem(stored, own);
    if (fault) disagreements.push({ instance, reason: fault });
    const record = {
      rows: own,
      problem,
      journal: journal && (journal.get(instance) ?? { rows: [], runs: [] }),
    };
    for (const disagreement of await audit.disagreements(record)) disagreements.push(disagreement);
    if (own.some(claimsOptimum))
      instances.push(verifyOptimum(folder, own, problem?.instance ?? fault ?? NOT_KEPT));
    else withoutOptimum.push(instance);
  }
  for (const instance of isFinished ? new Set([...stored.expected, ...(journal?.keys() ?? [])]) : [])
    if (!groups.has(instance)) disagreements.push({ instance, reason: `${RESULTS} lacks all its rows` });

  const hasCertificates = stored.config.certificates === true || existsSync(join(folder, CERTIFICATES));
  const hasRepairs = rows.some((row) => (row.repairedProfit ?? row.unrepairedProfit) !== undefined);
  const found = { hasCertificates, instances, withoutOptimum, rows: audit.counts };
  return {
    accepted: disagreements.length === 0 && (!hasCertificates || instances.every(({ accepted }) => accepted)),
    ...found,
    disagreements,
    ...coverageOf({ ...found, manifest, hasJournal, hasRepairs }),
  };
}

function claimsOptimum({ optimum, status, ratioBasis }: Row): boolean {
  return optimum !== undefined || status === 'optimal' || ratioBasis === 'optimum';
}

/** The runs of each instance, and the rows that they give. */
function journalOf(folder: string, manifest: Manifest): Map<string, InstanceRecord['journal']> {
  const { instances } = new RunIndex(readJournal(folder).entries);
  return new Map(
    Array.from(instances.values(), ({ entry, runs: byKey }) => {
      const runs = [...byKey.values()];
      return [entry.name.trim(), { runs, rows: withStartUp(rowsOf(entry, runs, manifest.listed), manifest) }];
    }),
  );
}

/** Has a problem only if it is the one that the rows describe. */
async function checkedProblem(
  stored: StoredInstances,
  rows: readonly Row[],
): Promise<{ problem?: StoredProblem; fault?: string }> {
  try {
    const problem = await stored.problemOf(rows[0]);
    const fault = problem && misdescription(rows, problem);
    return fault ? { fault } : { problem };
  } catch (error) {
    if (error instanceof InputError) return { fault: error.message };
    throw error;
  }
}
