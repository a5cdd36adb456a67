import type { Instance } from '../model/instance.js';
import type { CustomerModel, Demand } from '../model/problem.js';
import type { Random } from '../model/random.js';

export const DISTRIBUTION_IDS = ['uniform', 'equal-revenue', 'log-normal', 'noisy-additive'] as const;
export const ORDER_IDS = ['random', 'rising', 'falling', 'shifting'] as const;

/** The parameters of a generated instance. Each family reads `items` and the ones that it lists. */
export interface FamilyParameters {
  readonly items: number;
  readonly customers: number;
  /** How values are drawn. */
  readonly values: (typeof DISTRIBUTION_IDS)[number];
  /** The largest value; for `noisy-additive`, the largest worth of one item. */
  readonly maxValue: number;
  /** The order in which the customers arrive. */
  readonly order: (typeof ORDER_IDS)[number];
  /** The number of items in a bundle. */
  readonly k: number;
  /** The share of customers who want a single item. */
  readonly loops: number;
  /** The number of segments in a trip. With `maxLength`, it is the minimum. */
  readonly length: number;
  /** The maximum number of segments in a trip. 0 means the same as `length`. */
  readonly maxLength: number;
  /** The probability that a bundle holds any one item. */
  readonly density: number;
}

export type ParameterName = keyof FamilyParameters;
export type OwnValues = Readonly<Record<string, number>>;

/** A default never changes, because the instance that a seed gives depends on it. */
export const DEFAULTS: FamilyParameters = {
  items: 16,
  customers: 40,
  values: 'uniform',
  maxValue: 100,
  order: 'random',
  k: 3,
  loops: 0.1,
  length: 4,
  maxLength: 0,
  density: 0.2,
};

/** Bundles and values have separate random streams, so one seed gives the same bundles under every distribution. */
export interface Streams {
  readonly bundles: Random;
  readonly values: Random;
}

/** Values for some parameters, of which every combination is taken. */
export type Grid = { readonly [Name in ParameterName]?: readonly FamilyParameters[Name][] };

/** The result that a family's experiment illustrates. Its report opens with the ratio against the quantity. */
export interface Theorem {
  /** The id of the solver whose guarantee it proves. */
  readonly solver: string;
  /** The parameter that sets the quantity in the guarantee. */
  readonly parameter: 'items' | 'k' | 'maxLength';
  /** A family with planted prices on which the guarantee is nearly tight, with its other parameters. */
  readonly tight?: { readonly family: Family; readonly parameters?: Partial<FamilyParameters> };
}

/** A family is a way to generate instances from parameters and a seed. */
export interface Family {
  readonly id: string;
  /** A one-line description for `list` and `--help`. */
  readonly summary: string;
  /** Only a plugin's family has a version, because the built-in families never change. */
  readonly version?: string;
  readonly parameters: readonly ParameterName[];
  /** The model of its instances, if that is not `single-minded`. */
  readonly model?: CustomerModel;
  /** The family's own defaults, which override `DEFAULTS`. */
  readonly defaults?: Partial<FamilyParameters>;
  /** The sizes that an experiment uses if the user gives none. They never change, as run folders rely on them. */
  readonly grid: Grid;
  /**
   * Further instances of the default experiment, which give the theorem's quantity at least four values. They have the
   * sizes of `grid` where they name none, and are left out if the user gives a size or any of their parameters.
   */
  readonly sweep?: Grid;
  readonly theorem?: Theorem;
  /** Whether the family uses no randomness, so that every seed gives the same instance. */
  readonly deterministic?: boolean;
  /**
   * A family about loss leaders defines this. Its values are margins above cost, and an experiment also solves
   * each instance with every item at the cost returned here.
   */
  costOf?(parameters: FamilyParameters): number;
  /** Whole prices that are meant to take every customer's whole value. Where the audit confirms that, no solver is needed. */
  planted?(parameters: FamilyParameters): Float64Array;
  /**
   * Returns a message that says what is wrong with these parameters and how to mend it, or undefined if they are
   * valid.
   */
  reject?(parameters: FamilyParameters): string | undefined;
  /** @param own the values that were set for parameters which only this family has */
  generate(parameters: FamilyParameters, streams: Streams, own: OwnValues): Demand | Instance;
}
