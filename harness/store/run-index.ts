// A journal in memory.
import type { Entry, InstanceEntry, RunEntry } from '../../formats/run/journal.js';
import type { Manifest } from '../../formats/run/manifest.js';
import { naturalOrder } from '../../model/names.js';
import type { Row } from '../../model/row.js';
import { rowsOf, withStartUp } from './rows.js';

export type RunName = Pick<RunEntry, 'instance' | 'solver' | 'parameters' | 'repetition'>;

export function runKey({ instance, solver, parameters, repetition }: RunName): string {
  return JSON.stringify([instance, solver, parameters, repetition]);
}

export class RunIndex {
  readonly instances = new Map<string, { entry: InstanceEntry; runs: Map<string, RunEntry> }>();

  constructor(entries: Iterable<Entry>) {
    for (const entry of entries) this.add(entry);
  }

  /** A later run takes the place of an earlier one with the same name. */
  add(entry: Entry): void {
    if (entry.type === 'run') this.instances.get(entry.instance)?.runs.set(runKey(entry), entry);
    else if (!this.instances.has(entry.name)) this.instances.set(entry.name, { entry, runs: new Map() });
  }

  recall(name: RunName): RunEntry | undefined {
    return this.instances.get(name.instance)?.runs.get(runKey(name));
  }

  *runs(): Generator<RunEntry> {
    for (const { runs } of this.instances.values()) yield* runs.values();
  }

  /** In an order that does not depend on which run ended first, or on how often the experiment was resumed. */
  rows(manifest: Manifest): Row[] {
    const { listed, config } = manifest;
    const all = [...this.instances.values()];
    const families = [config.family].flat();
    const rank = ({ solver }: RunEntry): number => listed.indexOf(solver);
    return naturalOrder(all.map(({ entry }) => entry.name))
      .map((index) => all[index])
      .sort((a, b) => families.indexOf(a.entry.family) - families.indexOf(b.entry.family))
      .flatMap(({ entry, runs }) => {
        const ordered = [...runs.values()].sort(
          (a, b) => rank(a) - rank(b) || compareSettings(a, b) || a.repetition - b.repetition,
        );
        return withStartUp(rowsOf(entry, ordered, listed), manifest);
      });
  }
}

/** Orders two settings of one solver by their values, with the parameters in alphabetical order. */
function compareSettings(a: RunEntry, b: RunEntry): number {
  const [first, second] = [a, b].map(({ parameters = '', defaultParameters = '' }) =>
    `${parameters} ${defaultParameters}`.trim().split(' ').sort(),
  );
  const at = first.findIndex((setting, k) => setting !== second[k]);
  if (at < 0) return first.length - second.length;
  const [x, y = ''] = [first[at], second[at]].map((setting) => setting?.split('=')[1]);
  return Number(x) - Number(y) || (x ?? '').localeCompare(y, 'en');
}
