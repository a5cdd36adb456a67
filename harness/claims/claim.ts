// What a claim of the paper consists of.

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
