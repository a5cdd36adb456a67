// The work on one part: the tree proves, and in between the buyer walk looks for better prices to prune with.
import type { Instance } from '../../model/instance.js';
import { randomStream } from '../../model/random.js';
import { max, min, type Rational, toNumber } from '../../model/rational.js';
import { quickBound } from '../bounds/quick-bound.js';
import type { Meter } from '../meter.js';
import { Incumbent } from '../relaxation/incumbent.js';
import { marketOf } from '../relaxation/market.js';
import { BuyerWalk } from '../search/buyer-walk.js';
import type { Budget, Team } from '../solver.js';
import type { Task } from '../task.js';
import { Board } from './board.js';
import { prove, type Schedule } from './schedule.js';
import { Tree } from './tree.js';

/** The walk's head start, in work for each customer and row. */
const HEAD_START = 100;
/** After that, its work grows as this power of the tree's: early prices matter most. */
const WALK_GROWTH = 0.6;
const LONGEST_SLICE = 2e7;

export function proofTask(instance: Instance, meter: Meter, budget: Budget, team?: Team): Task {
  const market = marketOf(instance);
  const incumbent = new Incumbent(instance, market);
  const headStart = HEAD_START * instance.values.length * market.rows;
  // They hold most of the memory, so they exist only while the task is under way.
  let engines: { walk: BuyerWalk; schedule: Schedule } | undefined;
  let [walked, branched, proved] = [0, 0, Infinity];

  function start(): { walk: BuyerWalk; schedule: Schedule } {
    // A fixed stream: which optimum is found does not depend on the seed.
    const walk = new BuyerWalk(market, incumbent, randomStream('exact', team?.rank ?? 0), meter);
    walk.startFrom(new Float64Array(market.items));
    const tree = new Tree(market, incumbent, meter, budget);
    const schedule = prove({
      market,
      tree,
      incumbent,
      meter,
      board: team && new Board(team.memory),
      leads: !team?.rank,
    });
    schedule.next();
    return { walk, schedule };
  }

  function advance(): boolean {
    const before = meter.spent;
    const slice = Math.min(Math.max(headStart, branched / 4), LONGEST_SLICE);
    engines ??= start();
    engines.walk.run(
      before + Math.min(headStart * (1 + branched / headStart) ** WALK_GROWTH - walked, slice),
    );
    const between = meter.spent;
    const { done, value } = engines.schedule.next(between + slice);
    walked += between - before;
    branched += meter.spent - between;
    proved = Math.min(proved, market.whole ? Math.floor(value) : value);
    if (done) engines = undefined;
    return !done;
  }

  const quick = quickBound(instance);
  const bound = (): Rational =>
    proved === Infinity ? quick : min(quick, incumbent.inMoney(Math.max(proved, incumbent.profit)));
  return {
    advance,
    progress: () => ({ profit: toNumber(incumbent.inMoney(incumbent.profit)), bound: toNumber(bound()) }),
    result(overtime) {
      const best = incumbent.best(overtime);
      return { ...best, bound: max(best.profit, bound()) };
    },
  };
}
