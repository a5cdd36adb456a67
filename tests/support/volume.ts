import { inject } from 'vitest';

/**
 * How much of its random input a test takes in the quick and in the long tests. The long amount must include the
 * quick one. vitest.config.js adds every test file that imports this module to the long tests.
 */
export function volume(quick, long) {
  return inject('isLong') ? long : quick;
}
