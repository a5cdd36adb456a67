// What a claim of the paper consists of.

import type { FamilyParameters } from '../../generators/family.js';
import type { CustomerModel } from '../../model/problem.js';
import type { Row } from '../../model/row.js';
import type { Check, Facts } from './checks.js';
import type { SeparatingInstance } from './separating.js';

export interface Claim {
  /** Its random instances are those of the config with this name in experiments/. */
  readonly id: string;
  /** Where the paper has it. */
  readonly source: string;
  readonly cases: readonly Case[];
  /** Flags that make its experiment shorter. */
  readonly quick: object;
}

/** A class of instances. Of those that are drawn from it, only the ones that the case and the solver take are used. */
export interface InstanceClass {
  /** The id of the family whose bundles it has. */
  readonly family: string;
  /** Values for the family's parameters, of which one set is taken for each instance. */
  readonly settings?: readonly Partial<FamilyParameters>[];
  readonly model?: CustomerModel;
  /** Bundles may also be any sets of up to this many items. */
  readonly anySets?: number;
  readonly maxItems?: number;
  /** For an algorithm whose time grows with the amounts: the largest price and count. Values are then whole. */
  readonly maxAmount?: number;
  /** For one whose time grows only with the counts: the largest count. */
  readonly maxCount?: number;
  /** About how many times as long as one pass over the instance a run takes. By default 1. */
  readonly passes?: number;
}

export interface Case {
  readonly label?: string;
  readonly claim: string;
  /** The solver or mechanism that the claim is about. */
  readonly solver: string;
  /** Picks among the experiment's instances and settings. */
  only?(facts: Facts): boolean;
  /** The amount that is checked, if it is not the row's profit. */
  profitOf?(row: Row): number | undefined;
  readonly check: Check;
  /** Tested beside the random instances. They are run at this epsilon, if one is given. */
  readonly separating: readonly SeparatingInstance[];
  readonly epsilon?: number;
  /** Where a counterexample is sought. Every claim about the profit of a solver has one. */
  readonly search?: InstanceClass;
  /**
   * The ids of wrong algorithms, each of which the check must reject on some separating instance. A claim whose
   * experiment is itself a construction has no separating instances, and its controls are judged on their rows.
   */
  readonly controls: readonly string[];
  /** Where the paper gives only an order of growth: what is tested, and where that comes from. */
  readonly constant?: string;
  /** That constant is not in the paper's proof either. */
  readonly ownConstant?: boolean;
  /** What the ratios are of, if not of the profit to the optimum. */
  readonly measure?: string;
}
