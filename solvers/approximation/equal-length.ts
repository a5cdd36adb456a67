// Balcan and Blum (2007), section 6.1, for trips of a to b segments. Cut the highway into groups of a segments. A
// trip meets at most t = ceil((b-1)/a) + 1 groups. When only every t-th group is charged for, the trip meets at most
// one charged group, and it contains that group's first or last segment. Algorithm A prices either kind of trip
// exactly, and the better kind earns half. So the best of the t classes earns 1 / (2t) of the optimum, which is 1/4
// when all trips are equally long.
// Cost: O(m t), plus the number of segments times the number of distinct values.
import { bundleSizes, type Instance } from '../../model/instance.js';
import { scaledPricing } from '../../model/pricing.js';
import { group, groupBy } from '../../model/sort.js';
import { byItem, type Highway, highwayOf } from '../../model/structure/highway.js';
import { mostProfitable } from '../revenue.js';
import { always, required, SINGLE_MINDED, type Solver } from '../solver.js';
import { priceStretch, skipUnlessHighway, takeBetter } from './one-way.js';

export const equalLength: Solver = {
  id: 'equal-length',
  summary: 'a constant factor for trips of about the same length (section 6.1)',
  version: '1',
  role: 'approximation',
  supports: SINGLE_MINDED,
  skip: skipUnlessHighway,
  guarantee: (instance) => always(1 / (2 * classesOf(instance))),
  solve: (instance) => ({
    pricing: scaledPricing(
      instance,
      mostProfitable(instance, priceClasses(instance, required(highwayOf(instance)))),
    ),
  }),
};

function classesOf(instance: Instance): number {
  const { smallest, largest } = bundleSizes(instance);
  return Math.ceil((largest - 1) / smallest) + 1;
}

function* priceClasses(instance: Instance, highway: Highway): Generator<Float64Array> {
  const segments = instance.items.length;
  const width = bundleSizes(instance).smallest;
  const groups = Math.ceil(segments / width);
  const classes = classesOf(instance);
  for (let offset = 0; offset < Math.min(classes, groups); offset++) {
    const chargedGroup = (begin: number, e: number): number => {
      const met = offset + classes * Math.ceil((Math.floor(begin / width) - offset) / classes);
      return met * width < highway.end[e] ? met : -1;
    };
    const meeting = groupBy(highway.begin.map(chargedGroup), groups);
    const prices = new Float64Array(segments);
    for (let g = offset; g < groups; g += classes) {
      if (meeting.starts[g] === meeting.starts[g + 1]) continue;
      const [first, last] = [g * width, Math.min(segments, (g + 1) * width) - 1];
      const length = last - first + 1;
      const holdFirst = group(meeting, g).filter((e) => highway.begin[e] <= first);
      const holdLast = group(meeting, g).filter((e) => highway.end[e] > last);
      takeBetter(
        prices,
        priceStretch(instance, highway, holdFirst, { root: first, direction: 1, length }),
        priceStretch(instance, highway, holdLast, { root: last, direction: -1, length }),
      );
    }
    yield byItem(highway, prices);
  }
}
