// Puts the options --rules and --endings into the price domain, and refuses them if they leave no prices.
import { z } from 'zod';
import { faultAt, type Locate, quote } from '../../formats/io/messages.js';
import type { NamedRule } from '../../formats/prices/rules.js';
import { formatScaled } from '../../formats/table/numerals.js';
import { allowsNegativePrices } from '../../model/customers/index.js';
import {
  denominatorOf,
  endingsText,
  gridEnds,
  isEmpty,
  itemWithoutPrice,
  priceEnds,
  ruleSystemOf,
  withDomain,
} from '../../model/domain.js';
import { InputError } from '../../model/errors.js';
import type { Instance } from '../../model/instance.js';
import { MAX_SIZES } from '../../model/max-sizes.js';
import { pricingOf } from '../../model/pricing.js';
import type { PriceRule } from '../../model/problem.js';
import {
  add,
  compare,
  divide,
  formatRational,
  gcd,
  parseRational,
  type Rational,
  rational,
  ZERO,
} from '../../model/rational.js';
import { rescaledFor } from '../../model/rescale.js';
import { isConsistent, smallestConflict } from '../../model/rules.js';
import { distinct, groupsOf } from '../../model/statistics.js';
import { listed } from '../../reports/words.js';
import { listOf, text } from './settings.js';

const ENDINGS_WANTED = 'fractional parts with a decimal point and commas between them, such as 0.49,0.99';
/** With a tick that does not divide 1, the endings may take up to so many whole numbers to repeat. */
const MAX_PERIOD = 1000n;

export interface RuleOptions {
  /** Rules between two prices, such as `small + 1 <= large`: a list of them, or the path of a file with one on a line. */
  readonly rules?: string | readonly string[];
  /** Every price has one of these fractional parts, such as `[0.49, 0.99]`. */
  readonly endings?: string | number | readonly (string | number)[];
}

export const RULE_SETTINGS = {
  rules: z
    .union([text, z.array(z.string())], 'a file with one rule on a line')
    .describe('a file of rules between two prices, one on a line, such as small + 1 <= large or red = blue'),
  endings: listOf(
    z.preprocess(
      (ending) => (typeof ending === 'number' ? String(ending) : ending),
      z.string(ENDINGS_WANTED).regex(/^(0|0?\.\d{1,9})$/, ENDINGS_WANTED),
    ),
  ).describe('give every price one of these fractional parts, such as 0.49,0.99'),
};

/** @param itemOf the index of each item that the rules name */
export function withRules(
  instance: Instance,
  named: readonly NamedRule[],
  itemOf: (name: string) => number,
  locate: Locate,
): Instance {
  if (named.length === 0) return instance;
  const scaled = rescaledFor(
    instance,
    named.map(({ step }) => step),
  );
  if (!scaled)
    throw new InputError(
      `with the same decimals, the largest value and the steps of all rules must add up to at most ${MAX_SIZES.digits} digits. Give --rules steps with fewer places`,
    );
  const rules = named.map(({ lesser, greater, line, text: written }, r): PriceRule => {
    if (itemOf(lesser) === itemOf(greater))
      throw faultAt(locate(line), `${quote(written)} compares ${quote(lesser)} with itself. Name two items`);
    return { lesser: itemOf(lesser), greater: itemOf(greater), step: scaled.amounts[r], line, text: written };
  });
  return withDomain(scaled.instance, { rules });
}

export function withEndings(instance: Instance, given: NonNullable<RuleOptions['endings']>): Instance {
  if (allowsNegativePrices(instance.model))
    throw new InputError(
      `--endings does not apply to the negative prices of the ${instance.model} model. Give --tick instead`,
    );
  const endings = distinct(
    RULE_SETTINGS.endings.parse(given).map((ending) => formatRational(parseRational(ending) ?? ZERO)),
  );
  const { tick } = instance.domain;
  const isOnTick = (price: Rational): boolean => !tick || divide(price, tick).denominator === 1n;
  const period = tick?.numerator ?? 1n;
  const prices = Array.from({ length: period > MAX_PERIOD ? 0 : Number(period) }, (_, whole) =>
    endings.map((ending) => add(rational(BigInt(whole)), parseRational(ending) ?? ZERO)),
  )
    .flat()
    .filter(isOnTick)
    .sort(compare);
  if (prices.length === 0)
    throw new InputError(
      `--endings ${endings.join(',')} and --tick ${formatRational(tick ?? ZERO)} allow ${period > MAX_PERIOD ? 'too few prices' : 'no price'} together. Leave out --tick`,
    );
  const { numerators, denominator } = pricingOf(prices);
  return withDomain(instance, {
    tick: rational(numerators.reduce(gcd, period * denominator), denominator),
    endings: { period, prices },
  });
}

/** The limits alone have been checked already. */
export function refuseEmptyDomain(instance: Instance, locate: Locate): void {
  const { items, domain } = instance;
  if ((!domain.rules && !domain.endings) || !isEmpty(instance)) return;
  const lonely = itemWithoutPrice(instance);
  if (lonely >= 0 && domain.endings)
    throw new InputError(
      `item ${quote(items[lonely])} can have no price that ${endingsText(domain.endings)}, as it must cost ${rangeText(instance, lonely)}. Widen --limits or --max-change, or add to --endings`,
    );
  const denominator = denominatorOf(instance);
  const system = ruleSystemOf(instance, denominator);
  const { floors, ceilings } = gridEnds(instance, denominator);
  const conflict = smallestConflict(
    groupsOf(system.rules, ({ line }) => [line]),
    (lines) => !isConsistent({ ...system, rules: lines.flat() }, floors, ceilings),
  );
  const rules = conflict.flat();
  const named = conflict.map(([{ line, text: written }]) => `line ${line} (${written})`);
  const involved = distinct(rules.flatMap(({ lesser, greater }) => [lesser, greater]));
  const isAlone = !isConsistent({ ...system, rules }, floors, []);
  const limited = involved.filter(
    (item) => ceilings[item] !== undefined || priceEnds(instance).min[item] > 0,
  );
  const ranges = isAlone
    ? []
    : limited.map((item) => `${quote(items[item])} must cost ${rangeText(instance, item)}`);
  const grid = domain.endings
    ? ` that ${endingsText(domain.endings).replace(/^ends/, 'end').replace(/^is/, 'are')}`
    : domain.tick
      ? ` in steps of ${formatRational(domain.tick)}`
      : '';
  throw faultAt(
    locate(conflict[0][0].line),
    `no prices${grid} keep the ${named.length > 1 ? 'rules' : 'rule'} on ${listed(named)}${isAlone ? '' : `, while ${listed(ranges)}`}. Change or delete a rule${isAlone ? '' : ', or widen the limits'}`,
  );
}

function rangeText(instance: Instance, item: number): string {
  const { min, max } = priceEnds(instance);
  const amount = (end: number): string =>
    (end < 0 ? '-' : '') + formatScaled(Math.abs(end), instance.valueScale);
  return [
    Number.isFinite(min[item]) && `at least ${amount(min[item])}`,
    max[item] < Infinity && `at most ${amount(max[item])}`,
  ]
    .filter(Boolean)
    .join(' and ');
}
