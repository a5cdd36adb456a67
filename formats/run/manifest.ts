// manifest.json: what was run, with which code, on which machine.
import { z } from 'zod';
import { InputError } from '../../model/errors.js';

/** The version of the run folder's layout. */
export const RUN_FORMAT = 1;

/** The copies under inputs/. Their paths start at the run folder. */
const KEPT = z.object({
  /** The copy of each file, by the path that the config gives. */
  paths: z.record(z.string(), z.string()),
  /** How each command is run from the copies of its files, by its id. */
  commands: z.record(z.string(), z.object({ command: z.array(z.string()).min(1), directory: z.string() })),
  /** A hash of every copy, by its path. */
  digests: z.record(z.string(), z.string()),
});

export type Kept = z.infer<typeof KEPT>;

const schema = z.object({
  formatVersion: z.number(),
  /** Tells this folder's jobs from others in a queue. */
  id: z.string(),
  /** The package's version. */
  pricebench: z.string(),
  /**
   * The commit of the project that the experiment belongs to, which may be pricebench itself. Null outside a git
   * checkout. Ends in `-dirty` when tracked files had been changed.
   */
  commit: z.string().nullable(),
  /** Null unless pricebench ran from a checkout. Where the key is absent, `commit` is that of pricebench. */
  pricebenchCommit: z.string().nullable().optional(),
  node: z.string(),
  platform: z.string(),
  cpu: z.object({ model: z.string(), cores: z.number() }),
  /** A hash of the host's name. */
  host: z.string(),
  /** Where the runs were timed. There may be others after a queue, a merge, or resuming elsewhere. */
  machines: z.array(z.string()),
  startedAt: z.string(),
  /** Null while the experiment runs, and after it was interrupted. */
  finishedAt: z.string().nullable(),
  /** The full config, with defaults filled in. Saved as a file, it runs the experiment again. */
  config: z.record(z.string(), z.unknown()),
  /** The solvers and mechanisms that have rows, in their order. */
  listed: z.array(z.string()),
  /** Those of them that draw random numbers. Older folders do not say. */
  randomized: z.array(z.string()).optional(),
  /** What the config only points to, such as a file's content, by a hash or its value. */
  inputs: z.record(z.string(), z.string()),
  solverVersions: z.record(z.string(), z.string()),
  /** Absent from a folder that keeps no inputs. */
  kept: KEPT.optional(),
});

export type Manifest = z.infer<typeof schema>;

export function formatManifest(manifest: Manifest): string {
  return `${JSON.stringify(manifest, null, 2)}\n`;
}

/** Checks the parsed JSON of a manifest. */
export function toManifest(json: unknown, file: string): Manifest {
  const version = z.object({ formatVersion: z.number() }).safeParse(json).data?.formatVersion;
  if (version !== undefined && version > RUN_FORMAT) {
    throw new InputError(
      `${file}: run format ${version} is newer than this release reads (${RUN_FORMAT}). Upgrade pricebench`,
    );
  }
  const parsed = schema.safeParse(json);
  if (parsed.success) return parsed.data;
  const [issue] = parsed.error.issues;
  throw new InputError(
    `${file}: ${issue.path.join('.')}: ${issue.message}. Restore the manifest that the experiment wrote`,
  );
}
