// The runs that a claim is judged on: from the rows of its experiment, or made afresh on a separating instance.

import type { Instance } from '../../model/instance.js';
import { toNumber } from '../../model/rational.js';
import { isAdded, type Row } from '../../model/row.js';
import { groupsOf, maximum } from '../../model/statistics.js';
import type { Interval } from '../../reports/analysis/inference.js';
import { isSolverRow } from '../../reports/analysis/labels.js';
import { quickBound } from '../../solvers/bounds/index.js';
import { CONTROL_MECHANISMS } from '../../solvers/mechanisms/controls.js';
import { MECHANISMS } from '../../solvers/mechanisms/index.js';
import { EPSILON } from '../../solvers/parameters.js';
import type { Draw, Sample } from '../claims/checks.js';
import { factsOf } from '../claims/checks.js';
import type { Case } from '../claims/claim.js';
import type { Plan } from '../experiment/plan.js';
import type { Executor } from '../run/executor.js';
import type { Job } from '../run/job.js';
import { isPriced } from '../run/outcome.js';

/** One sample for each instance and each epsilon that the solver or mechanism has rows for. */
export async function samplesFromRows(
  { sources, configurations }: Plan,
  rows: readonly Row[],
  solver: string,
  profitOf: NonNullable<Case['profitOf']> = (row) => row.profit,
): Promise<Sample[]> {
  const byInstance = new Map(groupsOf(rows, (row) => [row.instance]).map((own) => [own[0].instance, own]));
  const samples: Sample[] = [];
  for (const { name, load } of sources) {
    const [all, instance] = [byInstance.get(name) ?? [], (await load()).instance];
    const known = maximum([0, ...all.filter(isSolverRow).map((row) => row.profit ?? 0)]);
    for (const { parameters, values } of configurations.filter(({ id }) => id === solver)) {
      // A claim's intervals are for a number of draws that was fixed beforehand.
      const runs = all.filter(
        (row) => row.solver === solver && row.parameters === parameters && !isAdded(row),
      );
      const draws = runs.flatMap((row) => {
        const profit = profitOf(row);
        return profit === undefined ? [] : { profit, offlineProfit: row.offlineProfit };
      });
      samples.push({
        ...factsOf(instance, values.epsilon),
        instance: name,
        optimum: [runs[0]?.optimum ?? known, runs[0]?.upperBound ?? Infinity],
        draws: draws.length === runs.length ? draws : [],
      });
    }
  }
  return samples;
}

/** Runs algorithms on one instance, under the limits of the claim's experiment. */
export class Sampler {
  constructor(
    readonly name: string,
    readonly instance: Instance,
    private readonly plan: Plan,
    private readonly executor: Executor,
    private readonly epsilon = EPSILON.default,
    private optimum?: Promise<Interval>,
  ) {}

  /** Yields a growing sample, with so many draws at each stage. It ends with an empty one if a run gives no profit. */
  async *samples(id: string, stages: readonly number[]): AsyncGenerator<Sample, void> {
    this.optimum ??= this.findOptimum();
    const about = {
      ...factsOf(this.instance, this.epsilon),
      instance: this.name,
      optimum: await this.optimum,
    };
    const draws: Draw[] = [];
    for (const stage of stages) {
      while (draws.length < stage) {
        const draw = await this.draw(id, draws.length + 1, about.maxValue);
        if (!draw) return yield { ...about, draws: [] };
        draws.push(draw);
      }
      yield { ...about, draws };
    }
  }

  /** Every mechanism is, and so are the solvers that say so. */
  isRandomized(id: string): boolean {
    const solver = this.plan.catalogue.solvers.find((other) => other.id === id);
    return !solver || solver.randomized === true;
  }

  private mechanismOf(id: string): (typeof MECHANISMS)[number] | undefined {
    return [...MECHANISMS, ...CONTROL_MECHANISMS].find((mechanism) => mechanism.id === id);
  }

  private async draw(id: string, repetition: number, maxValue: number): Promise<Draw | undefined> {
    const { instance, epsilon, name } = this;
    const { timeLimit, work, offlineSolver } = this.plan.config;
    const mechanism = this.mechanismOf(id);
    const solver = mechanism ? (mechanism.anySolver && offlineSolver) || mechanism.offline.id : id;
    const settings = { timeLimit, parameters: { work: work?.[0], epsilon }, stream: [name, repetition] };
    const job: Job = mechanism
      ? { kind: 'mechanism', instance, mechanism: id, solver, settings: { ...settings, maxValue } }
      : { kind: 'solve', instance, solver, settings };
    const { outcome } = await this.executor.run(job, name);
    if (outcome.status === 'simulated')
      return {
        profit: toNumber(outcome.simulation.profit),
        offlineProfit: toNumber(outcome.simulation.offlineProfit),
      };
    return isPriced(outcome) ? { profit: toNumber(outcome.profit) } : undefined;
  }

  private async findOptimum(): Promise<Interval> {
    const { instance } = this;
    const { timeLimit, work, optimum: solver } = this.plan.config;
    const settings = { timeLimit, parameters: { work: work?.[0] }, stream: [] };
    const { outcome } = await this.executor.run({ kind: 'solve', instance, solver, settings }, this.name);
    if (!isPriced(outcome)) return [0, toNumber(quickBound(instance))];
    const bound =
      outcome.status === 'optimal' ? outcome.profit : (outcome.upperBound ?? quickBound(instance));
    return [toNumber(outcome.profit), toNumber(bound)];
  }
}
