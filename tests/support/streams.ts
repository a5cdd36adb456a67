import { createInstance } from '../../formats/instance/json/json.js';
import { offlineCall, simulate, whyUnfit } from '../../harness/simulation/simulate.js';
import { randomInteger, randomStream } from '../../model/random.js';
import { rational, toNumber } from '../../model/rational.js';

export const ITEMS = ['1', '2', '3'];

/** Trips of one or two segments, which make a graph and a highway at once. */
export function customersOf(count, seed, drawValue = (_, random) => randomInteger(random, 1, 40)) {
  const random = randomStream('customers', seed);
  return Array.from({ length: count }, (_, t) => {
    const first = randomInteger(random, 0, 2);
    const bundle = ITEMS.slice(t === 0 ? 0 : first, t === 0 ? 2 : first + randomInteger(random, 1, 2));
    return { bundle, value: drawValue(bundle, random) };
  });
}

function withOffline(solver, { epsilon, ...given }) {
  const settings = { parameters: { epsilon }, stream: [1], maxValue: 100, ...given };
  return [offlineCall(solver, settings), settings];
}

export function start(mechanism, instance, given = {}, solver = mechanism.offline) {
  const [offline, settings] = withOffline(solver, given);
  return simulate(mechanism, offline, instance, settings);
}

export function refusal(mechanism, instance, given = {}) {
  const [offline, settings] = withOffline(mechanism.offline, given);
  return whyUnfit(mechanism, offline, instance, settings);
}

/** The result, with each arrival's exact price and whether they bought. */
export function playOn(mechanism, customers, settings = {}, solver = mechanism.offline, items = ITEMS) {
  const instance = createInstance({ items, customers });
  const game = start(mechanism, instance, settings, solver);
  const sales = [];
  for (let turn = game.next(); ; turn = game.next()) {
    if (turn.done)
      return {
        ...turn.value,
        sales,
        earned: toNumber(turn.value.profit),
        offline: toNumber(turn.value.offlineProfit),
      };
    for (const { amount, denominator, bought, row } of turn.value)
      sales.push({ price: rational(BigInt(amount), denominator), bought, row });
  }
}
