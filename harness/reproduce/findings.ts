// From the rows of each claim's experiment to verdicts.
import type { Finding } from '../../formats/reproduction.js';
import type { Row } from '../../model/row.js';
import { distinct, least, mean, most } from '../../reports/statistics.js';
import { formatRatio } from '../../reports/words.js';
import { type Test, verdictOf } from './checks.js';
import type { Claim } from './claims.js';

export interface Evidence {
  readonly claim: Claim;
  readonly rows: readonly Row[];
}

/** Of all intervals together, by Bonferroni's inequality. */
export const CONFIDENCE = 0.95;

export function judgeClaims(evidence: readonly Evidence[]): {
  tests: number;
  claims: Finding[];
} {
  const tested = evidence.flatMap(({ claim, rows }) =>
    claim.cases.map((own) => {
      const chosen = rows.filter((row) => row.solver === own.solver && (own.only?.(row) ?? true));
      return { claim, own, tests: chosen.length > 0 ? own.check(chosen) : [] };
    }),
  );
  const count = tested.flatMap(({ tests }) => tests).filter(({ statistical }) => statistical).length;
  const claims = tested.map(({ claim, own, tests }) => ({
    id: claim.id,
    source: claim.source,
    case: own.label ?? null,
    claim: own.claim,
    constant: own.constant ?? null,
    measure: own.measure ?? null,
    ...weigh(tests, (1 - CONFIDENCE) / Math.max(1, count)),
  }));
  return { tests: count, claims };
}

function weigh(
  tests: readonly Test[],
  error: number,
): Pick<Finding, 'bound' | 'worst' | 'mean' | 'instances' | 'interval' | 'verdict'> {
  const results = tests.map((test) => ({ test, range: test.range(error) }));
  const verdicts = results.map(({ test, range }) => verdictOf(test, range));
  const ratios = tests.flatMap(({ ratio }) => ratio ?? []);
  const bounds = tests.map(({ bound }) => bound).filter(Number.isFinite);
  const [closest] = results
    .filter(({ test, range }) => test.statistical && range.every(Number.isFinite))
    .sort((a, b) => a.range[0] - a.test.bound - (b.range[0] - b.test.bound));
  return {
    bound: bounds.length > 0 ? distinct([least(bounds), most(bounds)].map(formatRatio)).join(' to ') : '-',
    worst: ratios.length > 0 ? least(ratios) : null,
    mean: ratios.length > 0 ? mean(ratios) : null,
    instances: tests.length,
    interval: closest ? [...closest.range] : null,
    verdict: verdicts.includes('violated')
      ? 'violated'
      : tests.length === 0 || verdicts.includes('inconclusive')
        ? 'inconclusive'
        : 'holds',
  };
}
