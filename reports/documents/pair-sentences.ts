// The findings that rest on paired comparisons. A solver is called best only where a paired test supports it.

import { distinct, groupsOf, mean, minimum } from '../../model/statistics.js';
import type { FamilyPairs, PairComparison } from '../analysis/all-pairs.js';
import type { GroupProfit, Reversal } from '../analysis/divisions.js';
import { SIGNIFICANCE } from '../analysis/inference.js';
import type { LabelledRow } from '../analysis/labels.js';
import { type Competitor, MIN_UNTIED, provesAll, ratiosOf } from '../analysis/paired.js';
import { counted, formatRatio, listed, tally } from '../words.js';
import { estimateText } from './test-words.js';

/** Compares the solvers of one family that priced every instance and did not prove all their answers. */
export function rankingSentence({ family, competitors, pairs }: FamilyPairs): string | undefined {
  const solvers = competitors.filter(({ kind }) => kind !== 'mechanism');
  const instances = new Set(solvers.flatMap(({ outcomes }) => [...outcomes.keys()])).size;
  const [leader, ...others] = solvers.filter((own) => own.outcomes.size === instances && !provesAll(own));
  if (!leader) return undefined;

  const where = placeOf(family);
  const { basis, atLeast, earns } = earningsOf(leader);
  const meanOf = (own: Competitor): string => formatRatio(mean(ratiosOf(own)));
  if (others.length === 0) return `On ${where}, ${named(leader)} ${earns}.`;

  // The leader was picked by the data, so the correction covers every pair and not only the leader's.
  const against = ({ series }: Competitor): PairComparison =>
    pairs.find(({ a, b }) => a === leader.series && b === series) as PairComparison;
  const inseparable = others.filter((other) => against(other).better !== 'a');
  const test = `a paired t-test on ${counted(instances, 'instance')} at the ${100 * SIGNIFICANCE}% level, corrected for ${counted(pairs.length, 'pair')},`;
  const among = `Among the ${others.length + 1} solvers that ran on all these instances without proving every answer`;
  // A solver that lacks some instances is not ranked, but it may be ahead where it ran.
  const unproving = new Set(solvers.filter((own) => !provesAll(own)).map(({ series }) => series));
  const isAhead = pairs.every(
    ({ a, b, meanDifference }) =>
      !unproving.has(a) ||
      !unproving.has(b) ||
      (a === leader.series ? meanDifference >= 0 : b !== leader.series || meanDifference <= 0),
  );
  if (inseparable.length === 0)
    return `On ${where}, ${named(leader)} ${isAhead ? 'is best: it ' : ''}${earns}. ${among}, ${test} puts it ahead of each other one. ${winLossSentence(against(others[0]))}`;
  const tied = [leader, ...inseparable];
  const isTooFew = inseparable.every((other) => instances - against(other).ties < MIN_UNTIED);
  const cause = isTooFew
    ? `these differ on fewer than ${MIN_UNTIED} instances, which is too few for a test`
    : `${test} does not separate these`;
  return `On ${where}, no difference was detected between ${listed(tied.map(named))}, with on average ${atLeast}${listed(tied.map(meanOf))} of ${basis}. ${among}, none is best: ${cause}. ${winLossSentence(against(inseparable[0]))}`;
}

/** Says how each of the user's own solvers did, on however few instances it gave prices. */
export function ownSentences(
  rows: readonly LabelledRow[],
  families: readonly FamilyPairs[],
  isOwn: (solver: string) => boolean,
): string[] {
  const own = rows.filter(({ solver }) => isOwn(solver));
  return groupsOf(own, ({ series, family }) => [series, family]).map((runs) => {
    const [{ series, family }] = runs;
    const { competitors = [], pairs = [] } = families.find((other) => other.family === family) ?? {};
    const count = (test: (row: LabelledRow) => boolean): number =>
      distinct(runs.filter(test).map(({ instance }) => instance)).length;
    const [all, priced] = [
      distinct(rows.flatMap((row) => (row.family === family ? row.instance : []))).length,
      count(({ profit }) => profit !== undefined),
    ];
    const unpriced = tally({
      failed: count(({ status }) => status === 'failed'),
      'timed out': count(({ status }) => status === 'timeout'),
      skipped: count(({ status }) => status === 'skipped'),
    });
    const coverage = `On ${placeOf(family)}, your “${series}” priced ${priced} of ${counted(all, 'instance')}${unpriced.length > 0 ? ` (${unpriced.join(', ')})` : ''}.`;
    const competitor = competitors.find((other) => other.series === series);
    if (!competitor) return coverage;
    // Means over different instances cannot be compared, so the rival is the one that does best against it in pairs.
    const rivals = new Set(
      competitors
        .filter((other) => other.kind === competitor.kind && !provesAll(other))
        .map((other) => other.series),
    );
    const lead = ({ a, meanDifference }: PairComparison): number =>
      a === series ? meanDifference : -meanDifference;
    const [closest] = pairs
      .filter(({ a, b }) => (a === series && rivals.has(b)) || (b === series && rivals.has(a)))
      .sort((x, y) => lead(x) - lead(y));
    const rival =
      closest &&
      `Its strongest rival is “${closest.a === series ? closest.b : closest.a}”, on the ${counted(closest.instances, 'instance')} that both priced. ${winLossSentence(closest)} ${closest.better ? `A paired test puts “${closest[closest.better]}” ahead.` : 'No difference was detected.'}`;
    return [coverage, `There it ${earningsOf(competitor).earns}.`, rival].filter(Boolean).join(' ');
  });
}

export function reversalSentence(a: string, b: string, { by, favoursA, favoursB }: Reversal): string {
  const record = ({ group, wins, losses, meanDifference, interval }: GroupProfit): string =>
    `${by === 'family' ? 'On' : 'With'} ${group}, “${a}” wins on ${wins} and loses on ${losses}, and its ratio minus the other's is on average ${estimateText(meanDifference, interval, 3)}.`;
  const subject = ['family', 'size'].includes(by)
    ? by
    : ['items', 'customers'].includes(by)
      ? `number of ${by}`
      : `parameter “${by}”`;
  const verb = favoursA.better && favoursB.better ? 'reverses' : 'may reverse';
  return `The order of “${a}” and “${b}” ${verb} with the ${subject}. ${record(favoursA)} ${record(favoursB)}`;
}

function winLossSentence({ a, b, wins, losses, meanDifference, interval }: PairComparison): string {
  const difference =
    wins + losses > 0
      ? `; its ratio minus the other's is on average ${estimateText(meanDifference, interval, 3)}`
      : '';
  return `“${a}” earns more than “${b}” on ${counted(wins, 'instance')}, and less on ${losses}${difference}.`;
}

function placeOf(family: string): string {
  return family === 'file' ? 'the files' : `the ${family} family`;
}

function earningsOf(competitor: Competitor): { basis: string; atLeast: string; earns: string } {
  const [ratios, { outcomes }] = [ratiosOf(competitor), competitor];
  const unproved = [...outcomes.values()].filter(({ againstBound }) => againstBound).length;
  const basis = unproved === outcomes.size ? 'an upper bound' : 'the optimum';
  const atLeast = unproved > 0 && unproved < outcomes.size ? 'at least ' : '';
  const [average, worst] = [mean(ratios), minimum(ratios)].map((ratio) => atLeast + formatRatio(ratio));
  return { basis, atLeast, earns: `earns ${average} of ${basis} on average, and ${worst} at worst` };
}

function named({ series }: Competitor): string {
  return `“${series}”`;
}
