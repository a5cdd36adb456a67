// Turns the journal's runs on one instance into rows.
import type { InstanceEntry, RunEntry } from '../../formats/run/journal.js';
import type { Manifest } from '../../formats/run/manifest.js';
import { divide, parseRational, type Rational, subtract, toNumber } from '../../model/rational.js';
import type { Row } from '../../model/row.js';
import { median } from '../../model/statistics.js';
import type { CommandSpec } from '../extend/command-spec.js';

import { type Answer, judge, type Verdicts } from './verdicts.js';

/** The solver name of the run that computes an upper bound where no optimum is proved. It gets no row. */
export const BOUNDS = 'bounds';
/** The solver name of the run that allows loss leaders, for a family with `costOf`. It gets no row. */
export const BELOW_COST = 'below-cost';
/** The solver name of the audit of a family's planted prices, which stands in for the solve of the optimum. It gets no row, and no plugin's id can be like it. */
export const PLANTED = 'planted+audit';

/** @param listed the solvers that were asked for. Another gets a row only if something went wrong with it */
export function rowsOf(instance: InstanceEntry, runs: readonly RunEntry[], listed: readonly string[]): Row[] {
  const claims = new Map(
    runs.flatMap((run) =>
      run.profit && !run.play && run.solver !== BELOW_COST ? [[run, answerOf(run)] as const] : [],
    ),
  );
  const verdicts = judge(
    Array.from(claims, ([{ solver, parameters }, outcome]) => ({ solver, parameters, outcome })),
    exact(instance.bound),
  );
  const belowCost = runs.find(({ solver, status }) => solver === BELOW_COST && status === 'optimal')?.profit;
  const rows = runs.map((run): Row => {
    const claim = claims.get(run);
    return {
      family: instance.family,
      instance: instance.name,
      items: instance.items,
      customers: instance.customers,
      largestBundle: instance.largestBundle,
      maxItemLoad: instance.maxItemLoad,
      seed: instance.seed,
      settings: instance.settings,
      digest: instance.digest,
      domain: instance.domain,
      currentProfit: instance.currentProfit ? toNumber(exact(instance.currentProfit)) : undefined,
      testCustomers: instance.testCustomers,
      testValue: instance.testValue,
      optimum: verdicts.optimum && toNumber(verdicts.optimum),
      upperBound: toNumber(verdicts.upperBound),
      belowCostOptimum: belowCost ? toNumber(exact(belowCost)) : undefined,
      solver: run.solver,
      kind: run.kind,
      parameters: run.parameters,
      defaultParameters: run.defaultParameters,
      repetition: run.repetition,
      status: claim && verdicts.refuted.has(claim) ? 'feasible' : run.status,
      cause: run.added ? 'added' : run.cause,
      reason: run.reason,
      violation: claim && verdicts.violations.get(claim),
      stopped: run.stopped ?? false,
      prices: run.prices,
      samples: run.samples ?? [],
      calibration: run.calibration,
      startUp: run.startUp,
      overtime: run.overtime,
      timeLimit: run.timeLimit,
      traceSeconds: run.trace?.seconds,
      traceProfit: run.trace?.profit,
      traceBound: run.trace?.bound,
      ...profitCells(run, verdicts),
      ...simulationCells(run),
    };
  });
  return rows.filter((row) => listed.includes(row.solver) || row.violation || row.status === 'failed');
}

/** The rows of a released folder do not say whose times include start-up, but its config does. */
export function withStartUp(rows: Row[], { config: { commands } }: Manifest): Row[] {
  const started = (Array.isArray(commands) ? commands : []).flatMap((command?: Partial<CommandSpec>) =>
    command?.persistent ? [] : (command?.id ?? []),
  );
  return rows.map((row) =>
    row.seconds !== undefined && started.includes(row.solver) ? { ...row, startUp: 'included' } : row,
  );
}

function answerOf({ status, profit = '0', bound, guarantee }: RunEntry): Answer {
  return {
    status: status === 'optimal' ? status : 'feasible',
    profit: exact(profit),
    upperBound: bound ? exact(bound) : undefined,
    guarantee,
  };
}

function profitCells(
  { profit, repairedProfit, unrepairedProfit, testProfit, bound, guarantee, samples = [] }: RunEntry,
  { optimum, upperBound }: Verdicts,
): Partial<Row> {
  if (profit === undefined) return {};
  return {
    profit: toNumber(exact(profit)),
    exactProfit: profit,
    repairedProfit: repairedProfit ? toNumber(exact(repairedProfit)) : undefined,
    unrepairedProfit: unrepairedProfit ? toNumber(exact(unrepairedProfit)) : undefined,
    testProfit: testProfit ? toNumber(exact(testProfit)) : undefined,
    ratio: upperBound.numerator === 0n ? 1 : toNumber(divide(exact(profit), upperBound)),
    ratioBasis: optimum ? 'optimum' : 'bound',
    guarantee: guarantee?.fraction,
    guaranteeKind: guarantee?.kind,
    seconds: median(samples),
    solverBound: bound ? toNumber(exact(bound)) : undefined,
  };
}

function simulationCells({ play, profit = '0' }: RunEntry): Partial<Row> {
  if (!play) return {};
  const { curve, bestCurve, offlineProfit, ...cells } = play;
  return {
    ...cells,
    offlineProfit: toNumber(exact(offlineProfit)),
    regret: toNumber(subtract(exact(offlineProfit), exact(profit))),
    regretCurve: curve,
    bestRegretCurve: bestCurve,
  };
}

/** The journal's reader has checked it. */
function exact(text: string): Rational {
  return parseRational(text) as Rational;
}
