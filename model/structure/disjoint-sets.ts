import { range } from '../instance.js';

/** Union-find by size over the numbers from 0. At first each number is a set of its own. */
export class DisjointSets {
  private readonly parent: Int32Array;
  private readonly sizes: Int32Array;

  constructor(elements: number) {
    this.parent = range(elements);
    this.sizes = new Int32Array(elements).fill(1);
  }

  /** The element that stands for the set of this one. */
  find(element: number): number {
    let root = element;
    while (this.parent[root] !== root) root = this.parent[root];
    return root;
  }

  sizeOf(element: number): number {
    return this.sizes[this.find(element)];
  }

  /** Returns false if the two were in one set already. */
  join(first: number, second: number): boolean {
    const { parent, sizes } = this;
    const a = this.find(first);
    const b = this.find(second);
    if (a === b) return false;
    const [small, large] = sizes[a] <= sizes[b] ? [a, b] : [b, a];
    parent[small] = large;
    sizes[large] += sizes[small];
    return true;
  }
}
