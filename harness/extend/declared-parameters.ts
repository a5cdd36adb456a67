// The parameters that a user's solver, mechanism or family declares, and the values that it gets for them.
import { z } from 'zod';
import {
  choiceOf,
  type Parameter,
  type ParameterDeclarations,
  type ParameterValues,
  SHARED_PARAMETERS,
} from '../../solvers/parameters.js';
import { spellValue } from '../options/parameters.js';
import { FAMILY_SETTINGS } from '../options/settings.js';
import type { ParameterDefinition, PlainValues } from './plugin-types.js';

/** Names and words become parts of file names, and of cells that are split at spaces. */
const NAME = /^[a-z][a-zA-Z\d]{0,29}$/;
const WORD = /^[a-z][a-z\d-]{0,29}$/;
const BOOLEANS = ['false', 'true'];
const FORM =
  'a parameter such as { default: 10, min: 1, max: 99, integer: true }, { default: "best", choices: ["best", "first"] } or { default: true }, whose default is one of its values and whose choices are lower-case words';

const summary = z.string().optional();
const DEFINITION = z
  .union(
    [
      z.strictObject({
        summary,
        default: z.number(),
        min: z.number().optional(),
        max: z.number().optional(),
        integer: z.boolean().optional(),
      }),
      z.strictObject({ summary, default: z.string(), choices: z.array(z.string()) }),
      z.strictObject({ summary, default: z.boolean() }),
    ],
    FORM,
  )
  .refine((definition) => {
    const parameter = declare(definition);
    return parameter.accepts(parameter.default) && (parameter.choices ?? []).every((word) => WORD.test(word));
  }, FORM);

function definitionsWithout(taken: object): z.ZodType<Record<string, ParameterDefinition> | undefined> {
  const isFree = (name: string): boolean => NAME.test(name) && !(name in taken);
  return z
    .record(z.string(), DEFINITION, 'an object of parameters by name')
    .refine(
      (definitions) => Object.keys(definitions).every(isFree),
      `named in camel case, such as maxRounds, and by none of these names, which have flags: ${Object.keys(taken).join(', ')}`,
    )
    .optional();
}

export const ALGORITHM_PARAMETERS = definitionsWithout(SHARED_PARAMETERS);
export const FAMILY_PARAMETERS = definitionsWithout(FAMILY_SETTINGS);

type Definitions = Readonly<Record<string, ParameterDefinition>>;

export function declarationsOf(definitions: Definitions = {}): ParameterDeclarations {
  return Object.fromEntries(Object.entries(definitions).map(([name, own]) => [name, declare(own)]));
}

/** Returns a function that gives each parameter its value or its default, as the user's code expects it. */
export function plainValuesFor(definitions: Definitions = {}): (values: ParameterValues) => PlainValues {
  const declared = Object.entries(declarationsOf(definitions));
  return (values) => {
    const plain: Record<string, number | string | boolean> = {};
    for (const [name, parameter] of declared) {
      const value = spellValue(parameter, values[name] ?? parameter.default);
      plain[name] = typeof definitions[name].default === 'boolean' ? value === 'true' : value;
    }
    return plain;
  };
}

function declare(definition: ParameterDefinition): Parameter {
  const { summary: text = 'from a plugin' } = definition;
  if ('choices' in definition) return choiceOf(text, definition.choices, definition.default);
  if (typeof definition.default === 'boolean') return choiceOf(text, BOOLEANS, String(definition.default));
  const {
    min = -Infinity,
    max = Infinity,
    integer,
  } = definition as { min?: number; max?: number; integer?: boolean };
  const ends = [min > -Infinity && `from ${min}`, max < Infinity && `up to ${max}`].filter(Boolean);
  return {
    summary: text,
    default: definition.default,
    range: [integer ? 'a whole number' : 'a number', ...ends].join(' '),
    accepts: (value) => value >= min && value <= max && (!integer || Number.isInteger(value)),
  };
}
