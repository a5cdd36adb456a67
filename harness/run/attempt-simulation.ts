// Runs a mechanism on this thread. Whatever goes wrong becomes the outcome.

import { writeText } from '../../formats/io/files.js';
import { TRANSCRIPT_HEADER, transcriptLines } from '../../formats/prices/transcript.js';
import { rational } from '../../model/rational.js';
import type { Mechanism } from '../../solvers/mechanisms/mechanism.js';
import type { Solver } from '../../solvers/solver.js';
import type { Monitor } from '../call.js';
import { finish, offlineCall, simulate, whyUnfit } from '../simulation/simulate.js';
import { repeatedCalls, timeMarks, unanswered } from './attempt.js';
import type { MechanismJob, SimulateJob } from './job.js';
import type { Simulated, Unanswered } from './outcome.js';

export async function attemptMechanism(
  mechanism: Mechanism,
  solver: Solver,
  { instance, settings }: MechanismJob,
  monitor: Monitor,
): Promise<Simulated | Unanswered> {
  try {
    const offline = offlineCall(solver, settings);
    const unfit = whyUnfit(mechanism, offline, instance, settings);
    if (unfit) return { status: 'skipped', reason: unfit };
    await offline.load(instance);
    monitor.begin();
    const simulation = finish(simulate(mechanism, offline, instance, settings));
    return { status: 'simulated', simulation, ...timeMarks(solver, simulation.seconds, settings.timeLimit) };
  } catch (error) {
    return unanswered(error);
  }
}

export async function attemptSimulation(
  mechanism: Mechanism,
  solver: Solver,
  { instance, settings, transcript }: SimulateJob,
  monitor: Monitor,
): Promise<Simulated | Unanswered> {
  let outcome: Simulated | Unanswered = { status: 'timeout', cause: 'interrupted', reason: 'interrupted' };
  try {
    const offline = offlineCall(solver, settings, repeatedCalls(settings.timeLimit, monitor));
    const unfit = whyUnfit(mechanism, offline, instance, settings);
    if (unfit) return { status: 'skipped', reason: unfit };
    await offline.load(instance);

    /** Serves the customers a batch at a time. */
    function* lines(): Generator<string> {
      yield TRANSCRIPT_HEADER;
      const batches = simulate(mechanism, offline, instance, settings);
      for (let served = 0; !monitor.interrupted(); ) {
        const batch = batches.next();
        if (batch.done) {
          outcome = { status: 'simulated', simulation: batch.value };
          return;
        }
        // A long stream is no hang.
        monitor.begin();
        monitor.end();
        if (!transcript) continue;
        const offers = batch.value.map(({ row, amount, denominator, bought }) => ({
          row,
          bought,
          price: rational(BigInt(amount), denominator),
        }));
        yield transcriptLines(instance, offers, served);
        served += offers.length;
      }
    }
    if (transcript) writeText(transcript, lines());
    else Array.from(lines());
    return outcome;
  } catch (error) {
    return unanswered(error);
  }
}
