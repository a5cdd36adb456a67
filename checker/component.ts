// A component is a set of items with the bundles over them. The certificate only chooses how they are numbered, and
// the units. Values, counts and limits all come from the instance, and a claimed structure is checked.
import { MAX_CERTIFICATE_SIZES as MAX_SIZES } from '../model/max-sizes.js';
import type { Rational } from '../model/rational.js';
import { type Customer, larger, type Market, smaller } from './market.js';
import { ensure, index } from './syntax.js';

/** What the certificate has declared. The first bundles are the single items. */
export interface Declaration {
  readonly priceUnit: Rational;
  readonly countUnit: Rational;
  /** For each item of the component, its number in the instance. */
  readonly items: number[];
  readonly bundles: { readonly items: readonly number[]; readonly customers: readonly Customer[] }[];
}

export interface Bundle {
  /** In rising order. */
  readonly items: readonly number[];
  /** The values of its customers, in rising order. */
  readonly values: readonly bigint[];
  /** At `k`, the total count of the customers from `k` on. It ends with a 0. */
  readonly demands: readonly bigint[];
}

/** All amounts are whole numbers in the declared units. */
export interface Component {
  readonly items: number;
  readonly bundles: readonly Bundle[];
  /** Some optimum prices each item within these bounds. */
  readonly lower: readonly bigint[];
  readonly upper: readonly bigint[];
  /** Whether some such optimum has whole prices. */
  readonly integral: boolean;
  /** Whether every bundle is an interval of consecutive items. */
  readonly highway: boolean;
}

const TOO_LARGE = 10n ** BigInt(MAX_SIZES.amountDigits);

/** @param root the words of the `root` step */
export function componentOf(market: Market, declared: Declaration, root: readonly string[]): Component {
  const [structure, ...side] = root;
  // On a graph the optimum is half-integral, so all values and limits must be even.
  const price = inUnits(market.valueScale, declared.priceUnit, structure === 'graph' ? 2n : 1n);
  const count = inUnits(market.countScale, declared.countUnit, 1n);

  const largestValue = declared.items.map(() => 0n);
  const bundles = declared.bundles.map(({ items, customers }): Bundle => {
    const falling = customers.toSorted((a, b) => Number(b.value - a.value));
    const demands = [0n];
    for (const customer of falling) demands.push(demands[demands.length - 1] + count(customer.count));
    for (const item of items) largestValue[item] = larger(largestValue[item], falling[0]?.value ?? 0n);
    return { items, values: falling.map(({ value }) => price(value)).reverse(), demands: demands.reverse() };
  });
  // Nobody buys an item that costs more than its largest value, so lowering its price to that value loses nothing.
  const upper = declared.items.map((item, k) => {
    return price(larger(market.min[item], smaller(market.max[item] ?? largestValue[k], largestValue[k])));
  });

  const highway = bundles.every(({ items }) => items[items.length - 1] - items[0] === items.length - 1);
  const graph = bundles.every(({ items }) => items.length <= 2);
  const left = new Set(side.map((word) => index(word, 0, declared.items.length)));
  const crosses = ({ items: [a, b] }: Bundle): boolean => b === undefined || left.has(a) !== left.has(b);
  const structures = { general: true, highway, graph, bipartite: graph && bundles.every(crosses) };
  ensure(
    Object.entries(structures).some(([name, holds]) => name === structure && holds),
    'the bundles do not have this structure',
  );
  ensure(structure === 'bipartite' || side.length === 0, 'only a bipartite graph has a side');
  const lower = declared.items.map((item) => price(market.min[item]));
  return { items: declared.items.length, bundles, lower, upper, integral: structure !== 'general', highway };
}

/** Returns the conversion of an amount over `scale` into the unit. Each result must be a multiple of `multiple`. */
function inUnits(scale: bigint, unit: Rational, multiple: bigint): (amount: bigint) => bigint {
  ensure(unit.numerator > 0n, 'a unit cannot be 0');
  return (amount) => {
    const [dividend, divisor] = [amount * unit.denominator, scale * unit.numerator];
    ensure(dividend % (divisor * multiple) === 0n, 'a unit does not divide a value, a limit or a count');
    ensure(dividend / divisor < TOO_LARGE, `an amount may have at most ${MAX_SIZES.amountDigits} digits`);
    return dividend / divisor;
  };
}
