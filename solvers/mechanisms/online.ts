// Balcan and Blum (2007), Theorems 8.1 and 8.2. Charge for a random set of items as in section 4. Learn each charged
// item's price from the customers who want no other, by following the perturbed leader (Blum and Hartline, 2005).
// Half of epsilon goes to the price grid and half to the hallucinated sales, so an item earns (1 - epsilon) OPT(i) -
// O((h / epsilon) log(1 / epsilon)) in expectation.
// Cost: the number of price levels, in time for each customer and in memory for each item. At epsilon = 0.1 there are
// 70 levels for each factor of ten in the values.
import { quickRandom } from '../../model/random.js';
import { hypergraph } from '../approximation/hypergraph.js';
import { EPSILON } from '../parameters.js';
import { chargedItems, offlineOnSameSet, soleItem, soleOptima } from './charged-items.js';
import type {
  Mechanism,
  MechanismContext,
  PublicInformation,
  RevealedCustomer,
  Seller,
} from './mechanism.js';
import { hallucinationLoss, PerturbedLeader } from './perturbed-leader.js';
import { PriceGrid } from './price-grid.js';

export const online: Mechanism = {
  id: 'online',
  summary: 'full information: a Blum-Hartline learner for each charged item (Theorems 8.1 and 8.2)',
  version: '1',
  parameters: { epsilon: EPSILON },
  sees: 'customer',
  offline: hypergraph,
  sameChoices: offlineOnSameSet,
  open: (info, context) => leaderByItem(info, context, context.epsilon / 2),
};

/** @param stopProbability the parameter d of the hallucinated sales. At 1 there are none */
export function leaderByItem(
  info: PublicInformation,
  context: MechanismContext,
  stopProbability: number,
): Seller<RevealedCustomer> {
  const { epsilon } = context;
  const charged = chargedItems(info, context);
  const priceGrid = new PriceGrid(epsilon / 2);
  const prices = new Float64Array(info.items.length);
  const learners = new Array<PerturbedLeader | undefined>(info.items.length);
  return {
    post: () => prices,
    learn({ bundle, value }) {
      const [item, level] = [soleItem(charged, bundle), priceGrid.levelOf(value)];
      if (item === undefined || level < 0) return;
      learners[item] ??= new PerturbedLeader(
        priceGrid,
        quickRandom(context.stream('item', info.items[item])),
        stopProbability,
      );
      learners[item].reach(level);
      learners[item].add(level);
      prices[item] = learners[item].leadingPrice();
    },
    promise(instance) {
      if (instance.values.some((value) => value > 0 && value < instance.valueScale)) return undefined;
      const loss = hallucinationLoss(priceGrid, stopProbability, instance.values[0] / instance.valueScale);
      return soleOptima(instance, charged).reduce((sum, best) => sum + (1 - epsilon) * best - loss, 0);
    },
  };
}
