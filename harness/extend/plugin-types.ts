// What a plugin exports. These types are public: they may gain optional fields, and nothing else.
import type { AnyInstanceData, InstanceData } from '../../formats/instance/json/json.js';
import type { CustomerModel } from '../../model/problem.js';

/** An instance as plain data, which is also the JSON that an external command reads. Identical customers are merged. */
export interface PlainInstance {
  items: string[];
  /** In falling order of value. */
  customers: {
    bundle: string[];
    value: number;
    count: number;
    /** For unit demand, the value of each item of `bundle`. `value` is then the largest. */
    values?: number[];
    /** For a multi-minded customer, all their bundles. `bundle` and `value` are then those of the most valued one. */
    alternatives?: { bundle: string[]; value: number }[];
  }[];
  /** Only for a model other than `single-minded`. */
  model?: CustomerModel;
}

/**
 * A price for every item, by name or in the order of `items`. A number stands for the decimal that it prints
 * as. A string may also be a fraction, such as `37/3`.
 */
export type Prices = Readonly<Record<string, number | string>> | readonly (number | string)[];

export interface PluginContext {
  /** Draws uniformly from [0, 1). Use no other source, so that runs can be repeated. */
  random(): number;
  /** The seconds that are left. */
  remaining(): number;
  /** The experiment's `--epsilon`, for a solver that sets `usesEpsilon`. */
  readonly epsilon: number;
}

export interface PluginSolver {
  /** Lower-case letters, digits and dashes. */
  readonly id: string;
  readonly summary?: string;
  /** Runs are only resumed under the same version. By default it is a hash of the plugin's files. */
  readonly version?: string;
  /** It draws from `context.random`, so experiments repeat it. */
  readonly randomized?: boolean;
  readonly usesEpsilon?: boolean;
  /** It stands in for the built-in solver with this `id`, and is held to that solver's guarantee. */
  readonly replace?: boolean;
  /** Why it does not apply to the instance, or undefined if it does. */
  skip?(instance: PlainInstance): string | undefined;
  /** The fraction of the optimum that it claims to earn, on every run or as the mean of its runs. */
  guarantee?(
    instance: PlainInstance,
    parameters: { epsilon: number },
  ): { fraction: number; kind: 'always' | 'expected' } | undefined;
  /** Awaited before `solve`, and not timed. */
  load?(): Promise<void>;
  solve(instance: PlainInstance, context: PluginContext): Prices;
}

export interface PluginFamily {
  /** Lower-case letters, digits and dashes. */
  readonly id: string;
  readonly summary?: string;
  readonly version?: string;
  /** Returns what `createInstance` takes. `random` depends on the id, the sizes and the seed. */
  generate(request: { items: number; customers: number; random(): number }): InstanceData;
}

// The definitions below can do all that `PluginSolver` and `PluginFamily` can, and more. `Values` is the type of their
// parameters' values, such as `{ rounds: number }`.

/** A number within a range, one of a few lower-case words, or a switch. */
export type ParameterDefinition = { readonly summary?: string } & (
  | { readonly default: number; readonly min?: number; readonly max?: number; readonly integer?: boolean }
  | { readonly default: string; readonly choices: readonly string[] }
  | { readonly default: boolean }
);

export type PlainValues = Readonly<Record<string, number | string | boolean>>;
type Numbers = Readonly<Record<string, number>>;

interface Parameterized<Values> {
  /** By name, in camel case. `list` shows them, and `--param` sets or sweeps them. */
  readonly parameters?: { readonly [Name in keyof Values]: ParameterDefinition };
}

/** What some prices earn, by the exact audit. */
export interface PlainAudit {
  readonly profit: number;
  readonly exactProfit: string;
  /** For each entry of the instance's `customers`, whether they buy. */
  readonly buys: boolean[];
}

export interface BuiltInOptions {
  /** The solver's parameters, such as `{ work: 5 }`. */
  readonly parameters?: PlainValues;
  /** In seconds. It never gets more than the time that is left. */
  readonly timeLimit?: number;
  /** For `search`, `auto` and `exact`: prices to start from. */
  readonly start?: Prices;
  /** Another instance to solve, such as a part of this one. */
  readonly instance?: AnyInstanceData;
}

export interface BuiltInAnswer extends PlainAudit {
  readonly items: string[];
  /** In the order of `items`. A fraction such as 1/3 is rounded down, so that no buyer is lost. */
  readonly prices: number[];
  readonly exactPrices: string[];
  readonly status: 'optimal' | 'feasible';
  readonly upperBound?: number;
}

export interface SolverContext<Values = Numbers> extends PluginContext {
  readonly parameters: Values;
  /** Runs a built-in solver. It rejects with the reason if that solver does not apply. */
  solve(solver: string, options?: BuiltInOptions): Promise<BuiltInAnswer>;
  evaluate(prices: Prices): PlainAudit;
  /** Like `evaluate`, and keeps the prices if they are the best so far. Those count even if the time runs out. */
  report(prices: Prices): PlainAudit;
}

export interface SolverDefinition<Values = Numbers>
  extends Omit<PluginSolver, 'solve' | 'guarantee'>,
    Parameterized<Values> {
  /** The customer models that it solves. By default only `single-minded`. */
  readonly models?: readonly CustomerModel[];
  guarantee?(
    instance: PlainInstance,
    parameters: Values & { epsilon: number },
  ): { fraction: number; kind: 'always' | 'expected' } | undefined;
  /** It need not return prices if it has reported some. */
  solve(
    instance: PlainInstance,
    context: SolverContext<Values>,
    // biome-ignore lint/suspicious/noConfusingVoidType: a function without a return statement must fit
  ): Prices | void | Promise<Prices | void>;
}

export interface FamilyDefinition<Values = Numbers>
  extends Omit<PluginFamily, 'generate'>,
    Parameterized<Values> {
  generate(request: { items: number; customers: number; random(): number; parameters: Values }): InstanceData;
}

/** What an online mechanism knows before the first customer comes. */
export interface MechanismSetting<Values = Numbers> {
  readonly items: string[];
  readonly largestBundle: number;
  /** No value is higher. It is Infinity for a mechanism that sees each customer. */
  readonly maxValue: number;
  readonly parameters: Values;
  readonly epsilon: number;
  random(): number;
}

export interface PlainSeller<Feedback> {
  /** The prices for the next customer, in the order of `items`. */
  post(): readonly number[];
  learn(feedback: Feedback): void;
}

/** `sees` says what it learns after each customer: their bundle and value, the bundle sold if any, or what was paid. */
export type MechanismDefinition<Values = Numbers> = Pick<
  PluginSolver,
  'id' | 'summary' | 'version' | 'usesEpsilon'
> &
  Parameterized<Values> &
  (
    | {
        readonly sees: 'customer';
        open(setting: MechanismSetting<Values>): PlainSeller<{ bundle: string[]; value: number }>;
      }
    | {
        readonly sees: 'purchase';
        open(setting: MechanismSetting<Values>): PlainSeller<string[] | undefined>;
      }
    | { readonly sees: 'earnings'; open(setting: MechanismSetting<Values>): PlainSeller<number> }
  );
