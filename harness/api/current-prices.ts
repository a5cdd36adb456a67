// What today's prices earn, beside the new ones.
import { auditAnyPrices } from '../../model/audit.js';
import type { Instance } from '../../model/instance.js';
import { type Pricing, pricesOf } from '../../model/pricing.js';
import { formatRational, type Rational, subtract, toNumber } from '../../model/rational.js';

/** Today's prices beside the new ones. */
export interface CurrentPrices {
  readonly profit: number;
  readonly exactProfit: string;
  /** The new profit less today's. */
  readonly gain: number;
  readonly exactGain: string;
  readonly prices: Record<string, number>;
}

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
