// A highway in the coupon model (Balcan, Blum, Chan and Hajiaghayi 2007). Give each junction a potential of 0 or w,
// and price a segment at the rise of the potential along it. A trip from 0 to w then pays w, and every other trip pays
// nothing. Random potentials cut a quarter of the trips in that direction, and the method of conditional expectations
// does no worse. With N(w) customers of value at least w, that earns w N(w) / 4.
//
// Let R be the largest w N(w), and let the positive values range from l to h. All values together are the integral of
// N, which is at most R (1 + ln(h/l)). So it earns 1 / (4 (1 + ln(h/l))) of them, and 1/4 if they are equal. It tries
// the best w between each two powers of 2. Cost: linear, for each of those.
import type { Instance } from '../../model/instance.js';
import { scaledPricing } from '../../model/pricing.js';
import { group, groupBy } from '../../model/sort.js';
import { byItem, type Highway, highwayOf } from '../../model/structure/highway.js';
import { always, required, type Solver } from '../solver.js';
import { skipUnlessHighway } from './one-way.js';

export const dicut: Solver = {
  id: 'dicut',
  summary: 'a directed cut of the junctions, for a highway in the coupon model',
  version: '1',
  role: 'approximation',
  supports: ['coupon', 'tick'],
  skip: skipUnlessHighway,
  guarantee({ values, counts }) {
    const paying = values.filter((value, e) => value * counts[e] > 0);
    return always(1 / (4 * (1 + Math.log(paying.length > 0 ? paying[0] / paying[paying.length - 1] : 1))));
  },
  solve(instance) {
    const highway = required(highwayOf(instance));
    const cutFor = greedyCuts(instance, highway);
    let best = { revenue: 0, potentials: new Float64Array(instance.items.length + 1) };
    for (const price of candidatePrices(instance)) {
      const { isHigh, weight } = cutFor(price);
      if (weight * price > best.revenue)
        best = { revenue: weight * price, potentials: isHigh.map((high) => high * price) };
    }
    const { potentials } = best;
    const rises = potentials.slice(1).map((potential, segment) => potential - potentials[segment]);
    return { pricing: scaledPricing(instance, byItem(highway, rises)) };
  },
};

/** Between each two powers of 2, the value w with the largest w N(w). */
function candidatePrices({ values, counts }: Instance): number[] {
  const best = new Map<number, { price: number; revenue: number }>();
  let demand = 0;
  for (const [e, price] of values.entries()) {
    demand += counts[e];
    const octave = Math.floor(Math.log2(price));
    if (price * demand > (best.get(octave)?.revenue ?? 0))
      best.set(octave, { price, revenue: price * demand });
  }
  return Array.from(best.values(), ({ price }) => price);
}

/** Decides the junctions from left to right, for the trips that can pay a price. `weight` counts those that are cut. */
function greedyCuts(
  { items, values, counts }: Instance,
  { begin, end }: Highway,
): (price: number) => { isHigh: Float64Array<ArrayBuffer>; weight: number } {
  const junctions = items.length + 1;
  const [leaving, arriving] = [groupBy(begin, junctions), groupBy(end, junctions)];
  return (price) => {
    const isHigh = new Float64Array(junctions);
    let weight = 0;
    for (let junction = 0; junction < junctions; junction++) {
      let [ifHigh, ifLow] = [0, 0];
      for (const e of group(arriving, junction))
        if (values[e] >= price && !isHigh[begin[e]]) ifHigh += counts[e];
      // The other end of a trip that leaves here is still high with probability 1/2.
      for (const e of group(leaving, junction)) if (values[e] >= price) ifLow += counts[e] / 2;
      isHigh[junction] = Number(ifHigh > ifLow);
      weight += isHigh[junction] * ifHigh;
    }
    return { isHigh, weight };
  };
}
