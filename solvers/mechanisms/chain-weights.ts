// Exponential weights over all rising chains of price levels, one level for each step of a side. There are
// exponentially many, but a chain's weight is a product over its steps, so one pass sums them. Sums are kept
// as logarithms. Before any gain, a rise weighs 1 / levels against staying, which favours simple chains.
import type { Random } from '../../model/random.js';
import { firstReaching } from './exp3.js';

export class ChainWeights {
  /** By step and level: the estimated gain, and the chance that a drawn chain has that level there. */
  readonly gains: Float64Array[];
  readonly chances: Float64Array[];
  /** The weight of all chains, as a logarithm that is 0 before any gain. */
  weight = 0;
  /** By step and level: the weight of the chains so far that end at that level, and at it or below. */
  private readonly at: Float64Array[];
  private readonly upTo: Float64Array[];
  /** The chance that a chain at that level was there a step before. */
  private readonly stayed: Float64Array[];
  private readonly prior: number;

  constructor(
    steps: number,
    private readonly levels: number,
  ) {
    const table = (): Float64Array[] => Array.from({ length: steps }, () => new Float64Array(levels));
    [this.gains, this.chances, this.at, this.upTo, this.stayed] = [
      table(),
      table(),
      table(),
      table(),
      table(),
    ];
    this.prior = this.sumForward(0);
  }

  reweigh(rate: number): void {
    const { chances, at, upTo, stayed, levels } = this;
    this.weight = this.sumForward(rate) - this.prior;
    for (let step = chances.length - 1; step >= 0; step--) {
      const isLast = step === chances.length - 1;
      // The probability that has come from higher levels, and is yet to be placed.
      let falling = Number(isLast);
      for (let j = levels - 1; j >= 0; j--) {
        const placed = falling * Math.exp(at[step][j] - upTo[step][j]);
        const [after, stays] = isLast ? [0, 0] : [chances[step + 1][j], stayed[step + 1][j]];
        chances[step][j] = placed + after * stays;
        falling += after * (1 - stays) - placed;
      }
    }
  }

  /** A level for each step. */
  draw(random: Random): number[] {
    const { upTo, stayed } = this;
    const chain = upTo.map(() => 0);
    for (let step = chain.length - 1, j = this.levels; step >= 0; step--) {
      if (j === this.levels || (j > 0 && random() >= stayed[step + 1][j]))
        j = firstReaching(upTo[step], upTo[step][j - 1] + Math.log(random()), j - 1);
      chain[step] = j;
    }
    return chain;
  }

  private sumForward(rate: number): number {
    const { gains, at, upTo, stayed, levels } = this;
    const rise = -Math.log(levels);
    for (let step = 0; step < gains.length; step++) {
      for (let j = 0; j < levels; j++) {
        const staying = step > 0 ? at[step - 1][j] : 0;
        const before = step > 0 && j > 0 ? logSum(staying, rise + upTo[step - 1][j - 1]) : staying;
        stayed[step][j] = Math.exp(staying - before);
        at[step][j] = before + rate * gains[step][j];
        upTo[step][j] = j > 0 ? logSum(upTo[step][j - 1], at[step][j]) : at[step][j];
      }
    }
    return upTo[gains.length - 1][levels - 1];
  }
}

/** log(exp(a) + exp(b)). */
export function logSum(a: number, b: number): number {
  return Math.max(a, b) + Math.log1p(Math.exp(-Math.abs(a - b)));
}
