// All runs on one instance, less those that the folder already holds. The optimum or a bound comes first,
// so that every other row is complete when it is written. Repetitions that test a guarantee come last.

import { pricesCsv } from '../../formats/prices/prices.js';
import type { RunEntry } from '../../formats/run/journal.js';
import { auditAnyPrices } from '../../model/audit.js';
import { withMarginsOver } from '../../model/costs.js';
import type { Instance } from '../../model/instance.js';
import type { Pricing } from '../../model/pricing.js';
import { formatRational } from '../../model/rational.js';
import { isFailure } from '../../model/row.js';
import { provedByValues } from '../../solvers/bounds/value-bound.js';
import { search } from '../../solvers/portfolio/search.js';
import { describeMachine, thisMachine } from '../machine.js';
import type { PosedProblem } from '../options/problem.js';
import type { Done, Executor } from '../run/executor.js';
import type { ExperimentJob } from '../run/job.js';
import type { Outcome } from '../run/outcome.js';
import { isPriced } from '../run/outcome.js';
import { BELOW_COST, BOUNDS, PLANTED } from '../store/rows.js';
import { type RunName, runKey } from '../store/run-index.js';
import type { Store } from '../store/store.js';
import { runToRepeat } from './added-runs.js';
import { bestPrices } from './best-prices.js';
import type { Configuration } from './configurations.js';
import { instanceEntry, outcomeFields, pricesPath } from './entries.js';
import { jobOf } from './jobs.js';
import type { Plan } from './plan.js';
import type { InstanceSource } from './sources.js';

/** The time limit for computing an upper bound. That takes a fixed amount of work, so the limit is generous. */
const BOUND_SECONDS = 60;

export interface RunningExperiment {
  readonly plan: Plan;
  readonly store: Store;
  readonly executor: Executor<ExperimentJob>;
  /** Once it is aborted, nothing more is stored: a run that ends then may have been cut short. */
  readonly signal: AbortSignal;
  /** One more instance has all its runs. */
  advance(): void;
}

/** A run that the plan calls for. Its job is only built if the folder lacks the run. */
interface WantedRun extends Omit<RunName, 'instance'> {
  readonly defaultParameters?: string;
  readonly byDefault?: boolean;
  readonly added?: boolean;
  /** Only if it is not the one in the folder's manifest. */
  readonly timeLimit?: number;
  /** Where its prices are saved, inside the run folder. */
  readonly prices?: string;
  job(problem: PosedProblem): ExperimentJob;
}

/** Known prices, which need only the audit. */
interface AuditedRun extends Omit<WantedRun, 'job'> {
  audit(instance: Instance): Pricing;
}

export class InstanceRuns {
  private loaded?: Promise<PosedProblem>;
  private test?: Instance;
  private best?: Promise<Pricing | undefined>;
  private readonly references: RunEntry[] = [];

  constructor(
    private readonly source: InstanceSource,
    private readonly experiment: RunningExperiment,
  ) {}

  async runAll(): Promise<void> {
    const { configurations, config } = this.experiment.plan;
    const prover = configurations
      .filter(({ id }) => id === config.optimum)
      .reduce<Configuration | undefined>(
        (best, other) => (!best || other.values.work > best.values.work ? other : best),
        undefined,
      );
    const { cost, planted } = this.source;
    if (prover && cost !== undefined) {
      const belowCost = { id: BELOW_COST, solver: search, values: prover.values, repeats: 1, listed: false };
      const wanted = this.wanted(belowCost, 1);
      const job = ({ instance }: PosedProblem): ExperimentJob => ({
        ...wanted.job({ instance }),
        instance: withMarginsOver(instance, cost),
      });
      this.references.push(await this.run({ ...wanted, job }));
    }

    const proof = await (planted
      ? this.run({
          solver: PLANTED,
          repetition: 1,
          audit: planted,
          prices: pricesPath(this.source, { id: PLANTED }, 1),
        })
      : prover && this.repeat(prover));
    if (proof) this.references.push(proof);
    if (proof?.status !== 'optimal') {
      const job = ({ instance }: PosedProblem): ExperimentJob => ({
        kind: 'bound',
        instance,
        settings: { timeLimit: BOUND_SECONDS },
      });
      this.references.push(await this.run({ solver: BOUNDS, repetition: 1, job }));
    }
    const others = configurations.filter((other) => (planted ? other.listed : other !== prover));
    // Mechanisms come after the solvers, as their regret is against the best prices that those have found.
    await Promise.all(others.filter(({ mechanism }) => !mechanism).map((other) => this.repeat(other)));
    await Promise.all(others.filter(({ mechanism }) => mechanism).map((other) => this.repeat(other)));
    await this.addRepetitions();
    this.experiment.advance();
  }

