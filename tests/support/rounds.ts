// What the tests of the triangle bound and the cycle bound share.
import { expect } from 'vitest';
import { randomInteger } from '../../model/random.js';
import { compare } from '../../model/rational.js';

/** Returns a function that keeps a setting of the full plan half of the time, and otherwise draws it from a range. */
export function reducing(full, random) {
  return (key, least, most) => (random() < 0.5 ? full[key] : randomInteger(random, least, most));
}

/** Checks that no plan gives a bound below the optimum, and returns the bounds. */
export function checkedBounds(method, instance, plans, optimum, label) {
  return plans.map((plan) => {
    const bound = method(instance, plan);
    const message = JSON.stringify({ label, plan, limits: instance.domain.limits });
    expect(compare(bound, optimum), message).toBeGreaterThanOrEqual(0);
    return bound;
  });
}
