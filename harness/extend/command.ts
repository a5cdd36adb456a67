// A solver in any language: a command that reads the instance as JSON and prints prices as JSON. Its limits are
// enforced from outside, by run/isolated.ts.
import { randomInteger } from '../../model/random.js';
import { type AdaptedSolver, describeSolver } from './adapters.js';
import { printedPricing } from './command-answer.js';
import { commandVersion } from './command-files.js';
import { PersistentCommand } from './command-persistent.js';
import { runOnce } from './command-process.js';
import { type CommandSpec, staysRunning } from './command-spec.js';
import { plainValuesFor } from './declared-parameters.js';
import { plainInstance } from './external.js';

/** What a command is told where it has no time limit. */
const UNLIMITED_SECONDS = 1e6;

export function commandSolver(spec: CommandSpec): AdaptedSolver {
  const { summary = `the command ${spec.command.join(' ')}`, guarantee, persistent } = spec;
  const plainValues = plainValuesFor(spec.parameters);
  const described = describeSolver({ ...spec, summary, guarantee: () => guarantee }, commandVersion(spec));
  const running = staysRunning(spec) ? new PersistentCommand(spec) : undefined;
  return {
    ...described,
    startsProgram: !running,
    load: async () => running?.start(),
    stage: () => running?.start(),
    solve(instance, { random, budget, parameters, offer }) {
      const run = {
        seed: randomInteger(random, 0, 2 ** 31 - 1),
        timeLimit: Number(Math.min(budget.remaining(), UNLIMITED_SECONDS).toFixed(3)),
        parameters: {
          ...plainValues(parameters),
          epsilon: described.parameters?.epsilon && parameters.epsilon,
        },
      };
      const input = `${JSON.stringify({ ...plainInstance(instance), ...(persistent && run) })}\n`;
      if (running) {
        const { line, seconds } = running.ask(input);
        const pricing = printedPricing(instance, line);
        running.settle(() => offer?.(pricing));
        return { pricing, seconds };
      }
      const output = runOnce(spec, input, {
        PRICEBENCH_SEED: String(run.seed),
        PRICEBENCH_PARAMETERS: JSON.stringify(run.parameters),
        PRICEBENCH_TIME_LIMIT: run.timeLimit.toFixed(3),
      });
      return { pricing: printedPricing(instance, output) };
    },
  };
}
