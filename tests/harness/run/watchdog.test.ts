import { afterEach, beforeEach, expect, it, vi } from 'vitest';
import { Heartbeat, overtimeOf, watchdog } from '../../../harness/run/watchdog.js';

beforeEach(() => vi.useFakeTimers({ toFake: ['performance'] }));
afterEach(() => vi.useRealTimers());

function watched(timeLimit) {
  const heartbeat = new Heartbeat();
  const check = watchdog(heartbeat, timeLimit);
  const after = (seconds) => {
    check();
    vi.advanceTimersByTime(1000 * seconds);
    return check();
  };
  return { heartbeat, after };
}

it('applies the time limit to each call, however many samples there are', () => {
  const { heartbeat, after } = watched(1);
  for (let sample = 0; sample < 160; sample++) {
    heartbeat.begin();
    expect(after(0.9)).toBeUndefined();
    heartbeat.end();
  }
  heartbeat.begin();
  expect([after(1.9), after(0.2)]).toMatchObject([undefined, { status: 'timeout', cause: 'time-limit' }]);
});

it('allows two minutes for loading and the audit, and no more', () => {
  const { after } = watched(1);
  expect([after(120), after(2)]).toMatchObject([
    undefined,
    { reason: expect.stringMatching(/hung outside/) },
  ]);
});

it('gives an interrupted call one second, whatever its limit', () => {
  const { heartbeat, after } = watched(Infinity);
  heartbeat.begin();
  expect(after(1e6)).toBeUndefined();
  heartbeat.interrupt();
  expect([after(0.9), after(0.2)]).toMatchObject([undefined, { cause: 'interrupted' }]);
});

it('marks an answer after the limit, but not the moment that a solver takes to stop', () => {
  expect([0.9, 1, 1.0004, 1.5].map((seconds) => overtimeOf(seconds, 1))).toEqual([
    undefined,
    undefined,
    0.001,
    0.5,
  ]);
  expect([1.01, 1.5].map((seconds) => overtimeOf(seconds, 1, true))).toEqual([undefined, 0.5]);
});
