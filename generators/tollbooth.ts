// Trips on a random tree. Each new station either extends the line of the one before it, or branches off a uniformly
// random earlier station. A trip joins two different stations, and every pair is equally likely.
import { range } from '../model/instance.js';
import { numberedItems } from '../model/names.js';
import type { Network } from '../model/problem.js';
import { type Random, randomInteger } from '../model/random.js';
import { pathBetween, rootedTree } from '../model/structure/tree.js';
import { COMMON, distinctItems, drawSets, rejectEntries } from './draw.js';
import type { Family } from './family.js';

/** The probability that a station extends a line. The instance that a seed gives depends on it, so it never changes. */
const EXTENSION_PROBABILITY = 0.5;
/** The mean trip has fewer links than this multiple of the binary logarithm of the number of stations. */
const TRIP_LENGTH_FACTOR = 3;

export const tollbooth: Family = {
  id: 'tollbooth',
  summary: 'trips on a random tree, every pair of stations equally likely',
  parameters: COMMON,
  grid: { items: [12, 24], customers: [20, 40, 60] },
  sweep: { items: [6, 48] },
  theorem: { solver: 'tollbooth', parameter: 'items' },
  reject({ items, customers }) {
    const length = Math.min(items, Math.ceil(TRIP_LENGTH_FACTOR * Math.log2(items + 1)));
    return rejectEntries(customers * length, `the length of a trip (about ${length} at this --items)`);
  },
  generate(parameters, streams) {
    const network = drawTree(parameters.items, streams.bundles);
    const tree = rootedTree(network);
    const customers = drawSets(parameters, streams, (random) => {
      const [origin, destination] = distinctItems(random, network.stations.length, 2);
      return pathBetween(tree, origin, destination);
    });
    return { ...customers, network };
  },
};

function drawTree(links: number, random: Random): Network {
  return {
    stations: numberedItems(links + 1).map((number) => `S${number}`),
    from: range(links).map((last) =>
      random() < EXTENSION_PROBABILITY ? last : randomInteger(random, 0, last),
    ),
    to: range(links).map((link) => link + 1),
  };
}
