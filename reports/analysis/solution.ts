// One solution as the terminal and the page present it, and what it means for each item.

import { alternativesOf } from '../../model/alternatives.js';
import { choicesOf, salesAt } from '../../model/customers/index.js';
import type { Instance } from '../../model/instance.js';
import { sumByItem } from '../../model/instance.js';
import { type Pricing, pricesOf } from '../../model/pricing.js';
import {
  multiply,
  parseRational,
  type Rational,
  rational,
  subtract,
  toNumber,
  ZERO,
} from '../../model/rational.js';
import { NO_ENTRY } from '../../model/unit-demand.js';
import { decimalOf, type MoneyStyle } from '../money.js';
import type { Forecast } from './forecast.js';

const [CENT, MATTERING_SHARE] = [0.01, 0.01];

/** What is proved of the best profit. */
export interface ShownBound {
  readonly status: 'optimal' | 'feasible';
  readonly upperBound: number;
}

/** The part of the result of `solve` or `evaluate` that is put into words. */
export interface SolutionSummary {
  readonly exactProfit: string;
  /** From `solve`: among the prices that can be charged. */
  readonly allowed?: ShownBound & { readonly gap: number };
  /** From `solve`: on prices that need not keep to the tick. */
  readonly upperBound?: number;
  /** From `evaluate --best`. */
  readonly best?: ShownBound & { readonly exactProfit: string; readonly belowCost: boolean };
  readonly notAllowed?: readonly { readonly item: string; readonly reason: string }[];
  readonly brokenRules?: readonly { readonly line: number; readonly rule: string }[];
  readonly bindingRules?: SolutionSummary['brokenRules'];
  readonly buyers: number;
  readonly people: number;
  /** For each row of the instance, whether it buys. */
  readonly buys: readonly boolean[];
  readonly belowCost?: {
    readonly lossLeaders: Readonly<Record<string, number>>;
    readonly profitWithout: number;
    readonly statusWithout: 'optimal' | 'feasible';
    readonly gain: number;
  };
  readonly current?: {
    readonly exactProfit: string;
    readonly exactGain: string;
    readonly prices: Readonly<Record<string, number>>;
  };
  readonly holdout?: ProfitByGroup & {
    readonly uniform: ProfitByGroup;
    readonly current?: ProfitByGroup;
    readonly fittedCustomers: number;
    readonly heldOutCustomers: number;
  };
  readonly forecast?: Forecast;
  readonly undetermined?: readonly string[];
  readonly priceRanges?: Readonly<Record<string, PriceRange>>;
  readonly collected?: number;
  readonly collectedProfit?: number;
  readonly rejectedToday?: number;
  readonly elasticity?: number;
}

export type PriceRange = readonly [least: number, greatest: number | null];

/** The profit per customer from each group. */
interface ProfitByGroup {
  readonly fitted: number;
  readonly heldOut: number;
}

export interface ShownSolution<Result extends SolutionSummary = SolutionSummary> {
  readonly instance: Instance;
  readonly pricing: Pricing;
  readonly result: Result;
  readonly money: MoneyStyle;
  /** For prices that were fitted without a forecast: the command that makes one. */
  readonly testCommand?: string;
}

export interface ItemSales {
  readonly item: string;
  readonly price: Rational;
  readonly units: number;
  readonly revenue: Rational;
  /** Of one unit. Only with costs. */
  readonly cost?: Rational;
  /** Only with today's prices given. */
  readonly today?: { readonly price: Rational; readonly change: Rational };
}

export type ChangedItem = ItemSales & Required<Pick<ItemSales, 'today'>>;

/** Reads one of the exact strings of a result. */
export function exactOf(text: string): Rational {
  const amount = parseRational(text);
  if (!amount) throw new RangeError(`"${text}" is not an exact number`);
  return amount;
}

/** Holds 1 for each customer of the instance who buys, and 0 for the others. */
export function buyersOf({ instance, pricing }: ShownSolution): Uint8Array {
  return salesAt(instance, pricing).buys;
}

/** The undetermined items whose range matters or is not known. It matters if it spans 1% of the price, and a cent or the tick. */
export function openItemsOf({
  instance,
  pricing,
  result: { undetermined = [], priceRanges = {} },
}: ShownSolution): string[] {
  const prices = new Map(pricesOf(pricing).map((price, item) => [instance.items[item], toNumber(price)]));
  const step = instance.domain.tick ? toNumber(instance.domain.tick) : CENT;
  return undetermined.filter((item) => {
    const [least, greatest] = Object.hasOwn(priceRanges, item) ? priceRanges[item] : [0, null];
    return (
      (greatest ?? Infinity) - least >= Math.max(step * (1 - 1e-6), MATTERING_SHARE * (prices.get(item) ?? 0))
    );
  });
}

export function salesOf(solution: ShownSolution): ItemSales[] {
  const { instance, pricing, result } = solution;
  const sold = unitsSold(alternativesOf(instance).bundles, choicesOf(instance, pricing));
  return pricesOf(pricing).map((price, i) => {
    const item = instance.items[i];
    const today = result.current?.prices[item];
    return {
      item,
      price,
      units: sold[i] / instance.countScale,
      revenue: multiply(price, rational(BigInt(sold[i]), BigInt(instance.countScale))),
      cost: instance.costs && rational(BigInt(instance.costs[i]), BigInt(instance.valueScale)),
      ...(today !== undefined && {
        today: {
          price: decimalOf(today),
          // Today's price is a float, so a fraction that has not moved is recognised by its float.
          change: toNumber(price) === today ? ZERO : subtract(price, decimalOf(today)),
        },
      }),
    };
  });
}

/** The items whose price moves, with the largest move first. */
export function changesOf(sales: readonly ItemSales[]): ChangedItem[] {
  return sales
    .filter((sale): sale is ChangedItem => sale.today !== undefined && sale.today.change.numerator !== 0n)
    .map((sale) => ({ sale, size: Math.abs(toNumber(sale.today.change)) }))
    .sort((a, b) => b.size - a.size)
    .map(({ sale }) => sale);
}

export function byRevenue(sales: readonly ItemSales[]): ItemSales[] {
  return sales
    .map((sale) => ({ sale, revenue: toNumber(sale.revenue) }))
    .sort((a, b) => b.revenue - a.revenue)
    .map(({ sale }) => sale);
}

/** In the unit of the counts. */
function unitsSold(bundles: Instance, choices: Int32Array): Float64Array {
  const buyers = new Float64Array(bundles.counts.length);
  for (const a of choices) if (a !== NO_ENTRY) buyers[a] = bundles.counts[a];
  return sumByItem(bundles, buyers);
}
