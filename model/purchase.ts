// When a customer can afford a price. Whatever counts buyers or profit takes the rule from here.

/** A customer buys if the bundle's price is at most their value. Both are in one unit. */
export function buys(price: number | bigint, value: number | bigint): boolean {
  return price <= value;
}

/** A floating-point sum of prices may exceed a value that it should equal by this factor. */
const ROUNDING = 1 + 1e-12;

/** The same rule for a price that was summed in floating point, and so may carry a rounding error. */
export function buysUpToRounding(price: number, value: number): boolean {
  return buys(price, value * ROUNDING);
}

/** What the seller earns from one customer: the price less the cost if they buy, and otherwise nothing. */
export function profitFrom(price: number, value: number, cost = 0): number {
  return buys(price, value) ? price - cost : 0;
}

/** The sum of `coefficients[k]` times variable `variables[k]` is at most `upper`. */
export interface Inequality {
  readonly variables: readonly number[];
  readonly coefficients: readonly number[];
  readonly upper: number;
}

/**
 * The same rule as linear inequalities. If the binary variable x is 1, the revenue r is the bundle's price and at
 * most the value. If it is 0, r is 0.
 *
 * @param prices the variables of the bundle's items
 * @param bigM no less than the bundle's price can be
 */
export function purchaseInequalities(
  { x, r, prices }: { readonly x: number; readonly r: number; readonly prices: readonly number[] },
  value: number,
  bigM: number,
): Record<'value' | 'price' | 'buys', Inequality> {
  return {
    value: { variables: [r, x], coefficients: [1, -value], upper: 0 },
    price: { variables: [r, ...prices], coefficients: [1, ...prices.map(() => -1)], upper: 0 },
    buys: { variables: [r, x, ...prices], coefficients: [-1, bigM, ...prices.map(() => 1)], upper: bigM },
  };
}
