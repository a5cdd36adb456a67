// What prices are expected to earn from new customers, as `solve --folds` gives it. All profits are per customer.
import type { Interval } from './inference.js';

export interface Forecast {
  readonly folds: number;
  readonly perCustomer: number;
  /** Every interval has a confidence of 95%. */
  readonly interval: Interval;
  /** The best uniform price or margin, moved into the price domain. */
  readonly uniform: ForecastRival;
  /** Today's prices, moved into the price domain. */
  readonly current?: ForecastRival;
  /** Today's prices as they are, if they lie outside the price domain. */
  readonly currentAsGiven?: ForecastRival;
  /** How many held-out customers wanted an item that no other fold had. It got today's price, or else the uniform one. */
  readonly withUnseenItems: number;
}

export interface ForecastRival {
  readonly perCustomer: number;
  /** The solver's profit less this one, paired by customer. */
  readonly difference: number;
  readonly interval: Interval;
}
