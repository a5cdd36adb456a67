// Writes a certificate for each optimum of an experiment that has none yet, by a solve of its own that gets no row.
import { existsSync } from 'node:fs';
import { join } from 'node:path';
import pLimit from 'p-limit';
import { explained, removeTemporaryFiles } from '../../formats/io/files.js';
import { CertificateFile } from '../../formats/prices/certificate.js';
import { InputError } from '../../model/errors.js';
import { CERTIFYING_SOLVER, TIME_FACTOR, whyUncertifiable } from '../certifiable.js';
import { isPriced, isUnanswered } from '../run/outcome.js';
import { type Pool, startPool } from '../run/pool.js';
import { pathInside } from '../store/inside.js';
import { CERTIFICATES, certificatePaths } from '../store/names.js';
import type { Store } from '../store/store.js';
import type { Plan } from './plan.js';
import type { InstanceSource } from './sources.js';

interface Observer {
  readonly signal: AbortSignal;
  warn(message: string): void;
}

export async function certifyOptima(
  { sources, config }: Plan,
  store: Store,
  observer: Observer,
): Promise<void> {
  const { folder, index, manifest } = store;
  const proved = new Set(
    index.rows(manifest).flatMap((row) => (row.optimum === undefined ? [] : row.instance)),
  );
  const wanted = sources.filter(
    (source) => proved.has(source.name) && !existsSync(join(folder, certificatePaths(source).certificate)),
  );
  if (wanted.length === 0 || observer.signal.aborted) return;
  removeUnfinished(pathInside(folder, CERTIFICATES));

  const pool = startPool(Math.min(config.jobs, wanted.length));
  const failed = new AbortController();
  const signal = AbortSignal.any([observer.signal, failed.signal]);
  const work = async (source: InstanceSource): Promise<void> => {
    if (signal.aborted) return;
    const obstacle = await certify(source, {
      folder,
      pool,
      signal,
      timeLimit: TIME_FACTOR * config.timeLimit,
    });
    if (obstacle && !signal.aborted)
      observer.warn(`the optimum of ${source.name} has no certificate: ${obstacle}.`);
  };
  const limit = pLimit(config.jobs);
  // Every solve must have ended, and closed its file, before an error is passed on.
  await Promise.all(wanted.map((source) => limit(() => work(source).catch((error) => failed.abort(error)))));
  await pool.close();
  failed.signal.throwIfAborted();
}

interface Certification {
  readonly folder: string;
  readonly pool: Pool;
  readonly signal: AbortSignal;
  readonly timeLimit: number;
}

/** Returns what kept it from proving the optimum, if anything did. */
async function certify(
  source: InstanceSource,
  { folder, pool, signal, timeLimit }: Certification,
): Promise<string | undefined> {
  const { instance } = await source.load();
  const refusal = whyUncertifiable(instance);
  if (refusal) return refusal;
  const file = new CertificateFile(pathInside(folder, certificatePaths(source).certificate), instance);
  try {
    const settings = { timeLimit, stream: [], certificate: file.target };
    const outcome = await pool.run(
      { kind: 'solve', instance, solver: CERTIFYING_SOLVER, settings },
      { signal },
    );
    if (isUnanswered(outcome)) return outcome.reason;
    if (!isPriced(outcome) || outcome.status !== 'optimal')
      return `its proof was not finished within ${timeLimit} s. Run the experiment with a longer --time-limit and another --out`;
    const error = outcome.certificate?.error ?? file.finish({ ...outcome, upperBound: outcome.profit });
    if (error) throw new InputError(`${error}. Then resume the experiment with --out ${folder}`);
    return undefined;
  } finally {
    file.close();
  }
}

/** A process that was killed leaves these, and they can be large. */
function removeUnfinished(folder: string): void {
  try {
    if (existsSync(folder)) removeTemporaryFiles(folder);
  } catch (error) {
    throw explained(error, `cannot write to ${folder}`);
  }
}
