// From `--param ID.NAME=VALUE`, `--epsilon` and `--work` to the values of parameters, and back to the cells of a row.

import { z } from 'zod';
import { InputError } from '../../model/errors.js';
import { distinct } from '../../model/statistics.js';
import {
  type Parameter,
  type ParameterDeclarations,
  type ParameterValues,
  SHARED_PARAMETERS,
} from '../../solvers/parameters.js';
import { listOf, numeric } from './settings.js';

const ASSIGNMENT = /^([a-z][a-z\d-]*)\.(\w+)=(.+)$/;
const FORM = 'SOLVER.NAME=VALUE, such as grid.epsilon=0.2';

export const PARAM = z
  .preprocess((given) => [given].flat(), z.array(z.string(FORM).regex(ASSIGNMENT, FORM)))
  .describe(
    'set a parameter of a solver, a mechanism or a family, as `list` shows them; may be given several times',
  );

/** A solver, a mechanism or a family. A solver and a family may have the same id. */
export interface ParameterOwner {
  readonly id: string;
  readonly parameters?: ParameterDeclarations;
}

/** For each parameter that was set, the values to try. */
export type ParameterLists = Readonly<Record<string, readonly number[]>>;
export type Assignments = ReadonlyMap<ParameterOwner, ParameterLists>;

/** @param owners those that the command uses. A parameter of any other would have no effect, and is refused */
export function parseAssignments(
  assignments: readonly string[] = [],
  owners: readonly ParameterOwner[],
): Assignments {
  const lists = new Map<ParameterOwner, ParameterLists>();
  for (const assignment of assignments) {
    const [, id, name, text] = ASSIGNMENT.exec(assignment) ?? [];
    const fault = (problem: string): Error => new InputError(`--param ${assignment}: ${problem}`);
    const [owner, parameter] = findParameter(owners, id, name, fault);
    const values = listOf(valueSchema(parameter)).safeParse(text).data;
    if (!values) throw fault(`that is no value of ${name}. Give ${parameter.range}`);
    if (Object.hasOwn(lists.get(owner) ?? {}, name)) throw fault(`${id}.${name} is set twice. Give it once`);
    lists.set(owner, { ...lists.get(owner), [name]: values });
  }
  return lists;
}

function findParameter(
  owners: readonly ParameterOwner[],
  id: string,
  name: string,
  fault: (problem: string) => Error,
): [ParameterOwner, Parameter] {
  const named = distinct(owners.filter((owner) => owner.id === id));
  if (named.length === 0)
    throw fault(
      `this command does not use ${id}. Choose from: ${distinct(owners.map((owner) => owner.id)).join(', ')}`,
    );
  const having = named.filter(({ parameters = {} }) => Object.hasOwn(parameters, name));
  if (having.length > 1)
    throw fault(`both the solver and the family ${id} have this parameter. Rename one of them`);
  if (having[0]?.parameters) return [having[0], having[0].parameters[name]];
  const names = named.flatMap(({ parameters = {} }) => Object.keys(parameters));
  throw fault(
    names.length > 0
      ? `${id} has no such parameter. Choose from: ${names.join(', ')}`
      : `${id} has no parameters. Leave the flag out`,
  );
}

function valueSchema({ range, accepts, choices }: Parameter): z.ZodType<number> {
  const number = numeric(range, accepts);
  return choices ? z.preprocess((word) => choices.indexOf(String(word)), number) : number;
}

/** The one value of each parameter that `--param` sets, for a command that makes one run. */
export function assignedOnce(owners: readonly ParameterOwner[], param?: readonly string[]): ParameterValues {
  const values = [...parseAssignments(param, owners)].flatMap(([{ id }, lists]) =>
    Object.entries(lists).map(([name, [value, ...others]]) => {
      if (others.length === 0) return [name, value];
      throw new InputError(
        `--param ${id}.${name} has several values. Give one, or sweep them with "pricebench experiment"`,
      );
    }),
  );
  return Object.fromEntries(values);
}

/** For a command that runs one solver once, perhaps inside a mechanism. */
export function singleValues(
  solver: ParameterOwner,
  {
    param,
    epsilon,
    work,
  }: { readonly param?: readonly string[]; readonly epsilon?: number; readonly work?: number },
  mechanism?: ParameterOwner,
): Partial<ParameterValues> {
  return { epsilon, work, ...assignedOnce(mechanism ? [mechanism, solver] : [solver], param) };
}

/** Every combination of the listed values of the declared parameters. Other lists give just their first value. */
export function combinationsOf(declared: ParameterDeclarations, lists: ParameterLists): ParameterValues[] {
  let combinations: ParameterValues[] = [{}];
  for (const [name, values] of Object.entries(lists)) {
    const tried = Object.hasOwn(declared, name) ? values : values.slice(0, 1);
    combinations = combinations.flatMap((others) => tried.map((value) => ({ ...others, [name]: value })));
  }
  return combinations;
}

/** A value as the user writes it. */
export function spellValue({ choices }: Parameter, value: number): string | number {
  return choices ? choices[value] : value;
}

/**
 * The cells `parameters` and `default_parameters` of a row. Runs are paired and resumed by the first. It leaves out an
 * algorithm's own parameters where they have their default, so it can gain one without renaming its stored runs.
 */
export function spellParameters(
  declared: ParameterDeclarations,
  values: ParameterValues,
): { parameters?: string; defaultParameters?: string } {
  const [set, usual]: string[][] = [[], []];
  for (const [name, parameter] of Object.entries(declared)) {
    const isShared = Object.hasOwn(SHARED_PARAMETERS, name);
    const value = Object.hasOwn(values, name) ? values[name] : undefined;
    if (isShared && value === undefined) continue;
    const isUsual = !isShared && (value ?? parameter.default) === parameter.default;
    (isUsual ? usual : set).push(`${name}=${spellValue(parameter, value ?? parameter.default)}`);
  }
  return { parameters: set.join(' ') || undefined, defaultParameters: usual.join(' ') || undefined };
}
