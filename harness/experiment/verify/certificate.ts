// Checks the optimum of one instance against its certificate.
import { existsSync } from 'node:fs';
import { quote } from '../../../formats/io/messages.js';
import { InputError } from '../../../model/errors.js';
import type { Instance } from '../../../model/instance.js';
import type { Row } from '../../../model/row.js';
import { exactOf } from '../../../reports/analysis/solution.js';
import { verifyFile } from '../../api/verify.js';
import { pathInside } from '../../store/inside.js';
import { certificatePaths } from '../../store/names.js';
import { contradictionIn } from './contradictions.js';

export interface VerifiedInstance {
  readonly instance: string;
  /** Its path inside the run folder, or null if there is none. */
  readonly certificate: string | null;
  /** Whether the optimum is certified. */
  readonly accepted: boolean;
  readonly exactProfit?: string;
  readonly exactUpperBound?: string;
  /** Why the optimum is not certified. */
  readonly reason?: string;
}

/** @param instance that of these rows, or the reason why there is none to check against */
export function verifyOptimum(
  folder: string,
  rows: readonly Row[],
  instance: Instance | string,
): VerifiedInstance {
  const [{ instance: name, family }] = rows;
  const { certificate } = certificatePaths({ name, family });
  const named = { instance: name, certificate };
  const rejected = (reason: string): VerifiedInstance => ({ ...named, accepted: false, reason });
  const damaged = (fault: string): VerifiedInstance =>
    rejected(
      `${fault}. To write it again, delete ${certificate} and resume the experiment with --certificates`,
    );
  try {
    const path = pathInside(folder, certificate);
    if (!existsSync(path))
      return {
        ...rejected('it has no certificate. To add one, resume the experiment with --certificates'),
        certificate: null,
      };
    if (typeof instance === 'string') return rejected(instance);
    const verified = verifyFile(instance, path);
    if (!verified.accepted)
      return damaged(`line ${verified.line}, ${quote(verified.step)}: ${verified.reason}`);
    const { status, exactProfit, exactUpperBound } = verified;
    if (status !== 'optimal')
      return damaged(`its certificate proves only a range from ${exactProfit} to ${exactUpperBound}`);
    const contradiction = contradictionIn(rows, exactOf(exactProfit));
    return contradiction
      ? rejected(contradiction)
      : { ...named, accepted: true, exactProfit, exactUpperBound };
  } catch (error) {
    if (error instanceof InputError) return damaged(error.message);
    throw error;
  }
}
