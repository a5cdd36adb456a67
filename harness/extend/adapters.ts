// Turns what a plugin exports into solvers, mechanisms and families like the built-in ones.
import { instanceFromData } from '../../formats/instance/json/json.js';
import { choose, InputError, messageOf } from '../../model/errors.js';
import type { Instance } from '../../model/instance.js';
import { MODELS } from '../../model/problem.js';
import { SOLVERS } from '../../solvers/index.js';
import type {
  BoundedInformation,
  Mechanism,
  MechanismContext,
  PublicInformation,
  RevealedCustomer,
  Seller,
} from '../../solvers/mechanisms/mechanism.js';
import { EPSILON } from '../../solvers/parameters.js';
import { auto } from '../../solvers/portfolio/auto.js';
import { type Context, SINGLE_MINDED, type Solution, type Solver } from '../../solvers/solver.js';
import type { ExtensibleFamily } from '../options/family-parameters.js';
import { declarationsOf, plainValuesFor } from './declared-parameters.js';
import { GUARANTEE, plainInstance, tooLargeToSpell } from './external.js';
import { PluginCall } from './plugin-call.js';
import type {
  FamilyDefinition,
  MechanismDefinition,
  PlainInstance,
  PlainSeller,
  PlainValues,
  SolverDefinition,
} from './plugin-types.js';

const SUMMARY = 'from a plugin';

export type AdaptedSolver = Solver & { readonly replace?: boolean };

/** All of a user's solver but its calls, which is the same for a plugin and a command. */
export function describeSolver(
  given: Omit<SolverDefinition<PlainValues>, 'solve'>,
  version: string,
): Omit<AdaptedSolver, 'solve'> {
  const model = given.replace ? choose('built-in solver', SOLVERS, given.id) : undefined;
  const plainValues = plainValuesFor(given.parameters);
  // A replacement reads only its own parameters, but the guarantee and the stored runs depend on the shared ones.
  const { epsilon, work } = given.usesEpsilon ? { epsilon: EPSILON } : (model?.parameters ?? {});
  const models = given.models ?? MODELS.filter((id) => (model?.supports ?? SINGLE_MINDED).includes(id));
  return {
    id: given.id,
    summary: given.summary ?? SUMMARY,
    version: given.version ?? version,
    replace: given.replace,
    randomized: given.randomized ?? model?.randomized,
    role: 'heuristic',
    inexact: true,
    supports: [...models, 'costs', 'tick'],
    parameters: { ...(epsilon && { epsilon }), ...(work && { work }), ...declarationsOf(given.parameters) },
    skip: (instance, parameters) =>
      tooLargeToSpell(instance) ??
      model?.skip?.(instance, parameters) ??
      reasonFrom(given.skip?.(plainInstance(instance))),
    guarantee(instance, parameters) {
      if (model) return model.guarantee?.(instance, parameters);
      const values = { ...plainValues(parameters), epsilon: parameters.epsilon };
      const claimed = GUARANTEE.optional().safeParse(given.guarantee?.(plainInstance(instance), values));
      if (claimed.success) return claimed.data;
      throw new Error(`guarantee must return ${claimed.error.issues[0].message}`);
    },
  };
}

/** @param version stands where the plugin gives none */
export function adaptSolver(given: SolverDefinition<PlainValues>, version: string): AdaptedSolver {
  let staged: PlainInstance | undefined;
  const plainValues = plainValuesFor(given.parameters);

  function solveAsync(instance: Instance, context: Context): Solution | Promise<Solution> {
    const plain = staged ?? plainInstance(instance);
    staged = undefined;
    const call = new PluginCall(instance, context);
    const answer = given.solve(plain, call.contextWith(plainValues(context.parameters)));
    return isThenable(answer)
      ? Promise.resolve(answer).then((prices) => call.finish(prices))
      : call.finish(answer);
  }
  return {
    ...describeSolver(given, version),
    load: async () => given.load?.(),
    // Every call gets a copy of its own, which it may change.
    stage(instance) {
      staged = plainInstance(instance);
    },
    solveAsync,
    solve(instance, context) {
      const solution = solveAsync(instance, context);
      if (!(solution instanceof Promise)) return solution;
      solution.catch(() => undefined);
      throw new InputError(
        `the solver ${given.id} is async, and a mechanism cannot wait for its offline solver. Choose one that returns its prices at once`,
      );
    },
  };
}

function reasonFrom(answer: unknown): string | undefined {
  if (!isThenable(answer)) return String(answer || '') || undefined;
  Promise.resolve(answer).catch(() => undefined);
  throw new Error(
    'skip must return its reason at once, and not a promise. Take "async" off it, and do slow work in load',
  );
}

function isThenable(value: unknown): value is PromiseLike<unknown> {
  return typeof (value as PromiseLike<unknown> | undefined)?.then === 'function';
}

export function adaptMechanism(given: MechanismDefinition<PlainValues>, version: string): Mechanism {
  const plainValues = plainValuesFor(given.parameters);
  function open(info: PublicInformation | BoundedInformation, context: MechanismContext): Seller<unknown> {
    const { items, largestBundle } = info;
    const seller: PlainSeller<unknown> | undefined = given.open({
      items: [...items],
      largestBundle,
      maxValue: 'maxValue' in info ? info.maxValue : Infinity,
      parameters: plainValues(context.parameters),
      epsilon: context.epsilon,
      random: context.stream('plugin'),
    });
    if (typeof seller?.post !== 'function' || typeof seller.learn !== 'function')
      throw new Error('open must return an object with the functions post and learn, and not a promise');
    return {
      post() {
        const prices = seller.post();
        if (prices?.length !== items.length)
          throw new Error(`post must return a list of ${items.length} prices, in the order of the items`);
        return prices;
      },
      learn: (feedback) => seller.learn(withNames(feedback, items)),
    };
  }
  return {
    id: given.id,
    summary: given.summary ?? SUMMARY,
    version: given.version ?? version,
    parameters: { ...(given.usesEpsilon && { epsilon: EPSILON }), ...declarationsOf(given.parameters) },
    offline: auto,
    anySolver: true,
    sees: given.sees,
    open,
  };
}

/** Names the items in any of the three kinds of feedback. */
function withNames(feedback: unknown, items: readonly string[]): unknown {
  if (Array.isArray(feedback)) return feedback.map((item: number) => items[item]);
  if (typeof feedback !== 'object') return feedback;
  const { bundle, value } = feedback as RevealedCustomer;
  return { bundle: withNames(bundle, items), value };
}

export function adaptFamily(given: FamilyDefinition<PlainValues>, version: string): ExtensibleFamily {
  const plainValues = plainValuesFor(given.parameters);
  return {
    id: given.id,
    summary: given.summary ?? SUMMARY,
    version: given.version ?? version,
    parameters: ['customers', 'order'],
    ownParameters: declarationsOf(given.parameters),
    grid: { items: [16], customers: [40] },
    generate({ items, customers }, { bundles: random }, own) {
      try {
        const data = given.generate({ items, customers, random, parameters: plainValues(own) });
        return instanceFromData(data, 'its instance', {});
      } catch (error) {
        throw new InputError(`family ${given.id}: ${messageOf(error)}`);
      }
    },
  };
}
