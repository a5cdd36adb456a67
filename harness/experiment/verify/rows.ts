// Audits the rows of one instance: each against its prices, against the journal, and against the others.
import { existsSync } from 'node:fs';
import { join } from 'node:path';
import type { RunEntry } from '../../../formats/run/journal.js';
import type { Manifest } from '../../../formats/run/manifest.js';
import { withMarginsOver } from '../../../model/costs.js';
import type { Row } from '../../../model/row.js';
import { describeCells, differingCells, nameOf, pairByName, SHARED_CELLS } from '../../store/differences.js';
import { BELOW_COST } from '../../store/rows.js';
import { JOURNAL, RESULTS } from '../../store/run-folder.js';
import { type RunName, runKey } from '../../store/run-index.js';
import { inconsistencyAmong, ownInconsistency } from './consistency.js';
import type { StoredProblem } from './instances.js';
import { priceFault } from './prices.js';

/** It names a run if it is about one, and an instance if it is about one. */
export interface Disagreement extends Partial<RunName> {
  readonly reason: string;
}

/** How many rows were treated in each way. They add up to the rows of results.csv. */
export interface RowCounts {
  /** Their profit was computed again from their prices and their instance. */
  audited: number;
  /** They state a profit, but the folder lacks their instance or their prices. */
  unaudited: number;
  /** They have no fixed prices to audit. */
  mechanisms: number;
  /** They were skipped, timed out or failed. */
  withoutProfit: number;
}

export interface InstanceRecord {
  readonly rows: readonly Row[];
  /** Absent if the folder has no journal. */
  readonly journal?: { readonly rows: readonly Row[]; readonly runs: readonly RunEntry[] };
  readonly problem?: StoredProblem;
}

export class RowAudit {
  readonly counts: RowCounts = { audited: 0, unaudited: 0, mechanisms: 0, withoutProfit: 0 };
  private readonly hasPrices: boolean;
  /** Until then, results.csv may lag behind the journal, and a row knows only of the runs before it. */
  private readonly isFinished: boolean;

  constructor(
    private readonly folder: string,
    private readonly manifest: Manifest,
    private readonly mechanisms: readonly string[],
  ) {
    this.hasPrices = existsSync(join(folder, 'prices'));
    this.isFinished = manifest.finishedAt !== null;
  }

  /** At most one for each run. */
  async disagreements({ rows, journal, problem }: InstanceRecord): Promise<Disagreement[]> {
    const found = new Map<string, Disagreement>();
    const add = (run: RunName, reason: string | undefined): void => {
      const name = nameOf(run);
      if (reason && !found.has(runKey(name))) found.set(runKey(name), { ...name, reason });
    };
    for (const row of rows) add(row, (await this.auditRow(row, problem)) ?? ownInconsistency(row));
    const named = new Set<string>();
    for (const row of rows) {
      if (named.has(runKey(row))) add(row, `it stands twice in ${RESULTS}`);
      named.add(runKey(row));
    }
    for (const { name, stored, other } of journal ? pairByName(rows, journal.rows) : [])
      add(name, this.journalFault(stored, other));
    // The run that gave the optimum need not have a row.
    for (const run of journal?.runs ?? [])
      if (problem && !named.has(runKey(nameOf(run)))) add(run, await this.auditUnlisted(run, problem));
    if (!this.isFinished || found.size > 0 || rows.length === 0) return [...found.values()];

    const [first] = rows;
    const among = inconsistencyAmong(
      first,
      rows.filter(({ solver }) => !this.mechanisms.includes(solver)),
    );
    for (const row of rows) add(row, among(row));
    for (const solver of this.manifest.listed.filter((id) => !rows.some((row) => row.solver === id)))
      add({ instance: first.instance, solver, repetition: 1 }, `${RESULTS} lacks its row`);
    return [...found.values()];
  }

  private async auditRow(row: Row, problem: StoredProblem | undefined): Promise<string | undefined> {
    const { solver, prices, exactProfit } = row;
    if (exactProfit === undefined) this.counts.withoutProfit++;
    else if (this.mechanisms.includes(solver)) this.counts.mechanisms++;
    else if (problem && prices) {
      this.counts.audited++;
      return priceFault(
        this.folder,
        prices,
        problem.instance,
        exactProfit,
        problem.test && { instance: problem.test, stated: row.testProfit },
      );
    } else {
      this.counts.unaudited++;
      if (!prices && this.hasPrices) return 'it has a profit, but names no prices';
    }
    return undefined;
  }

  private async auditUnlisted(
    { solver, prices, profit = '0' }: RunEntry,
    { instance, source }: StoredProblem,
  ): Promise<string | undefined> {
    if (this.mechanisms.includes(solver)) return undefined;
    if (!prices) return profit === '0' ? undefined : `${JOURNAL} gives it a profit, but no prices`;
    const cost = solver === BELOW_COST ? source?.cost : undefined;
    return priceFault(
      this.folder,
      prices,
      cost === undefined ? instance : withMarginsOver(instance, cost),
      profit,
    );
  }

  private journalFault(stored: Row | undefined, derived: Row | undefined): string | undefined {
    if (!stored) return this.isFinished ? `${RESULTS} lacks its row, which ${JOURNAL} has` : undefined;
    if (!derived) return `${JOURNAL} gives no such row`;
    const provisional = [...SHARED_CELLS, ...(derived.violation ? (['status'] as const) : [])];
    // A folder without inputs/ was judged by a weaker test of guarantees in expectation.
    const isRejudged = !this.manifest.kept && derived.guaranteeKind === 'expected';
    const rejudged = isRejudged ? (['violation'] as const) : [];
    const cells = differingCells(stored, derived, this.isFinished ? rejudged : provisional);
    return cells.length > 0 ? `${RESULTS} differs from ${JOURNAL}: ${describeCells(cells)}` : undefined;
  }
}
