// The share of customers who buy, as a smooth function of the logarithm of a bundle's price over a reference value.

/** The curve is a table of this many intervals, which reaches this many widths beyond the observations. */
const [INTERVALS, REACH] = [512, 12];
/** The observations beyond these shares are moved in, so that no price is set for a few outliers. */
const [LOWEST, HIGHEST] = [0.02, 0.98];
/** Prices lie in the upper half of the values, so the spread is measured between these quantiles. */
const SPREAD = [0.4, 0.9];
const MIN_WIDTH = 0.001;

export interface DemandCurve {
  readonly from: number;
  readonly step: number;
  /** At `from`, `from + step` and so on. The last is 0. */
  readonly shares: Float64Array;
}

/** The logarithms of values over their forecasts, in rising order. */
export class Residuals {
  private readonly order: Uint32Array;
  private readonly people: number;

  constructor(
    private readonly logs: Float64Array,
    private readonly weights: Float64Array,
  ) {
    this.order = Uint32Array.from(logs.keys()).sort((a, b) => logs[a] - logs[b]);
    this.people = weights.reduce((sum, weight) => sum + weight, 0);
  }

  private quantile(share: number): number {
    let rest = share * this.people;
    for (const k of this.order) {
      rest -= this.weights[k];
      if (rest <= 0) return this.logs[k];
    }
    return 0;
  }

  /** A kernel's width, which falls with the size of the sample as Silverman's rule has it. */
  widthFor(factor: number, people: number): number {
    return Math.max(
      MIN_WIDTH,
      factor * (this.quantile(SPREAD[1]) - this.quantile(SPREAD[0])) * people ** -0.2,
    );
  }

  /** Their survival function, smoothed by a logistic kernel. */
  curve(width: number): DemandCurve {
    const [low, high] = [this.quantile(LOWEST), this.quantile(HIGHEST)];
    const from = low - REACH * width;
    const step = (high - low + 2 * REACH * width) / INTERVALS;
    const masses = new Float64Array(INTERVALS + 1);
    for (const [k, log] of this.logs.entries())
      masses[Math.round((Math.min(Math.max(log, low), high) - from) / step)] += this.weights[k] / this.people;
    const kernel = Float64Array.from(
      { length: 2 * INTERVALS + 1 },
      (_, k) => 1 / (1 + Math.exp(((k - INTERVALS) * step) / width)),
    );
    const shares = new Float64Array(INTERVALS + 1);
    for (const [at, mass] of masses.entries())
      for (let k = 0; mass > 0 && k < INTERVALS; k++) shares[k] += mass * kernel[k - at + INTERVALS];
    return { from, step, shares };
  }
}

/** The curve of one customer whose value is known, smoothed. */
export function logisticCurve(width: number): DemandCurve {
  return new Residuals(Float64Array.of(0), Float64Array.of(1)).curve(width);
}
