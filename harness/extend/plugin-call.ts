// One call of a plugin's solver: what it can ask of pricebench meanwhile, and which of its prices count in the end.
import { instanceFromData } from '../../formats/instance/json/json.js';
import { type Audit, audit } from '../../model/audit.js';
import { choose, InputError, messageOf } from '../../model/errors.js';
import type { Instance } from '../../model/instance.js';
import { type Pricing, pricesOf } from '../../model/pricing.js';
import { compare, formatRational, parseRational, type Rational, toNumber } from '../../model/rational.js';
import { SOLVERS } from '../../solvers/index.js';
import type { Context, Solution } from '../../solvers/solver.js';
import { SolverCall, UNMONITORED } from '../call.js';
import { assignedOnce } from '../options/parameters.js';
import { parseSettings, SOLVER_SETTINGS } from '../options/settings.js';
import { pricingFrom } from './external.js';
import type {
  BuiltInAnswer,
  BuiltInOptions,
  PlainAudit,
  PlainInstance,
  PlainValues,
  Prices,
  SolverContext,
} from './plugin-types.js';

type PlainCustomer = PlainInstance['customers'][number];

export class PluginCall {
  private best?: { readonly pricing: Pricing; readonly profit: Rational };
  /** Whether the clock decided what a built-in solver returned. */
  private wasCutShort = false;
  private hasEnded = false;

  constructor(
    private readonly instance: Instance,
    private readonly context: Context,
  ) {}

  contextWith(parameters: PlainValues): SolverContext<PlainValues> {
    const { instance, context } = this;
    return {
      random: context.random,
      epsilon: context.parameters.epsilon,
      remaining: () => context.budget.remaining(),
      parameters,
      solve: (id, options = {}) =>
        this.solveBuiltIn(id, options).catch((error: unknown) => {
          throw new Error(`context.solve(${JSON.stringify(id)}): ${messageOf(error)}`);
        }),
      evaluate: (prices) => plainAudit(audit(instance, pricingFrom(instance, prices))),
      report: (prices) => this.report(prices),
    };
  }

  /** The better of the returned prices and the best that were reported. */
  finish(answer: unknown): Solution {
    if (this.best && answer !== undefined) this.report(answer as Prices);
    this.hasEnded = true;
    const isLate = this.best && this.context.budget.remaining() === 0;
    return {
      pricing: this.best?.pricing ?? pricingFrom(this.instance, answer),
      stopped: isLate || this.wasCutShort ? 'time-limit' : undefined,
    };
  }

  private report(prices: Prices): PlainAudit {
    const pricing = pricingFrom(this.instance, prices);
    const result = audit(this.instance, pricing);
    if (!this.hasEnded && (!this.best || compare(result.profit, this.best.profit) > 0)) {
      this.best = { pricing, profit: result.profit };
      this.context.offer?.(pricing);
    }
    return plainAudit(result);
  }

  private async solveBuiltIn(id: string, options: BuiltInOptions): Promise<BuiltInAnswer> {
    const { parameters = {}, start, instance: data, ...others } = options;
    const { timeLimit = Infinity } = parseSettings(
      { timeLimit: SOLVER_SETTINGS.timeLimit },
      others,
      (key) => `the option "${key}"`,
    );
    const solver = choose('built-in solver', SOLVERS, id);
    if (start && solver.role !== 'optimizer')
      throw new InputError('it takes no prices to start from. Choose search, auto or exact');
    const instance = data
      ? instanceFromData(asJson(data, this.instance), 'the option "instance"', {})
      : this.instance;

    const { budget, random } = this.context;
    const seconds = Math.min(timeLimit, budget.remaining());
    const assignments = Object.entries(parameters).map(([name, value]) => `${id}.${name}=${value}`);
    const call = new SolverCall(
      solver,
      {
        parameters: assignedOnce([solver], assignments),
        timeLimit: seconds < Infinity ? seconds : undefined,
        start: start && pricingFrom(instance, start),
      },
      { ...UNMONITORED, interrupted: () => budget.remaining() === 0 },
    );
    const unfit = call.skip(instance);
    if (unfit) throw new InputError(`it does not apply: ${unfit}`);
    await call.load(instance);
    const { pricing, optimal, upperBound, stopped } = call.solve(instance, random);
    this.wasCutShort ||= stopped === 'time-limit';
    const prices = pricesOf(pricing);
    return {
      ...plainAudit(audit(instance, pricing)),
      items: [...instance.items],
      prices: prices.map(roundedDown),
      exactPrices: prices.map(formatRational),
      status: optimal ? 'optimal' : 'feasible',
      upperBound: upperBound && toNumber(upperBound),
    };
  }
}

/** A plugin gets every customer with a `bundle`, also one who chooses. JSON has only their `values` or `alternatives`. */
function asJson(data: object, { model }: Instance): object {
  const { customers } = data as { readonly customers?: unknown };
  const chooses = (customer?: Partial<PlainCustomer>): boolean =>
    Array.isArray(customer?.alternatives ?? customer?.values) && Array.isArray(customer?.bundle);
  if (!Array.isArray(customers) || customers.length === 0 || !customers.every(chooses)) return data;
  return {
    model,
    ...data,
    customers: customers.map(({ bundle, values, alternatives, count }: PlainCustomer) =>
      alternatives
        ? { alternatives, count }
        : { values: Object.fromEntries(bundle.map((item, k) => [item, values?.[k] ?? null])), count },
    ),
  };
}

function plainAudit({ profit, buys }: Audit): PlainAudit {
  return { profit: toNumber(profit), exactProfit: formatRational(profit), buys: Array.from(buys, Boolean) };
}

/** A number that prints as a decimal of at most this price. */
function roundedDown(price: Rational): number {
  const nearest = toNumber(price);
  const printed = parseRational(String(nearest));
  return printed && compare(printed, price) <= 0 ? nearest : nearest - 2 * Number.EPSILON * Math.abs(nearest);
}