  private async addRepetitions(): Promise<void> {
    const { plan, store } = this.experiment;
    const held = store.index.instances.get(this.source.name);
    const configurationOf = (run?: RunEntry): Configuration | undefined =>
      plan.configurations.find(({ id, parameters }) => id === run?.solver && parameters === run.parameters);
    for (const run of [...(held?.runs.values() ?? [])].filter((run) => run.added && isFailure(run))) {
      const configuration = configurationOf(run);
      if (configuration) await this.run(this.wanted(configuration, run.repetition));
    }
    while (held) {
      const last = runToRepeat(held.entry, [...held.runs.values()]);
      const configuration = configurationOf(last);
      if (!last || !configuration) return;
      await this.run(this.wanted(configuration, last.repetition + 1));
    }
  }

  /** Makes all repetitions and returns the last. It stops after a run that is skipped, times out or fails. */
  private async repeat(configuration: Configuration): Promise<RunEntry> {
    for (let repetition = 1; ; repetition++) {
      const run = await this.run(this.wanted(configuration, repetition));
      if (run.profit === undefined || repetition === configuration.repeats) return run;
    }
  }

  private wanted(configuration: Configuration, repetition: number): WantedRun {
    const { id, parameters, defaultParameters, byDefault } = configuration;
    const { plan, store } = this.experiment;
    const name = { instance: this.source.name, solver: id, parameters, repetition };
    const raised = plan.timeLimits?.get(runKey(name)) ?? store.index.recall(name)?.timeLimit ?? 0;
    const timeLimit = Math.max(plan.config.timeLimit, raised);
    return {
      solver: id,
      parameters,
      defaultParameters,
      repetition,
      byDefault,
      added: repetition > configuration.repeats || undefined,
      timeLimit: timeLimit === store.manifest.config.timeLimit ? undefined : timeLimit,
      job: (problem) => jobOf(configuration, this.source, problem, { ...plan.config, timeLimit }, repetition),
      prices: pricesPath(this.source, configuration, repetition),
    };
  }

  private async run(wanted: WantedRun | AuditedRun): Promise<RunEntry> {
    const { store, executor, signal } = this.experiment;
    const { solver, parameters, repetition } = wanted;
    const name = { instance: this.source.name, solver, parameters, repetition };
    const known = store.index.recall(name);
    if (known && !this.isWorthRepeating(known, wanted)) return known;

    this.loaded ??= this.load();
    const problem = await this.loaded;
    const job = 'job' in wanted ? await this.withBestPrices(wanted.job(problem)) : undefined;
    signal.throwIfAborted();
    const { outcome, machine } = job
      ? await executor.run(job, runKey(name))
      : plantedOutcome(problem.instance, wanted as AuditedRun);
    signal.throwIfAborted();

    const table = isPriced(outcome) ? pricesCsv(problem.instance, outcome.pricing) : undefined;
    const run: RunEntry = {
      type: 'run',
      ...name,
      added: wanted.added,
      timeLimit: wanted.timeLimit,
      defaultParameters: wanted.defaultParameters,
      kind: job?.kind === 'mechanism' ? 'mechanism' : 'solver',
      machine,
      ...outcomeFields(outcome, problem.instance),
      testProfit:
        this.test && isPriced(outcome)
          ? formatRational(auditAnyPrices(this.test, outcome.pricing).profit)
          : undefined,
      prices: table && wanted.prices,
    };
    store.addRun(run, this.references, table);
    return run;
  }

  private async withBestPrices(job: ExperimentJob): Promise<ExperimentJob> {
    if (job.kind !== 'mechanism') return job;
    const { folder, index } = this.experiment.store;
    this.best ??= bestPrices(
      folder,
      index.instances.get(this.source.name)?.runs.values() ?? [],
      job.instance,
    );
    return { ...job, settings: { ...job.settings, best: await this.best } };
  }

  /**
   * True if the run was skipped by default and is now asked for by name, if it was added and is now to be timed as a
   * planned one, if it now gets more memory, or if it failed and is to be retried.
   */
  private isWorthRepeating(known: RunEntry, wanted: Omit<WantedRun, 'job'>): boolean {
    const { cause, added, memoryLimit = Infinity } = known;
    return (
      (this.experiment.plan.config.retry && isFailure(known)) ||
      (cause === 'not-default' && !wanted.byDefault) ||
      (added && !wanted.added) ||
      (this.experiment.plan.config.memoryLimit ?? 0) > memoryLimit
    );
  }

  private async load(): Promise<PosedProblem> {
    const problem = await this.source.load();
    this.test = await this.source.loadTest?.();
    const entry = instanceEntry(this.source, problem, this.test);
    this.experiment.signal.throwIfAborted();
    this.experiment.store.addInstance(entry);
    return problem;
  }
}

function plantedOutcome(instance: Instance, { audit }: AuditedRun): Done {
  const pricing = audit(instance);
  const profit = provedByValues(instance, pricing);
  const outcome: Outcome = profit
    ? { status: 'optimal', pricing, profit, upperBound: profit, samples: [] }
    : { status: 'failed', reason: 'the planted prices do not take every value in full' };
  return { outcome, machine: describeMachine(thisMachine()) };
}
