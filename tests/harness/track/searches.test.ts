import fc from 'fast-check';
import { describe, expect, it } from 'vitest';
import { judgeRounds } from '../../../harness/track/rounds.js';
import { bisect, evenlySpaced, sweep } from '../../../harness/track/searches.js';
import { randomStream } from '../../../model/random.js';

/** Each commit has a `profit` and `seconds`, or is null if it does not build. */
function historyOf(commits) {
  const built = new Set();
  return {
    built,
    run: async (position) => built.add(position) && commits[position] !== null,
    async compare(from, to, qualityOnly) {
      const [{ profit: before = 1, seconds: base = 1 }, { profit: after = 1, seconds = 1 }] = [
        commits[from],
        commits[to],
      ];
      const factor = seconds / base;
      const speed = { factor, verdict: qualityOnly ? 'not timed' : factor > 1.1 ? 'slower' : 'same' };
      const solvers = [{ solver: 'mine', regressed: Number(after < before), speed }];
      return {
        from,
        to,
        failed: after < before || speed.verdict === 'slower',
        sameMachine: true,
        changedOptima: 0,
        solvers,
      };
    },
  };
}

describe.each([
  ['a lower profit', { profit: 0.9 }],
  ['a longer time', { seconds: 1.3 }],
])('%s', (_, worse) => {
  const histories = fc.integer({ min: 2, max: 200 }).chain((length) =>
    fc.record({
      length: fc.constant(length),
      bad: fc.integer({ min: 1, max: length - 1 }),
      broken: fc.uniqueArray(fc.integer({ min: 0, max: length - 1 }), { maxLength: 6 }),
    }),
  );

  it('is found by bisection where the sweep finds it, in few builds, and is named only beside its parent', () =>
    fc.assert(
      fc.asyncProperty(histories, async ({ length, bad, broken }) => {
        const commits = Array.from({ length }, (_, k) => (broken.includes(k) ? null : k < bad ? {} : worse));
        const from = commits.findLastIndex((commit, k) => commit && k < bad);
        const to = commits.findIndex((commit, k) => commit && k >= bad);
        const history = historyOf(commits);
        for (const found of [
          await bisect(history, length),
          await sweep(historyOf(commits), evenlySpaced(length)),
        ]) {
          if (from < 0 || to < 0) expect(found?.regression).toBeUndefined();
          else expect(found).toMatchObject({ regression: { from, to }, isConfirmed: to === from + 1 });
        }
        expect(history.built.size).toBeLessThanOrEqual(3 + Math.ceil(Math.log2(length)) + 2 * broken.length);
      }),
      { seed: 26, numRuns: 300 },
    ));
});

it('blames no single commit for a slow drift', async () => {
  const commits = Array.from({ length: 6 }, (_, k) => ({ seconds: 1.07 ** k }));
  expect(await bisect(historyOf(commits), 6)).toMatchObject({
    regression: { from: 0, to: 2 },
    isConfirmed: false,
  });
  expect(await sweep(historyOf(commits), evenlySpaced(6))).toMatchObject({
    regression: { from: 0, to: 5, of: 'time' },
    isConfirmed: false,
  });
});

it('spaces commits evenly, with both ends', () => {
  expect([evenlySpaced(11, 3), evenlySpaced(3, 10), evenlySpaced(100, 2)]).toEqual([
    [0, 5, 10],
    [0, 1, 2],
    [0, 99],
  ]);
});

describe('rounds that differ by up to 15% by luck', () => {
  function shareOf(wanted, factor, spread = 0.15) {
    const random = randomStream('rounds', factor);
    const verdicts = Array.from({ length: 300 }, () => {
      for (
        const rounds = [];
        ;
        rounds.push([{ solver: 'mine', base: 1, new: factor * Math.exp(spread * (random() - random())) }])
      ) {
        const { speeds, isOver } = judgeRounds(rounds, { instances: 3, perRound: 3 }, 0.1);
        if (isOver) return speeds.get('mine').verdict;
      }
    });
    return verdicts.filter((verdict) => verdict === wanted).length / verdicts.length;
  }

  it('seldom raise a false alarm, and find 25%', () => {
    expect(shareOf('slower', 1)).toBeLessThan(0.02);
    expect(shareOf('slower', 1.25)).toBeGreaterThan(0.95);
    expect(shareOf('faster', 0.8)).toBeGreaterThan(0.95);
  });

  it('call nothing the same where the luck is too great to tell', () => {
    expect(shareOf('same', 1.25, 2)).toBeLessThan(0.05);
  });
});
