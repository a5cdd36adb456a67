// The last step where the branch and bound does not apply: a MILP engine tries to prove what local search has found.
import { bestByAudit } from '../../model/audit.js';
import type { Instance } from '../../model/instance.js';
import { compare, min } from '../../model/rational.js';
import { shareOf } from '../clock.js';
import { type Context, closesGap, type Solution, type Solver, type StopCause } from '../solver.js';
import type { Bracket } from './task.js';

/** The engine gets this share of the remaining budget, which leaves time to audit its answer. */
const PROOF_SHARE = 0.9;

/** The prover is not called if the gap is closed already. */
export function finishWithProof(
  instance: Instance,
  context: Context,
  { pricing, profit, bound, stopped }: Bracket & { readonly stopped?: StopCause },
  prover?: Solver,
): Solution {
  if (closesGap(profit, bound)) return { pricing, optimal: true, upperBound: bound };
  if (!prover || context.budget.remaining() <= 0) return { pricing, upperBound: bound, stopped };

  const proof = prover.solve(
    instance,
    shareOf({ ...context, concurrent: undefined, progress: undefined }, PROOF_SHARE),
  );
  const best = bestByAudit(instance, [proof.pricing, pricing]);
  const stands =
    best.pricing === proof.pricing || (proof.upperBound && compare(best.profit, proof.upperBound) <= 0);
  if (!stands) return { pricing: best.pricing, upperBound: bound, stopped: proof.stopped };
  const upperBound = min(bound, proof.upperBound ?? best.profit);
  return { ...proof, pricing: best.pricing, upperBound, optimal: closesGap(best.profit, upperBound) };
}
