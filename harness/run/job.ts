// The kinds of work that can be handed to a thread, a process or a worker on another machine. A job is plain data.

import type { CertificateTarget } from '../../formats/prices/certificate.js';
import type { Instance } from '../../model/instance.js';
import type { Pricing } from '../../model/pricing.js';
import type { ConcurrentSolve } from '../../solvers/solver.js';
import type { CallSettings } from '../call.js';
import type { CounterexampleSettings } from '../hunt/counterexample.js';
import type { HuntSettings } from '../hunt/hunt.js';
import type { SimulationSettings } from '../simulation/simulate.js';
import type { Sampling } from './timing.js';

export interface SolveSettings extends CallSettings {
  readonly timeLimit: number;
  /** The names that, with the solver's id, give its random stream. */
  readonly stream: readonly (string | number)[];
  /** How the solve is repeated for a steady time. Without it, the time is that of the one call. */
  readonly sampling?: Sampling;
  /** The solver was not named, but is one of an experiment's defaults. */
  readonly byDefault?: boolean;
  readonly concurrent?: ConcurrentSolve;
  /** Where the solver writes its proof. Such a job stays within this process, on one thread, and is not repeated. */
  readonly certificate?: CertificateTarget;
}

export interface SolveJob {
  readonly kind: 'solve';
  readonly instance: Instance;
  readonly solver: string;
  readonly settings: SolveSettings;
}

export interface BoundJob {
  readonly kind: 'bound';
  readonly instance: Instance;
  readonly settings: { readonly timeLimit: number };
}

/** Chooses among the prices that have the same buyers and the same profit as these. */
export interface TieJob {
  readonly kind: 'ties';
  readonly instance: Instance;
  readonly pricing: Pricing;
  /** The prices to stay near. */
  readonly current?: Pricing;
  readonly settings: { readonly timeLimit: number; readonly findsRanges?: boolean };
}

export interface MechanismJob {
  readonly kind: 'mechanism';
  readonly instance: Instance;
  readonly mechanism: string;
  /** The mechanism's offline solver. */
  readonly solver: string;
  /** The time limit is for the whole stream. */
  readonly settings: SimulationSettings & { readonly timeLimit: number };
}

/** The work of `simulate`. Unlike in an experiment, the time limit is for each call of the offline solver. */
export interface SimulateJob extends Omit<MechanismJob, 'kind'> {
  readonly kind: 'simulate';
  /** The file to write the transcript to. */
  readonly transcript?: string;
}

/** The time limit is for each call of the solver. */
export interface HuntJob {
  readonly kind: 'hunt';
  readonly solver: string;
  readonly settings: CallSettings & { readonly timeLimit: number };
  readonly search: HuntSettings;
}

/** Seeks an instance on which a solver breaks a claim. The time limit is for each call of the solver. */
export interface RefuteJob extends Omit<HuntJob, 'kind' | 'search'> {
  readonly kind: 'refute';
  readonly search: CounterexampleSettings;
}

/** Measures a solver's ratio on one small instance, as a hunt does. The time limit is for each call. */
export interface MeasureJob {
  readonly kind: 'measure';
  readonly instance: Instance;
  readonly solver: string;
  readonly settings: CallSettings & { readonly timeLimit: number };
}

/** The runs of an experiment. Only these may cross the queue. */
export type ExperimentJob = SolveJob | BoundJob | MechanismJob;
export type Job = ExperimentJob | TieJob | SimulateJob | HuntJob | RefuteJob | MeasureJob;

/** The id of the mechanism that the job runs, if it runs one. */
export function mechanismOf(job: Job): string | undefined {
  return 'mechanism' in job ? job.mechanism : undefined;
}

/** The id of the solver that the job calls, if it calls one. */
export function solverOf(job: Job): string | undefined {
  return 'solver' in job ? job.solver : undefined;
}
