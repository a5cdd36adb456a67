import type { Family, FamilyParameters, ParameterName } from '../../generators/family.js';
import { FAMILIES, generateInstance } from '../../generators/index.js';
import { choose, InputError } from '../../model/errors.js';
import type { Instance } from '../../model/instance.js';
import { type ExtensibleFamily, familyOwner, splitValues } from '../options/family-parameters.js';
import { flagOf, optionLabel } from '../options/flag-name.js';
import { assignedOnce } from '../options/parameters.js';
import { FAMILY_SETTINGS, parseSettings, seed } from '../options/settings.js';

export interface GenerateOptions extends Partial<FamilyParameters> {
  /** Default 1. */
  readonly seed?: number;
}

/** An instance of a family. The same family, options and seed give the same instance in every release. */
export function generate(family: string, options: GenerateOptions = {}): Instance {
  return generateFrom(choose('family', FAMILIES, family), options);
}

/** @param param assignments such as `star.spread=2`, which override the options */
export function generateFrom(
  chosen: ExtensibleFamily,
  options: GenerateOptions,
  param?: readonly string[],
): Instance {
  const { seed: given = 1, ...parameters } = parseSettings(
    { ...FAMILY_SETTINGS, seed },
    options,
    optionLabel,
  );
  refuseUnusedParameters([chosen], parameters);
  const { standard, own } = splitValues(chosen, assignedOnce([familyOwner(chosen)], param));
  return generateInstance(chosen, { ...parameters, ...standard }, given, own);
}

/** Refuses a parameter that none of the families reads, because ignoring it would mislead the user. */
export function refuseUnusedParameters(
  families: readonly Family[],
  given: Partial<Record<ParameterName, unknown>>,
): void {
  for (const name of Object.keys(FAMILY_SETTINGS) as ParameterName[]) {
    // The size flags are taken by every family, so that one command line serves them all.
    const isSize = families.length > 0 && (name === 'items' || name === 'customers');
    if (given[name] === undefined || isSize || families.some((family) => family.parameters.includes(name)))
      continue;
    const readers = FAMILIES.filter((family) => name === 'items' || family.parameters.includes(name));
    throw new InputError(
      `${flagOf(name)} has no effect on these instances. Leave it out, or choose --family from: ${readers.map(({ id }) => id).join(', ')}`,
    );
  }
}
