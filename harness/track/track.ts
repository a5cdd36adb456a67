// Runs one experiment over a range of commits, and says what changed.
import { InputError } from '../../model/errors.js';
import { type Span, shortHash } from '../../reports/analysis/trend-steps.js';
import { commitLabel, type HistoryResult } from '../../reports/documents/history.js';
import { lockFolder } from '../store/lock.js';
import { type HistoryOptions, RecordedHistory } from './history.js';
import { Project } from './project.js';
import { claimFolder, Records } from './records.js';
import { Repository } from './repository.js';
import { bisect, evenlySpaced, sweep } from './searches.js';
import { Worktrees } from './worktrees.js';

export interface TrackOptions extends HistoryOptions {
  /** As `A..B`. */
  readonly commits: string;
  readonly steps?: number;
  readonly bisect?: boolean;
  readonly out: string;
}

export interface Tracked extends HistoryResult {
  /** The run folder of each experiment. */
  readonly folders: readonly string[];
  readonly builds: number;
}

export async function track(config: string, options: TrackOptions): Promise<Tracked> {
  const repository = new Repository();
  const commits = repository.commitsIn(options.commits, options.warn);
  const project = new Project(config, repository.root);
  const records = new Records(options.out, project.digest());
  claimFolder(options.out);
  const unlock = await lockFolder(options.out);
  let worktrees: Worktrees | undefined;
  try {
    worktrees = new Worktrees(repository);
    const history = new RecordedHistory(commits, project, records, worktrees, options);
    const found = await (options.bisect
      ? bisect(history, commits.length)
      : sweep(history, evenlySpaced(commits.length, options.steps)));
    const skipped = inOrder(history.skipped).map(([position, reason]) => ({ ...commits[position], reason }));
    if (!found) {
      const { hash, reason } = skipped[skipped.length - 1];
      throw new InputError(
        `fewer than two of the commits could be run. Commit ${shortHash(hash)} was skipped, as ${reason}\nCheck the key "build" in ${config}, and that the code is committed. To try the same commits again, give --retry`,
      );
    }
    const ran = inOrder(history.folders);
    const indices = new Map(ran.map(([position], index) => [position, index]));
    const renumbered = <S extends Span>(span: S): S => ({
      ...span,
      from: indices.get(span.from),
      to: indices.get(span.to),
    });
    const { overall, steps, drifts, regression, isConfirmed } = found;
    return {
      experiments: ran.map(([position, folder]) => ({
        ...folder,
        name: commitLabel(commits[position]),
        commit: commits[position],
      })),
      folders: ran.map(([position]) => records.runFolder(commits[position].hash)),
      skipped,
      commits: commits.length,
      builds: history.builds,
      overall: renumbered(overall),
      steps: steps.map(renumbered),
      drifts: drifts.map(renumbered),
      comparisons: history.comparisons.map(renumbered),
      regression: regression && {
        ...renumbered(regression),
        suspects: regression.to - regression.from,
        isConfirmed,
      },
    };
  } finally {
    worktrees?.close();
    unlock();
  }
}

function inOrder<T>(byPosition: ReadonlyMap<number, T>): [number, T][] {
  return [...byPosition].sort(([a], [b]) => a - b);
}
