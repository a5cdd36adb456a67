import { bipartite } from './approximation/bipartite.js';
import { boundedValues } from './approximation/bounded-values.js';
import { briestKrysta } from './approximation/briest-krysta.js';
import { conditional } from './approximation/conditional.js';
import { dicut } from './approximation/dicut.js';
import { equalLength } from './approximation/equal-length.js';
import { graph } from './approximation/graph.js';
import { graphDerandomized } from './approximation/graph-derandomized.js';
import { grid } from './approximation/grid.js';
import { highway } from './approximation/highway.js';
import { hypergraph } from './approximation/hypergraph.js';
import { hypergraphDerandomized } from './approximation/hypergraph-derandomized.js';
import { laminar } from './approximation/laminar.js';
import { laminarFptas } from './approximation/laminar-fptas.js';
import { rooted } from './approximation/rooted.js';
import { shortPaths } from './approximation/short-paths.js';
import { tollbooth } from './approximation/tollbooth.js';
import { uniform } from './approximation/uniform.js';
import { unitDemand, unitDemandDerandomized } from './approximation/unit-demand.js';
import { milp } from './milp/glpk.js';
import { milpHighs } from './milp/highs.js';
import { auto } from './portfolio/auto.js';
import { exact } from './portfolio/exact.js';
import { search } from './portfolio/search.js';
import { regularized } from './regularized/regularized.js';
import type { Solver } from './solver.js';

/** Every solver. Help text, `list`, validation and the conformance tests all come from here. */
export const SOLVERS: readonly Solver[] = [
  uniform,
  bipartite,
  graph,
  graphDerandomized,
  hypergraph,
  hypergraphDerandomized,
  conditional,
  rooted,
  highway,
  equalLength,
  laminar,
  laminarFptas,
  shortPaths,
  boundedValues,
  grid,
  tollbooth,
  briestKrysta,
  unitDemand,
  unitDemandDerandomized,
  dicut,
  milp,
  milpHighs,
  exact,
  search,
  auto,
  regularized,
];
