// The mixed-integer program for alternative bundles, quantities, rules and endings, where customers maximise their value less the price and
// no price is negative. A binary variable says that a customer takes an alternative. Their payment is then at least its
// total and at most its value, and no alternative leaves them more. On a grid, each price is a whole number of periods
// plus one of the endings, which binary variables choose.
import { project } from '../../model/domain.js';
import { gridOver } from '../../model/grid.js';
import type { Instance } from '../../model/instance.js';
import { type Pricing, scaledPricing } from '../../model/pricing.js';
import { type Chooser, choosersOf, priceRangeOf, steersCustomers } from '../alternatives.js';
import { leadOver, NO_CHOICE, pricesForChoices } from './choice-program.js';
import { MAX_STEPS } from './integer-prices.js';
import { type MilpModel, noGoodCut, ProgramBuilder, type Term, unitsFor } from './model.js';

/** An engine is trusted with big-M constants of up to this multiple of the largest value. */
const MAX_BIG_M = 1e4;
/** If the exact program is too large, the engine's prices are rounded down to this part of the values' unit. */
const FINE_PARTS = 1000;
/** Up to so many alternatives are compared in pairs. */
const MAX_COMPARED = 200;

export function generalModel(instance: Instance, givenGap: number): MilpModel {
  const { domain, values } = instance;
  const { valueUnit, countUnit } = unitsFor(instance);
  const scaled = (amount: number): number => amount / valueUnit;
  const { low, high } = priceRangeOf(instance);
  // On a grid, all totals and values are whole numbers of their unit, so a gap of one unit loses nothing.
  const gap = !steersCustomers(instance) ? 0 : domain.tick ? 1 : givenGap;
  const program = new ProgramBuilder();
  const prices = low.map((least, item) => program.continuous(scaled(least), scaled(high[item])));
  for (const { lesser, greater, step } of domain.rules ?? [])
    program.atMost(
      [
        [1, prices[lesser]],
        [-1, prices[greater]],
      ],
      scaled(-step),
    );

  let largestTotal = 0;
  const binaries = choosersOf(instance).map((chooser) => {
    const { alternatives } = chooser;
    const weight = chooser.count / countUnit;
    const payment = program.continuous(0, scaled(alternatives[0].value), weight);
    const takes = alternatives.map(({ cost }) => program.binary(cost && -weight * scaled(cost)));
    const paymentLess = (amountOf: (a: number) => number): Term[] => [
      [1, payment],
      ...takes.map((binary, a): Term => [-scaled(amountOf(a)), binary]),
    ];
    if (takes.length > 1)
      program.atMost(
        takes.map((binary) => [1, binary]),
        1,
      );
    program.atMost(
      paymentLess((a) => alternatives[a].value),
      0,
    );
    for (const [a, { units, value }] of alternatives.entries()) {
      const total = (sign: number): Term[] =>
        units.map(([item, quantity]) => [sign * quantity, prices[item]]);
      const most = units.reduce((sum, [item, quantity]) => sum + quantity * high[item], 0);
      const lead = (choice: number): number => (choice === a ? 0 : leadOver(chooser, choice, a, gap));
      const away = lead(NO_CHOICE);
      program.atMost(
        [...paymentLess((own) => alternatives[own].value - lead(own) + away), ...total(-1)],
        -scaled(value + away),
      );
      program.atMost([...total(1), [-1, payment], [scaled(most), takes[a]]], scaled(most));
      largestTotal = Math.max(largestTotal, most);
    }
    return takes;
  });
  addImplications(choosersOf(instance), binaries, program);
  const pricesOnGrid = addGrid(instance, program, prices);
  return {
    program,
    keepsGrid: true,
    prefersBranching: true,
    distrust:
      largestTotal > MAX_BIG_M * values[0]
        ? 'the quantities or the rules span too many orders of magnitude for a floating-point MILP engine'
        : undefined,
    complete(point, budget) {
      if (pricesOnGrid) return { pricing: pricesOnGrid(point) };
      const choices = binaries.map((takes) => takes.findIndex((binary) => point[binary] > 0.5));
      const exact = pricesForChoices(instance, choices, gap, budget);
      const cut = noGoodCut(binaries.flat(), point);
      if (exact) return exact === 'infeasible' ? { cut } : { ...exact, cut };
      const floats = prices.map((price) => Math.floor(point[price] * valueUnit * FINE_PARTS - 1));
      return { pricing: project(instance, scaledPricing(instance, floats, FINE_PARTS)) };
    },
  };
}

/** If a bundle is part of t times another that sells, and is worth more than t times as much, its customer buys too. */
function addImplications(
  choosers: readonly Chooser[],
  binaries: readonly number[][],
  program: ProgramBuilder,
): void {
  const all = choosers.flatMap(({ alternatives }, c) =>
    alternatives.map((own, a) => ({ ...own, c, binary: binaries[c][a] })),
  );
  for (const sold of all.length <= MAX_COMPARED ? all : []) {
    const quantities = new Map(sold.units);
    for (const { units, value, c } of all) {
      const follows = units.every(
        ([item, quantity]) => quantity * sold.value < (quantities.get(item) ?? 0) * value,
      );
      if (follows && c !== sold.c)
        program.atMost([[1, sold.binary], ...binaries[c].map((binary): Term => [-1, binary])], 0);
    }
  }
}

/** Returns the function that reads the prices. Undefined without a grid, or if that is too fine for an engine. */
function addGrid(
  instance: Instance,
  program: ProgramBuilder,
  prices: readonly number[],
): ((point: ArrayLike<number>) => Pricing) | undefined {
  const { valueUnit } = unitsFor(instance);
  const grid = gridOver(instance.domain, BigInt(instance.valueScale));
  const [period, [first, ...others]] = [Number(grid.period), grid.residues.map(Number)];
  const { low, high } = priceRangeOf(instance);
  if (!instance.domain.tick || high.some((most) => most > MAX_STEPS * period)) return undefined;
  const sums = prices.map((price, item): Term[] => {
    const endings = others.map((residue): Term => [residue - first, program.binary()]);
    if (endings.length > 1)
      program.atMost(
        endings.map(([, binary]) => [1, binary]),
        1,
      );
    const periods = program.integer(Math.floor(low[item] / period), Math.floor(high[item] / period));
    const terms: Term[] = [[period, periods], ...endings];
    for (const sign of [1, -1])
      program.atMost(
        [[sign, price], ...terms.map(([amount, variable]): Term => [(-sign * amount) / valueUnit, variable])],
        (sign * first) / valueUnit,
      );
    return terms;
  });
  return (point) =>
    scaledPricing(
      instance,
      sums.map((terms) =>
        terms.reduce((sum, [amount, variable]) => sum + amount * Math.round(point[variable]), first),
      ),
    );
}
