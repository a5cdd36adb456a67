// Turns amounts that were paid into demand. A row that paid v has the demand count × (1 + E (1 - p / v)) at the price p:
// a line through its price and count, with the elasticity E there. Steps below that line are ordinary customers.
import { buildInstance, selectCustomers } from './build.js';
import { bundleCosts } from './costs.js';
import { InputError } from './errors.js';
import { bundleSizes, bundleTotals, type Instance, range } from './instance.js';
import { MAX_SIZES } from './max-sizes.js';
import { type Pricing, pricesOf } from './pricing.js';
import { divide, multiply, parseRational, type Rational, rational, toNumber } from './rational.js';
import { rescaledFor } from './rescale.js';

/**
 * With so many steps, none is more than 0.5% of the demand at the price 0. The best revenue from a row is a quarter of
 * that demand times its highest price, and it is earned at half that price, so a step costs at most 1% of it.
 */
const MIN_STEPS = 200;
/** The width of a step, as a share of what was paid, is such a number over a power of ten. So that price ends a step. */
const ROUND_WIDTHS = [50n, 25n, 20n, 10n];

export interface ElasticDemand {
  readonly instance: Instance;
  /** For each customer who paid, the one among the new customers who has the highest value. */
  readonly highest: Int32Array;
}

/** @param elasticity a decimal above 0 */
export function withElasticity(paid: Instance, elasticity: number): ElasticDemand {
  const exact = parseRational(String(elasticity)) as Rational;
  const width = widthFor(1 + 1 / elasticity);
  // The steps from the price paid up to where demand ends. The last is a lower one.
  const above = divide(rational(1n), multiply(exact, width));
  const steps = Number(width.denominator / width.numerator + above.numerator / above.denominator);
  const height = multiply(exact, width);
  const last = multiply(height, rational(above.numerator % above.denominator, above.denominator));
  let unit = 1n;
  while (unit % height.denominator !== 0n || unit % last.denominator !== 0n) unit *= 10n;
  const [fall, rest] = [height, last].map((share) => Number((share.numerator * unit) / share.denominator));

  const size = paid.values.length;
  const scaled = rescaledFor(paid, [rational(1n, BigInt(paid.valueScale) * width.denominator)])?.instance;
  const people = paid.counts.reduce((sum, count) => sum + count, 0);
  if (
    !scaled ||
    Math.max(scaled.values[0] * (1 + 1 / elasticity), people * (1 + elasticity) * Number(unit)) >=
      10 ** MAX_SIZES.digits
  )
    throw new InputError(
      `with --elasticity ${elasticity}, amounts or counts would have more than ${MAX_SIZES.digits} digits. Give it fewer decimals, or use --round`,
    );
  if (
    size * steps > MAX_SIZES.customers ||
    (!paid.contiguous && bundleSizes(paid).entries * steps > MAX_SIZES.entries)
  )
    throw new InputError(
      `--elasticity makes ${steps} customers of each different row, which is too many for this file. Choose fewer rows with --where`,
    );
  const listed = selectCustomers(
    scaled,
    range(size * steps).map((k) => Math.floor(k / steps)),
  );
  for (let k = 0; k < size * steps; k++) {
    const level = steps - (k % steps);
    listed.values[k] = (listed.values[k] / Number(width.denominator)) * Number(width.numerator) * level;
    listed.counts[k] *= level === steps ? rest : fall;
  }
  const instance = buildInstance({ ...scaled, ...listed, countScale: paid.countScale * Number(unit) });
  return {
    instance,
    highest: range(size).map((e) => instance.rows.customers[e * steps + Number(rest === 0)]),
  };
}

/** The widest round step that divides this range into enough steps. */
function widthFor(span: number): Rational {
  for (let power = 100n; ; power *= 10n) {
    const digits = ROUND_WIDTHS.find((own) => (Number(own) / Number(power)) * MIN_STEPS <= span);
    if (digits) return rational(digits, power);
  }
}

/** What the line itself gives for one person of each row. */
export function elasticProfits(paid: Instance, elasticity: number, pricing: Pricing): Float64Array {
  const { values, valueScale } = paid;
  const totals = bundleTotals(
    paid,
    Float64Array.from(pricesOf(pricing), (price) => toNumber(price) * valueScale),
  );
  return bundleCosts(paid).map((cost, e) => {
    const share =
      totals[e] === 0 ? 1 + elasticity : Math.max(0, 1 + elasticity * (1 - totals[e] / values[e]));
    return (share * (totals[e] - cost)) / valueScale;
  });
}
