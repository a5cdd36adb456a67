// The parameters of a family, declared as a solver's are, so that `list` and `--param` treat both alike.

import {
  DEFAULTS,
  DISTRIBUTION_IDS,
  type Family,
  type FamilyParameters,
  ORDER_IDS,
  type ParameterName,
} from '../../generators/family.js';
import {
  choiceOf,
  type Parameter,
  type ParameterDeclarations,
  type ParameterValues,
} from '../../solvers/parameters.js';
import { type ParameterOwner, spellValue } from './parameters.js';
import { FAMILY_SETTINGS } from './settings.js';

const CHOICES: Partial<Record<ParameterName, readonly string[]>> = {
  values: DISTRIBUTION_IDS,
  order: ORDER_IDS,
};

/** A family from a plugin may declare parameters besides the standard ones, which have flags. */
export interface ExtensibleFamily extends Family {
  readonly ownParameters?: ParameterDeclarations;
}

export function familyOwner(family: ExtensibleFamily): Required<ParameterOwner> {
  const standard = (['items', ...family.parameters] as const).map((name) => [name, declare(family, name)]);
  return { id: family.id, parameters: { ...Object.fromEntries(standard), ...family.ownParameters } };
}

function declare(family: Family, name: ParameterName): Parameter {
  const schema = FAMILY_SETTINGS[name];
  const summary = (schema.description ?? '').replace(/(, for the .*| \(default .*)$/, '');
  const usual = family.defaults?.[name] ?? DEFAULTS[name];
  if (typeof usual === 'string') return choiceOf(summary, CHOICES[name] ?? [], usual);
  return {
    summary,
    default: usual,
    range: schema.safeParse(Number.NaN).error?.issues[0].message ?? 'a number',
    accepts: (value) => schema.safeParse(value).success,
  };
}

/** Divides values that `--param` has set into those of the standard parameters and those of the family's own. */
export function splitValues(
  family: ExtensibleFamily,
  values: ParameterValues,
): { standard: Partial<FamilyParameters>; own: ParameterValues } {
  const { parameters } = familyOwner(family);
  const isStandard = ([name]: [string, number]): boolean => Object.hasOwn(FAMILY_SETTINGS, name);
  const entries = Object.entries(values);
  return {
    standard: Object.fromEntries(
      entries.filter(isStandard).map(([name, value]) => [name, spellValue(parameters[name], value)]),
    ),
    own: Object.fromEntries(entries.filter((entry) => !isStandard(entry))),
  };
}
