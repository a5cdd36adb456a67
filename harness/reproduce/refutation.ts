// Has a worker seek a counterexample to one case of a claim, and tests what it finds with fresh runs.

import { rmSync } from 'node:fs';
import { join } from 'node:path';
import { readInstance } from '../../formats/instance/read.js';
import { instanceJson } from '../../formats/instance/write.js';
import { isFile, writeText } from '../../formats/io/files.js';
import type { Counterexample } from '../../formats/run/reproduction.js';
import type { Instance } from '../../model/instance.js';
import type { Interval } from '../../reports/analysis/inference.js';
import type { Test } from '../claims/checks.js';
import type { Case, Claim } from '../claims/claim.js';
import type { Plan } from '../experiment/plan.js';
import { solveCommandLine } from '../hunt/worst-instance.js';
import type { Executor } from '../run/executor.js';
import type { Searched } from '../run/outcome.js';
import { Sampler } from './samples.js';

export interface SearchSettings {
  readonly seed: number;
  /** For each claim. Its cases share it. */
  readonly budget: number;
  /** The reproduction's folder, where a counterexample is saved. */
  readonly folder: string;
  /** What the command that repeats a counterexample passes on. */
  readonly options?: { readonly plugin?: readonly string[] };
}

export interface Refutation {
  /** Undefined if the search failed. */
  readonly tried?: number;
  /**
   * Only if the claim's own check rejects the solver on the instance that was found. Without a counterexample, the test is
   * of one that an earlier run left in the folder, and that the solver has not passed.
   */
  readonly refuted?: { readonly test: Test; readonly counterexample?: Counterexample };
}

/** An instance with more customers than this takes too long to shrink. */
const MAX_SHRUNK_CUSTOMERS = 100;

/**
 * @param testOn the claim's check
 * @param known an instance on which the check has already failed. It is shrunk if the search finds no other
 */
export async function refute(
  { claim, plan }: { readonly claim: Claim; readonly plan: Plan },
  own: Case,
  { seed, budget, folder, options }: SearchSettings,
  executor: Executor,
  testOn: (sampler: Sampler) => Promise<Test>,
  known?: Instance,
): Promise<Refutation> {
  const { solver, epsilon } = own;
  const name = [claim.id, own.label?.replaceAll(' ', '')].filter(Boolean).join('_');
  const settings = { timeLimit: plan.config.timeLimit, parameters: { epsilon } };
  const search = async (from?: Instance): Promise<Searched | undefined> => {
    const where = {
      claim: claim.id,
      case: claim.cases.indexOf(own),
      seed,
      budget: budget / claim.cases.length,
      from,
    };
    const { outcome } = await executor.run(
      { kind: 'refute', solver, settings, search: where },
      `the search of ${name}`,
    );
    return outcome.status === 'searched' ? outcome : undefined;
  };
  const searched = await search();
  const found = searched?.found ?? (known && canShrink(known) ? (await search(known))?.found : undefined);
  const tried = searched?.tried;
  const file = `counterexamples/${name}.json`;
  const path = join(folder, file);
  /** An earlier run may have had another seed or another solver. Its counterexample still counts, or it is removed. */
  const retestEarlier = async (): Promise<Refutation> => {
    if (!isFile(path)) return { tried };
    const test = await testOn(new Sampler(file, await readInstance(path), plan, executor, epsilon));
    if (test.verdict !== 'holds') return { tried, refuted: { test } };
    rmSync(path);
    return { tried };
  };
  if (!found) return retestEarlier();

  const { instance, measure, example } = found;
  const optimum = Promise.resolve<Interval>([measure.optimum, measure.optimum]);
  const sampler = new Sampler(file, instance, plan, executor, epsilon, optimum);
  const test = await testOn(sampler);
  if (test.verdict !== 'violated') return retestEarlier();
  writeText(path, instanceJson(instance));
  const command = solveCommandLine(path, solver, { epsilon, ...options });
  const { ratio = measure.ratio, bound } = test;
  return {
    tried,
    refuted: {
      test,
      counterexample: { file, command, ratio, bound, randomized: sampler.isRandomized(solver), example },
    },
  };
}

/** Shrinking takes whole amounts, and asks `exact` for each optimum. */
function canShrink({ model, values, valueScale, countScale }: Instance): boolean {
  return (
    model === 'single-minded' && valueScale === 1 && countScale === 1 && values.length <= MAX_SHRUNK_CUSTOMERS
  );
}
