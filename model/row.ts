/**
 * How a run ended. `optimal` and `feasible` runs have prices; the others have a reason instead.
 * A solver that stopped at the time limit with prices in hand is `feasible`, and `stopped`.
 */
export const STATUSES = ['optimal', 'feasible', 'skipped', 'timeout', 'failed'] as const;
export type Status = (typeof STATUSES)[number];

/**
 * Why a run ended early or was not made, for programs to decide by. `reason` says the same to a person.
 * `not-default` is a skip: the solver is slow at that size, and was not asked for by name.
 * `added` marks a repetition that was made only because a mean lay below its guarantee, however it ended.
 */
export const CAUSES = [
  'time-limit',
  'work-limit',
  'memory-limit',
  'interrupted',
  'not-default',
  'added',
] as const;
export type Cause = (typeof CAUSES)[number];

/** One run of one solver on one instance: a row of results.csv. Undefined is an empty cell. */
export interface Row {
  /** A family id, or `file` for a user's file. */
  readonly family: string;
  /** A name that is unique within the run folder. */
  readonly instance: string;
  readonly items: number;
  /** The number of rows in the instance, before identical ones are merged. */
  readonly customers: number;
  /** The k and the B of the guarantees: the size of the largest bundle, and the most customers who want one item. */
  readonly largestBundle?: number;
  readonly maxItemLoad?: number;
  /** The generator's seed. Undefined for a file. */
  readonly seed?: number;
  /** The family's other parameters, such as `values=uniform k=3`. */
  readonly settings?: string;
  /** A solver's or a mechanism's id. */
  readonly solver: string;
  readonly kind?: 'solver' | 'mechanism';
  /** Counts from 1. Only randomised solvers and mechanisms have more than one. */
  readonly repetition: number;
  readonly status: Status;
  readonly profit?: number;
  /** Undefined unless proved. */
  readonly optimum?: number;
  /** The least upper bound on the optimum that is known for the instance. */
  readonly upperBound?: number;
  readonly ratio?: number;
  /** A ratio against a `bound` understates the true one: it can confirm a guarantee, never refute it. */
  readonly ratioBasis?: 'optimum' | 'bound';
  /** The fraction of the optimum that the solver is proved to earn on this instance. */
  readonly guarantee?: number;
  readonly guaranteeKind?: 'always' | 'expected';
  /** The median of `samples`. */
  readonly seconds?: number;
  /** The solver was cut short by a limit, and returned the best it had. */
  readonly stopped: boolean;
  readonly cause?: Cause;
  /** Why the run was skipped, stopped or failed, or why `optimal` was withheld. */
  readonly reason?: string;
  /** A check that this run broke: its guarantee, or a claimed optimum or bound. */
  readonly violation?: string;
  /** `12`, `12.5` or `37/3`. */
  readonly exactProfit?: string;
  /** The upper bound that this run itself gave. */
  readonly solverBound?: number;
  /** The solver's parameters, such as `epsilon=0.1`. */
  readonly parameters?: string;
  /** A hash of the instance's content. */
  readonly digest: string;
  /** What restricts the prices, such as `tick=0.1 limits`. The optimum, the bound and the ratio are among such prices. */
  readonly domain?: string;
  /** What today's prices earn, if they were given. */
  readonly currentProfit?: number;
  /** The run's price table, as a path inside the run folder. */
  readonly prices?: string;
  /** Every timed call, in seconds. */
  readonly samples: readonly number[];
  /** For `positivity-gap`: the proved optimum when items may be priced below cost. */
  readonly belowCostOptimum?: number;
  /** The parameters that `parameters` leaves out because they have their default, such as `temperature=1`. */
  readonly defaultParameters?: string;
  /** The seconds that a fixed task took beside the samples. It shows how fast the machine was at that moment. */
  readonly calibration?: number;
  /** Set if the times include the start-up of a program, as those of a command do that is not persistent. */
  readonly startUp?: 'included';
  /** The seconds by which the answer came after the time limit, within the grace that a solver has to hand it in. */
  readonly overtime?: number;
  /** In seconds. Only for a run to which `--retry` gave a longer limit than the config's. */
  readonly timeLimit?: number;
  /** Only if the prices lose buyers by a last digit: what they would earn with `--repair-prices`. */
  readonly repairedProfit?: number;
  /** Only if `--repair-prices` has lowered the prices: what the solver's own earn. */
  readonly unrepairedProfit?: number;
  /** A number of new customers of the same law, the sum of their values, and what the prices earn from all of them. */
  readonly testCustomers?: number;
  readonly testValue?: number;
  readonly testProfit?: number;

  // Only for a solver that reports its progress. The lists have one entry for each moment, and the last is the answer.

  /** In rising order, from the start of the solve. */
  readonly traceSeconds?: readonly number[];
  /** The best profit so far. */
  readonly traceProfit?: readonly number[];
  /** The solver's own upper bound so far. Undefined if it gives none. */
  readonly traceBound?: readonly number[];

  // Only for mechanisms. Their prices change, so their `ratio` to the best fixed prices may pass 1.

  readonly arrivals?: number;
  /** A hash of the customers in their order. */
  readonly stream?: string;
  readonly offlineSolver?: string;
  readonly offlineProfit?: number;
  /** `offlineProfit` less `profit`. */
  readonly regret?: number;
  /** The least profit that is proved in expectation. */
  readonly promised?: number;
  /** The regret so far at each of `checkpointsOf(arrivals)`. */
  readonly regretCurve?: readonly number[];
  /** The same against the best fixed prices that the folder held when the run was made. */
  readonly bestRegretCurve?: readonly number[];
}

/** How many such runs there are depends on the profits, and each is timed on a single call. */
export function isAdded({ cause }: Pick<Row, 'cause'>): boolean {
  return cause === 'added';
}

/** The run was made, and gave no prices. */
export function isFailure({ status }: Pick<Row, 'status'>): boolean {
  return status === 'failed' || status === 'timeout';
}

/** Rows are of the same problem only if this agrees. The digest covers the costs and the limits, but not a tick. */
export function problemOf({ digest, domain }: Pick<Row, 'digest' | 'domain'>): string {
  return domain ? `${digest} ${domain}` : digest;
}
