// Makes a solver of the textbook model and a general MILP engine. proof.ts decides how far the engine is trusted. It
// returns the optimum if the engine finishes, which takes exponential time in the worst case.

import { audit } from '../../model/audit.js';
import { gapOf } from '../../model/costs.js';
import { project } from '../../model/domain.js';
import { messageOf } from '../../model/errors.js';
import type { Instance } from '../../model/instance.js';
import { freePricing } from '../../model/pricing.js';
import { compare, min } from '../../model/rational.js';
import { quickBound } from '../bounds/index.js';
import { shareOf } from '../clock.js';
import { plusCosts } from '../reductions/margins.js';
import { type Context, EVERYTHING, type Solution, type Solver } from '../solver.js';
import { milpModelOf, whyNoModel } from './models.js';
import { type Engine, solveModel } from './proof.js';

/** Where two models are solved, the one that gives the prices may take this share of the time. */
const PRICES_SHARE = 0.6;

export function milpSolver(
  description: Pick<Solver, 'id' | 'summary' | 'version' | 'runsByDefault'>,
  engine: Engine,
): Solver {
  return {
    ...description,
    role: 'optimizer',
    supports: EVERYTHING,
    skip: whyNoModel,
    usesWasm: () => true,
    load: () => engine.load().catch(explainWasmFailure),
    solve: (instance, context) => solveWith(engine, instance, context),
  };
}

function solveWith(engine: Engine, instance: Instance, context: Context): Solution {
  const safeBound = quickBound(instance);
  const atCost = project(instance, plusCosts(instance, freePricing(instance)));
  if (safeBound.numerator === 0n && audit(instance, atCost).profit.numerator === 0n)
    return { pricing: atCost, optimal: true };

  const keepsOut = !instance.domain.tick && milpModelOf(instance).needsGap(instance);
  const priced = solveModel(
    engine,
    instance,
    gapOf(instance),
    (keepsOut ? shareOf(context, PRICES_SHARE) : context).budget,
  );
  const { pricing, profit } = priced;
  if (compare(profit, safeBound) >= 0) return { pricing, optimal: true, upperBound: safeBound };

  // That model keeps a customer out by a whole gap, and finer prices may earn more. Its relaxation bounds them all.
  const bounded = keepsOut ? solveModel(engine, instance, 0, context.budget) : priced;
  const stopped = priced.stopped || bounded.stopped ? 'time-limit' : undefined;
  if (!bounded.bound || compare(profit, bounded.bound) > 0) {
    const doubt = bounded.doubt ?? (bounded.bound && "the audited profit exceeds the engine's bound");
    return { pricing, upperBound: safeBound, stopped, doubt };
  }
  const upperBound = min(safeBound, bounded.bound);
  if (compare(profit, upperBound) >= 0) return { pricing, optimal: true, upperBound };
  const doubt = bounded.doubt ?? priced.doubt;
  return { pricing, upperBound, stopped, doubt: doubt ?? (stopped ? undefined : keepOutDoubt(instance)) };
}

function keepOutDoubt({ itemValues, valueScale, domain }: Instance): string {
  if (domain.tick) return 'the tick is too fine for a MILP engine, so its prices were rounded';
  const who = itemValues
    ? 'customers are steered from one alternative to another'
    : 'customers who would buy at a loss are kept out';
  return `${who} by a tick of ${1 / valueScale}, and a smaller step may earn more`;
}

/** The command line avoids this by itself. A program that calls the library has to be started with the flag. */
function explainWasmFailure(error: unknown): never {
  if (!/Cannot allocate Wasm memory/.test(messageOf(error))) throw error;
  throw new Error(
    'WebAssembly cannot reserve its memory, as happens under "ulimit -v". Start Node with --disable-wasm-trap-handler, for example in NODE_OPTIONS',
  );
}
