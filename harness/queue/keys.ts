// What pricebench keeps in Redis, under which names, and for how long.

import { createHash } from 'node:crypto';
import { readdirSync, readFileSync } from 'node:fs';
import { join } from 'node:path';

import type { Redis } from 'ioredis';
import type { Solver } from '../../solvers/solver.js';
import { BUILD_ROOT, VERSION } from '../version.js';

/** A running experiment or worker renews its keys this often. */
export const RENEW_SECONDS = 2;
/** The keys that say that a process is there last this long. */
export const PRESENCE_SECONDS = 8;
/** Workers go on with an experiment's jobs for this long after it was last seen, which covers a restart. */
export const LEASE_SECONDS = 30;
/** Jobs and their results stay for a week after that, for an experiment that is resumed. */
export const KEPT_SECONDS = 7 * 24 * 3600;

/** The builds that have coordinated here, and the key that exists while one of them does. */
export const BUILDS = 'pricebench:builds';
export const activeKey = (build: string): string => `pricebench:active:${build}`;
/** Exists while a worker serves this queue. */
export const workerKey = (queue: string): string => `pricebench:worker:${queue}`;
/** Exists while this experiment wants its jobs done. */
export const leaseKey = (experiment: string): string => `pricebench:lease:${experiment}`;

/**
 * The compiled files that a worker can load. A plugin may import the whole library, so these are all but the
 * benchmarks, which an installed package lacks.
 */
export const RUNNING_CODE = /^(?!benchmarks\/).*\.[cm]?js$/;

/** The version, and a hash of the code that makes a run: two commits may share a version. */
export function thisBuild(): string {
  const hash = createHash('sha256');
  const files = readdirSync(BUILD_ROOT, { recursive: true, encoding: 'utf8' }).map((name) =>
    name.replaceAll('\\', '/'),
  );
  for (const file of files.filter((name) => RUNNING_CODE.test(name)).sort())
    hash.update(readFileSync(join(BUILD_ROOT, file), 'utf8').replaceAll('\r', ''));
  return `${VERSION}+${hash.digest('hex').slice(0, 10)}`;
}

/**
 * Each build has a queue of its own, so no job ever reaches other code. So has each version of a user's solver, and
 * only the workers that have that solver take jobs from it.
 */
export function queueName(build: string, external?: Pick<Solver, 'id' | 'version'>): string {
  return external
    ? `pricebench-${build}-${external.id}-${hashOf(external.version, 10)}`
    : `pricebench-${build}`;
}

/** The same for the same run, so an experiment that is resumed finds its jobs, and adds none twice. */
export function jobId(experiment: string, run: string, data: string): string {
  return `${experiment}_${hashOf(run + data, 32)}`;
}

export function experimentOf(id: string): string {
  return id.split('_')[0];
}

/** The keys of a BullMQ queue that have no expiry of their own. Others, such as the timer for stalled jobs, must keep theirs. */
const LASTING_KEYS = ['meta', 'id', 'wait', 'active', 'completed', 'failed', 'stalled', 'marker', 'events'];

/** Has Redis forget a queue and these of its jobs a week after anyone last used them. */
export async function renewExpiry(redis: Redis, queue: string, jobs: Iterable<string> = []): Promise<void> {
  const keys = [...LASTING_KEYS, ...jobs].map((name) => `bull:${queue}:${name}`);
  await Promise.all(keys.map((key) => redis.expire(key, KEPT_SECONDS)));
}

function hashOf(text: string, digits: number): string {
  return createHash('sha256').update(text).digest('hex').slice(0, digits);
}
