// The prices in what a command has printed.
import { quote } from '../../formats/io/messages.js';
import type { Instance } from '../../model/instance.js';
import type { Pricing } from '../../model/pricing.js';
import { pricingFrom } from './external.js';

/** The text holds the prices themselves, or an object that has them under `prices`. */
export function printedPricing(instance: Instance, text: string): Pricing {
  let json: { prices?: unknown } | null;
  try {
    json = JSON.parse(text);
  } catch {
    throw new Error(
      `it printed ${quote(text.trim())}, which is not JSON. Print only the prices to standard output`,
    );
  }
  return pricingFrom(instance, typeof json?.prices === 'object' ? json.prices : json);
}
