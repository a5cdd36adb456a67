// The prices in what a command has printed.
import { quote } from '../../formats/io/messages.js';
import { bestByAudit } from '../../model/audit.js';
import type { Instance } from '../../model/instance.js';
import type { Pricing } from '../../model/pricing.js';
import { pricingFrom } from './external.js';

/** Only so many of a command's last lines are audited, so that the work has an end. */
const MAX_LINES = 100;

/**
 * The text is one JSON value, or has one on each line, of which the most profitable counts.
 * @param isCutOff the command was ended, so its last line may be incomplete
 */
export function printedPricing(instance: Instance, text: string, isCutOff = false): Pricing {
  const whole = parsed(text);
  const lines = whole === undefined ? text.split('\n').filter((line) => line.trim()) : [];
  const answers = whole === undefined ? lines.slice(-MAX_LINES).map(parsed) : [whole];
  if (isCutOff && answers.at(-1) === undefined) answers.pop();
  if (answers.length === 0 || answers.includes(undefined))
    throw new Error(
      `it printed ${quote(text.trim())}, which is not JSON. Print only the prices to standard output`,
    );
  const pricings = answers.map((json) =>
    pricingFrom(instance, typeof json?.prices === 'object' ? json.prices : json),
  );
  return pricings.length > 1 ? bestByAudit(instance, pricings).pricing : pricings[0];
}

/** The prices themselves, or an object that has them under `prices`. Undefined if the text is not JSON. */
function parsed(text: string): { prices?: unknown } | null | undefined {
  try {
    return JSON.parse(text);
  } catch {
    return undefined;
  }
}
