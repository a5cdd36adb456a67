import type { TopLevelSpec } from 'vega-lite';

/** One chart. */
export interface Panel {
  /** What sets it apart from the other panels of its figure: most often a family. */
  readonly name: string;
  readonly spec: TopLevelSpec;
}

/** Charts that are read the same way, with one caption. */
export interface Figure {
  readonly id: string;
  readonly title: string;
  readonly caption: string;
  readonly panels: readonly Panel[];
}

/** Gives each solver its colour. */
export interface Palette {
  readonly domain: string[];
  readonly range: string[];
}

/** Paul Tol's muted and vibrant schemes, which colour-blind readers can tell apart. */
const COLOURS = [
  '#332288',
  '#88ccee',
  '#44aa99',
  '#117733',
  '#999933',
  '#ddcc77',
  '#cc6677',
  '#882255',
  '#aa4499',
  '#0077bb',
  '#ee7733',
  '#cc3311',
  '#555555',
];

export function paletteOf(solvers: readonly string[]): Palette {
  return { domain: [...solvers], range: solvers.map((_, s) => COLOURS[s % COLOURS.length]) };
}
