// Says what `verify` has checked in a run folder, and what it has not.
import type { Manifest } from '../../../formats/run/manifest.js';
import { counted, listed } from '../../../reports/words.js';
import { JOURNAL } from '../../store/run-folder.js';
import type { VerifiedInstance } from './certificate.js';
import type { RowCounts } from './rows.js';

export interface Coverage {
  readonly checked: readonly string[];
  readonly notChecked: readonly string[];
}

interface Findings {
  readonly manifest: Manifest;
  readonly hasJournal: boolean;
  readonly hasRepairs: boolean;
  readonly rows: RowCounts;
  readonly instances: readonly VerifiedInstance[];
  readonly withoutOptimum: readonly string[];
}

export function coverageOf({
  manifest,
  hasJournal,
  hasRepairs,
  rows,
  instances,
  withoutOptimum,
}: Findings): Coverage {
  const { audited, unaudited, mechanisms, withoutProfit } = rows;
  const all = counted(audited + unaudited + mechanisms + withoutProfit, 'row');
  const copies = Object.keys(manifest.kept?.digests ?? {}).length;
  const proofs = instances.filter(({ certificate }) => certificate !== null).length;
  const optima = (count: number): string => counted(count, 'optimum', 'optima');
  const isFinished = manifest.finishedAt !== null;
  const against = present('the profit', isFinished && 'the other rows', hasJournal && JOURNAL);
  return {
    checked: present(
      audited > 0 &&
        `The profit of ${counted(audited, 'row')}, computed again from the instance and the stored prices.`,
      `The status, optimum, bound and ratio of ${all}, against ${listed(against)}.`,
      copies > 0 && `The hashes of ${counted(copies, 'file')} in inputs/.`,
      proofs > 0 && `The certificates of ${optima(proofs)}.`,
    ),
    notChecked: present(
      unaudited > 0 &&
        `The profit of ${counted(unaudited, 'row')}, as the folder lacks the prices or the right instance.${manifest.kept ? '' : ' Resuming the experiment adds the instances.'}`,
      mechanisms > 0 &&
        `The profit in ${counted(mechanisms, 'row')} of mechanisms, which have no fixed prices.`,
      instances.length > proofs &&
        `The truth of ${optima(instances.length - proofs)}. Without a certificate, an optimum is only consistent, and not proved. To add certificates, resume the experiment with --certificates.`,
      withoutOptimum.length > 0 &&
        `The truth of the upper bound on ${counted(withoutOptimum.length, 'instance')} without an optimum.`,
      !hasJournal &&
        `The runs that have no row, and whether a repetition is missing, as there is no ${JOURNAL}.`,
      !isFinished && 'Whether rows are missing or share their optimum, as the experiment did not finish.',
      hasRepairs && 'The columns repaired_profit and unrepaired_profit, as the folder lacks their prices.',
      'The times, the guarantees and report.html.',
      'That the solvers gave these results and no others, which "pricebench rerun" checks.',
    ),
  };
}

function present(...texts: (string | false)[]): string[] {
  return texts.filter((text) => text !== false);
}
