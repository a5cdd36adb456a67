// What today's prices earn, beside the new ones.
import { auditAnyPrices } from '../../model/audit.js';
import type { Instance } from '../../model/instance.js';
import { type Pricing, pricesOf } from '../../model/pricing.js';
import { formatRational, type Rational, subtract, toNumber } from '../../model/rational.js';
import type { CurrentPrices } from './solve-result.js';

/** Today's prices are taken as they are, even where they lie below cost or outside the limits. */
export function describeCurrent(instance: Instance, current: Pricing, newProfit: Rational): CurrentPrices {
  const { profit } = auditAnyPrices(instance, current);
  const gain = subtract(newProfit, profit);
  return {
    profit: toNumber(profit),
    exactProfit: formatRational(profit),
    gain: toNumber(gain),
    exactGain: formatRational(gain),
    prices: Object.fromEntries(pricesOf(current).map((price, i) => [instance.items[i], toNumber(price)])),
  };
}
