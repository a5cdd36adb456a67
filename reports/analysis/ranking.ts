// Which approximation algorithm did best. A solver is called best only where a paired test supports it.

import { mean, minimum } from '../../model/statistics.js';
import { counted, formatRatio, listed } from '../words.js';
import type { FamilyPairs, PairComparison } from './all-pairs.js';
import { SIGNIFICANCE } from './inference.js';
import { type Competitor, MIN_UNTIED, provesAll, ratiosOf } from './paired.js';

/** Compares the solvers of one family that priced every instance and did not prove all their answers. */
export function rankingSentence({ family, competitors, pairs }: FamilyPairs): string | undefined {
  const solvers = competitors.filter(({ kind }) => kind !== 'mechanism');
  const instances = new Set(solvers.flatMap(({ outcomes }) => [...outcomes.keys()])).size;
  const [leader, ...others] = solvers.filter((own) => own.outcomes.size === instances && !provesAll(own));
  if (!leader) return undefined;

  const where = family === 'file' ? 'the files' : `the ${family} family`;
  const unproved = [...leader.outcomes.values()].filter(({ againstBound }) => againstBound).length;
  const basis = unproved === instances ? 'an upper bound' : 'the optimum';
  const atLeast = unproved > 0 && unproved < instances ? 'at least ' : '';
  const meanOf = (own: Competitor): string => formatRatio(mean(ratiosOf(own)));
  const earns = `earns ${atLeast}${meanOf(leader)} of ${basis} on average, and ${atLeast}${formatRatio(minimum(ratiosOf(leader)))} at worst`;
  if (others.length === 0) return `On ${where}, ${named(leader)} ${earns}.`;

  // The leader was picked by the data, so the correction covers every pair and not only the leader's.
  const against = ({ series }: Competitor): PairComparison =>
    pairs.find(({ a, b }) => a === leader.series && b === series) as PairComparison;
  const inseparable = others.filter((other) => against(other).better !== 'a');
  const test = `a paired t-test on ${counted(instances, 'instance')} at the ${100 * SIGNIFICANCE}% level, corrected for ${counted(pairs.length, 'pair')},`;
  const among = `Among the ${others.length + 1} solvers that ran on all these instances without proving every answer`;
  if (inseparable.length === 0)
    return `On ${where}, ${named(leader)} is best: it ${earns}. ${among}, ${test} puts it ahead of each other one. ${winLossSentence(against(others[0]))}`;
  const tied = [leader, ...inseparable];
  const isTooFew = inseparable.every((other) => instances - against(other).ties < MIN_UNTIED);
  const cause = isTooFew
    ? `these differ on fewer than ${MIN_UNTIED} instances, which is too few for a test`
    : `${test} does not separate these`;
  return `On ${where}, no difference was detected between ${listed(tied.map(named))}, with on average ${atLeast}${listed(tied.map(meanOf))} of ${basis}. ${among}, none is best: ${cause}. ${winLossSentence(against(inseparable[0]))}`;
}

function winLossSentence({ a, b, wins, losses }: PairComparison): string {
  return `“${a}” earns more than “${b}” on ${counted(wins, 'instance')}, and less on ${losses}.`;
}

function named({ series }: Competitor): string {
  return `“${series}”`;
}
