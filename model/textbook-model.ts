// The textbook mixed-integer program. Per item a price p, and per customer a binary x (buys) and a revenue r:
//
//   maximise the sum of count * r,  with  r <= w x,  r <= p(e),  r >= p(e) - U(e) (1 - x)
//
// where p(e) is the bundle's price, w the value, and U(e) adds up, over the bundle's items, the largest
// value among those who want the item. That amount is first moved into the item's limits, which bound p.
//
// Where prices may lie below cost, a buyer's cost comes off the objective. A customer who is not counted as
// a buyer must then really do no harm: p(e) >= H(e) (1 - x), with H(e) from `harmlessPrices`.
import { bundleCosts, gapOf, harmlessPrices } from './costs.js';
import { bundleOf, type Instance } from './instance.js';
import { type Inequality, purchaseInequalities } from './purchase.js';

/** The model is only built for instances whose bundles list at most this many items in all. */
export const MAX_MODEL_ENTRIES = 1_000_000;

export interface Variable {
  /** Never a user's text, which a model file or an engine could misread. */
  readonly name: string;
  readonly objective: number;
  /** By default 0. */
  readonly lower?: number;
  readonly upper: number;
  readonly binary: boolean;
  /** A general integer variable. */
  readonly integer?: boolean;
}

export interface Constraint extends Inequality {
  readonly name: string;
}

/** To be maximised. The variables are the n prices, then the m binaries, then the m revenues. */
export interface MixedIntegerProgram {
  readonly variables: readonly Variable[];
  readonly constraints: readonly Constraint[];
}

/** The program with the instance's scaled values divided by `valueUnit`, and its counts by `countUnit`. */
export function textbookModel(
  instance: Instance,
  valueUnit: number,
  countUnit: number,
  gap = gapOf(instance),
): MixedIntegerProgram {
  const { items, values, counts } = instance;
  const { limits } = instance.domain;
  const upperBounds = new Float64Array(items.length);
  const costs = bundleCosts(instance);
  const harmless = instance.domain.belowCost ? harmlessPrices(instance, gap) : undefined;
  for (let e = 0; e < values.length; e++)
    for (const item of bundleOf(instance, e))
      upperBounds[item] = Math.max(upperBounds[item], values[e], harmless?.[e] ?? 0);
  for (let item = 0; limits && item < items.length; item++)
    upperBounds[item] = Math.max(limits.min[item], Math.min(limits.max[item], upperBounds[item]));

  const variable = (name: string, objective: number, upper: number, binary = false): Variable => ({
    name,
    objective,
    upper,
    binary,
  });
  const variables = [
    ...Array.from(upperBounds, (upper, i) => ({
      ...variable(`p${i + 1}`, 0, upper / valueUnit),
      ...(limits && { lower: limits.min[i] / valueUnit }),
    })),
    ...Array.from(values, (_, e) =>
      variable(`x${e + 1}`, costs[e] && (-counts[e] * costs[e]) / (countUnit * valueUnit), 1, true),
    ),
    ...Array.from(values, (value, e) => variable(`r${e + 1}`, counts[e] / countUnit, value / valueUnit)),
  ];
  const constraints = Array.from(values).flatMap((value, e): Constraint[] => {
    const bundle = [...bundleOf(instance, e)];
    const [x, r] = [items.length + e, items.length + values.length + e];
    const bigM = bundle.reduce((total, item) => total + upperBounds[item], 0) / valueUnit;
    return [
      ...Object.entries(purchaseInequalities({ x, r, prices: bundle }, value / valueUnit, bigM)).map(
        ([name, inequality]) => ({ name: `${name}${e + 1}`, ...inequality }),
      ),
      ...(harmless && counts[e] > 0
        ? [
            {
              name: `harmless${e + 1}`,
              variables: [x, ...bundle],
              coefficients: [-harmless[e] / valueUnit, ...bundle.map(() => -1)],
              upper: -harmless[e] / valueUnit,
            },
          ]
        : []),
    ];
  });
  return { variables, constraints };
}
