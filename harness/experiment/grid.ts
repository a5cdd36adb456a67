// The combinations of a family's parameters that an experiment calls for.
import {
  DEFAULTS,
  type FamilyParameters,
  type Grid,
  type OwnValues,
  type ParameterName,
} from '../../generators/family.js';
import { completeParameters } from '../../generators/index.js';
import { InputError } from '../../model/errors.js';
import { MAX_SIZES } from '../../model/max-sizes.js';
import { groupsOf } from '../../model/statistics.js';
import { type ExtensibleFamily, familyOwner, splitValues } from '../options/family-parameters.js';
import { combinationsOf, type ParameterLists } from '../options/parameters.js';
import { type Config, multipleOf } from './config.js';

/** A family, with the values that `--param` gives its parameters. */
export interface SweptFamily {
  readonly family: ExtensibleFamily;
  readonly lists?: ParameterLists;
}

export interface FamilyPoint {
  readonly family: ExtensibleFamily;
  readonly parameters: FamilyParameters;
  readonly own: OwnValues;
}

/** See `Family.sweep`. */
export function sweepOf(swept: SweptFamily, config: Config): FamilyPoint[] {
  const { grid, sweep } = swept.family;
  const keys = ['items', 'customers', ...Object.keys(sweep ?? {})] as ParameterName[];
  const isGiven = keys.some((key) => config[key] ?? swept.lists?.[key]);
  return sweep && !isGiven ? gridOf(swept, config, { ...grid, ...sweep }) : [];
}

/** @param usual the values of the parameters that the user has not given */
export function gridOf(
  { family, lists: assigned = {} }: SweptFamily,
  config: Config,
  usual: Grid,
): FamilyPoint[] {
  let grid: GridPoint[] = [{}];
  for (const key of ['items', ...family.parameters] as const) {
    const choices: readonly unknown[] | undefined = config[key] ?? usual[key];
    if (choices && !assigned[key])
      grid = grid.flatMap((point) => choices.map((choice) => ({ ...point, [key]: choice })));
  }
  const combinations = combinationsOf(familyOwner(family).parameters, assigned).map((values) =>
    splitValues(family, values),
  );
  const points = grid.flatMap((point) =>
    combinations.map(({ standard, own }) => ({
      family,
      parameters: completeParameters(family, withCustomers({ ...point, ...standard })),
      own,
    })),
  );
  // With 8 items, `32` and `4n` are the same size.
  return groupsOf(points, ({ parameters, own }) => [parameters, own]).map(([first]) => first);
}

type GridPoint = Partial<Omit<FamilyParameters, 'customers'>> & { readonly customers?: number | string };

function withCustomers({ customers, ...rest }: GridPoint): Partial<FamilyParameters> {
  if (typeof customers !== 'string') return { ...rest, customers };
  const { items = DEFAULTS.items } = rest;
  const count = Math.round(multipleOf(customers) * items);
  if (count < 1 || count > MAX_SIZES.customers)
    throw new InputError(
      `--customers ${customers} gives ${count} customers for ${items} items. Give a multiple that makes from 1 to ${MAX_SIZES.customers}`,
    );
  return { ...rest, customers: count };
}
