// The branch-and-bound trees of all components. Every step keeps this invariant: any prices at a component's root
// that earn more than its cutoff lie in an open node, and earn at most that node's bound.
//
// The certificate never states a node. Only `branch` makes nodes, and it makes both cases, so none can be left out.
// A node that is not pruned stays open, and its bound counts in the end.
import { MAX_CERTIFICATE_SIZES as MAX_SIZES } from '../model/max-sizes.js';
import { compare, max, min, multiply, type Rational, rational, ZERO } from '../model/rational.js';
import type { Component } from './component.js';
import { type Condition, Domain } from './domain.js';
import { Dual } from './dual.js';
import { larger, sum } from './market.js';
import { ensure, fraction, index, integer, overOneDenominator, Rejection } from './syntax.js';

interface Search {
  readonly root: Domain;
  readonly dual: Dual;
  /** One unit of the component's profit, in money. */
  readonly unit: Rational;
  cutoff: Rational;
}

/** The branching decisions that lead to a node, last first. */
interface Decision extends Condition {
  readonly depth: number;
  readonly previous?: Decision;
}

interface OpenNode {
  readonly search: Search;
  readonly last?: Decision;
  bound: Rational;
}

interface StackedNode extends OpenNode {
  readonly domain: Domain;
  /** Whether the last `dual` step was made at this node. */
  hasDual: boolean;
}

export class Trees {
  private readonly searches: Search[] = [];
  /** Steps apply to the last of these nodes. All belong to one component. */
  private readonly stack: StackedNode[] = [];
  private readonly deferred = new Map<number, OpenNode>();
  private nextNumber = 0;
  /** The numbers that are stored for the deferred nodes. */
  private stored = 0;

  addRoot(component: Component, unit: Rational): void {
    const search = { root: Domain.atRoot(component), dual: new Dual(component), unit, cutoff: ZERO };
    this.searches.push(search);
    this.defer({ search, bound: search.dual.bound(search.root) });
  }

  step(name: string, words: readonly string[]): void {
    const { stack } = this;
    const takes = (count: number): void => ensure(words.length === count, 'it has too many or too few words');
    if (name === 'resume') {
      takes(1);
      this.resume(index(words[0], 0, this.nextNumber));
      return;
    }
    const node = stack.at(-1);
    ensure(node, 'no node is on the stack, or this is no step of a proof');
    const { search, domain } = node;
    const { items, bundles } = domain.component;
    const bundle = (word: string): number => index(word, items, bundles.length);
    const condition = (): Condition => {
      ensure(words.length === 3 && ['<=', '>'].includes(words[1]), 'it needs a condition such as 7 <= 120');
      const price = integer(words[2], MAX_SIZES.amountDigits);
      return { bundle: index(words[0], 0, bundles.length), atMost: words[1] === '<=', price };
    };
    if (['prune', 'defer', 'sums', 'paths'].includes(name)) takes(0);
    if (name === 'items' || name === 'cutoff') takes(1);

    if (name === 'narrow') this.narrow(node, condition());
    else if (name === 'branch') this.branch(node, condition());
    else if (name === 'dual') {
      search.dual.update(words);
      if (!domain.empty) node.bound = min(node.bound, search.dual.bound(domain));
      node.hasDual = true;
    } else if (name === 'prune') {
      ensure(domain.empty || isCutOff(search, node.bound), "the node's bound is above the cutoff");
      stack.pop();
    } else if (name === 'defer') {
      stack.pop();
      // An empty node holds no prices, so the invariant needs no bound of it.
      this.defer({ search, last: node.last, bound: domain.empty ? ZERO : node.bound });
    } else if (name === 'cutoff') {
      const cutoff = fraction(words[0]);
      ensure(compare(cutoff, search.cutoff) >= 0, 'a cutoff cannot fall');
      search.cutoff = cutoff;
    } else if (name === 'sums') domain.sums();
    else if (name === 'paths') domain.paths();
    else if (name === 'items') domain.items(bundle(words[0]));
    else if (name === 'cover') domain.cover(bundle(words[0]), words.slice(1).map(bundle));
    else throw new Rejection('this is no step of a proof');
  }

  /** The upper bound on the profit of all components together, in money. */
  bound(): Rational {
    ensure(this.stack.length === 0, 'a node on the stack has been neither pruned nor deferred');
    const bounds = new Map(this.searches.map((search) => [search, search.cutoff]));
    for (const { search, bound } of this.deferred.values())
      bounds.set(search, max(bounds.get(search) as Rational, attainable(search, bound)));
    const [numerators, denominator] = overOneDenominator(
      Array.from(bounds, ([{ unit }, bound]) => multiply(unit, bound)),
    );
    return rational(sum(numerators), denominator);
  }

  private narrow({ search, domain, hasDual }: StackedNode, condition: Condition): void {
    ensure(hasDual, 'it needs an earlier dual step at the same node');
    const bound = domain.empty ? undefined : search.dual.boundWithout(condition, domain);
    ensure(!bound || isCutOff(search, bound), 'the prices that it removes may earn more than the cutoff');
    domain.impose(condition);
  }

  private branch({ search, last, bound, domain }: StackedNode, { bundle, atMost, price }: Condition): void {
    const depth = (last?.depth ?? 0) + 1;
    ensure(depth <= MAX_SIZES.depth, `the tree may have a depth of at most ${MAX_SIZES.depth}`);
    const child = (own: Domain, side: boolean): StackedNode => {
      const decision = { bundle, atMost: side, price, depth, previous: last };
      own.impose(decision);
      return { search, last: decision, bound, domain: own, hasDual: false };
    };
    this.stack.splice(-1, 1, child(domain.copy(), !atMost), child(domain, atMost));
    this.checkMemory();
  }

  private defer(node: OpenNode): void {
    this.deferred.set(this.nextNumber++, node);
    this.stored += MAX_SIZES.numbersPerDeferredNode + (node.last?.depth ?? 0);
    this.checkMemory();
  }

  /** The node's ranges are rebuilt from its decisions alone. They are wider than they were, which is harmless. */
  private resume(number: number): void {
    const node = this.deferred.get(number);
    ensure(node, 'this node has been resumed before');
    ensure(this.stack.length === 0, 'a node on the stack has been neither pruned nor deferred');
    const { search, last, bound } = node;
    this.deferred.delete(number);
    this.stored -= MAX_SIZES.numbersPerDeferredNode + (last?.depth ?? 0);
    const domain = search.root.copy();
    for (let decision = last; decision; decision = decision.previous) domain.impose(decision);
    this.stack.push({ search, last, bound, domain, hasDual: false });
  }

  private checkMemory(): void {
    const component = this.stack[0]?.domain.component;
    const hasPaths = component?.highway && component.items <= MAX_SIZES.pathItems;
    const size = 2 * (component?.bundles.length ?? 0) + (hasPaths ? (component.items + 1) ** 2 : 0);
    const stored = this.stored + this.stack.length * size;
    ensure(
      stored <= MAX_SIZES.storedNumbers,
      `the open nodes may hold at most ${MAX_SIZES.storedNumbers} numbers`,
    );
  }
}

/** Whole prices earn a whole profit, so their bound is rounded down. No profit is negative. */
function attainable({ root }: Search, bound: Rational): Rational {
  return root.component.integral
    ? { numerator: larger(0n, bound.numerator) / bound.denominator, denominator: 1n }
    : bound;
}

function isCutOff(search: Search, bound: Rational): boolean {
  return compare(attainable(search, bound), search.cutoff) <= 0;
}
