// A folder can be resumed by the same experiment, or by one that only adds to it. All else is a conflict.

import type { Manifest } from '../../formats/run/manifest.js';
import { textOfVersion } from '../extend/command-files.js';
import { flagOf } from '../options/flag-name.js';
import { BELOW_COST, BOUNDS, PLANTED } from './rows.js';
import type { RunIndex } from './run-index.js';

/** These settings change a run's result but are not part of its key, so they must stay the same on resuming. */
const FIXED = [
  'timeLimit',
  'work',
  'samples',
  'optimum',
  'costs',
  'belowCost',
  'tick',
  'endings',
  'limits',
  'rules',
  'current',
  'maxChange',
  'repairPrices',
  'testCustomers',
  'shuffle',
  'offlineSolver',
  'shard',
] as const;

/** Where two manifests disagree on these settings, an input or a solver's version. */
export function disagreement(
  stored: Manifest,
  wanted: Manifest,
  keys: readonly string[] = FIXED,
): string | undefined {
  const spell = (key: string, { config }: Manifest): string =>
    config[key] === undefined || config[key] === false
      ? `no ${flagOf(key)}`
      : `${flagOf(key)} ${JSON.stringify(config[key])}`;
  const mayGrow = (name: string): boolean => keys === FIXED && name === 'work' && addsWork(stored, wanted);
  const key = keys.find((name) => spell(name, stored) !== spell(name, wanted) && !mayGrow(name));
  if (key) return `it was run with ${spell(key, stored)}, not ${spell(key, wanted)}`;
  const input = firstChange(stored.inputs, wanted.inputs);
  if (input) return `the ${input.name} has changed`;
  const version = firstChange(
    stored.solverVersions,
    wanted.solverVersions,
    (before, after) => before === textOfVersion(after) || after === textOfVersion(before),
  );
  if (!version) return undefined;
  const { name, before, after } = version;
  const edited =
    textOfVersion(before) === textOfVersion(after) ? ', as a file of that command has changed' : '';
  return `it was run with version ${before} of ${name}, not ${after}${edited}`;
}

/** Whether the list of work limits has only grown. An online mechanism's offline solver takes the first of them. */
function addsWork(stored: Manifest, wanted: Manifest): boolean {
  const [before, after] = [stored, wanted].map(({ config }) => [config.work].flat());
  return (
    before.every((work) => after.includes(work)) && (!stored.config.mechanisms || before[0] === after[0])
  );
}

/** The first name that both records have, with different values. */
function firstChange(
  before: Readonly<Record<string, string>>,
  after: Readonly<Record<string, string>>,
  areAlike = (_before: string, _after: string): boolean => false,
): { name: string; before: string; after: string } | undefined {
  const name = Object.keys(before).find(
    (key) => Object.hasOwn(after, key) && after[key] !== before[key] && !areAlike(before[key], after[key]),
  );
  return name === undefined ? undefined : { name, before: before[name], after: after[name] };
}

/** The runs that an experiment calls for: each configuration on each instance. */
export interface Scope {
  readonly instances: ReadonlySet<string>;
  /** Those that failed or timed out are to be made again. */
  readonly retry?: boolean;
  readonly configurations: readonly {
    readonly id: string;
    readonly parameters?: string;
    readonly repeats: number;
    readonly listed: boolean;
  }[];
}

/** A retry may have a longer time limit. The manifest keeps the first, and a run with another records its own. */
export function retried(stored: Manifest, wanted: Manifest): Manifest {
  const { timeLimit } = stored.config;
  const isLonger = Number(wanted.config.timeLimit) > Number(timeLimit);
  return isLonger ? { ...wanted, config: { ...wanted.config, timeLimit } } : wanted;
}

/** Describes a finished run that the new experiment does not include, if there is one. */
export function leftOut(index: RunIndex, stored: Manifest, scope: Scope): string | undefined {
  const dropped = [...index.instances.keys()].find((name) => !scope.instances.has(name));
  if (dropped) return `it has runs on ${dropped}, which this command leaves out`;
  for (const { solver, parameters, repetition, added } of index.runs()) {
    if ([BOUNDS, BELOW_COST, PLANTED].includes(solver)) continue;
    const planned = scope.configurations.find(
      (configuration) => configuration.id === solver && configuration.parameters === parameters,
    );
    if (!planned || (stored.listed.includes(solver) && !planned.listed))
      return `it has runs of ${[solver, parameters].filter(Boolean).join(' with ')}, which this command leaves out`;
    if (repetition > planned.repeats && !added)
      return `it has more than ${planned.repeats} repetitions of ${solver}`;
  }
  return undefined;
}
