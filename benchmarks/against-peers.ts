// One of our solvers against the fastest native peer on each instance.
import { tell } from '../harness/cli/terminal/output.js';
import { bundleSizes } from '../model/instance.js';
import { geometricMean, groupsOf } from '../model/statistics.js';
import { MAX_MODEL_ENTRIES } from '../model/textbook-model.js';
import { textTable } from '../reports/tables/text-table.js';
import { counted, formatNumber, formatSeconds, listed } from '../reports/words.js';
import type { BenchmarkCase } from './cases.js';
import { type Peer, type PeerReport, runPeer, versionOf } from './peers.js';
import type { Measured, Result } from './side-by-side.js';

/** A peer's optimum may differ from the true one by this fraction, as its binaries are only nearly integral. */
const OBJECTIVE_TOLERANCE = 1e-5;

/** `wrong` is a claimed optimum below our solver's audited profit, or above its bound. */
type Checked = PeerReport | { readonly status: 'wrong'; readonly objective: number };

export interface PeerComparison {
  readonly name: string;
  readonly group: string;
  readonly ours: Result;
  readonly peers: readonly Checked[];
}

/** The time of the fastest peer. If that peer timed out, the time that it needs is longer. */
interface Fastest {
  readonly seconds: number;
  readonly isLowerBound: boolean;
}

/** Runs the peers that are installed, and sets them against the first solver of `measured`. */
export function againstPeers(
  cases: readonly BenchmarkCase[],
  measured: readonly Measured[],
  wanted: readonly Peer[],
  timeLimit: number,
): string {
  const versions = new Map(wanted.map((peer) => [peer, versionOf(peer)]));
  const peers = wanted.filter((peer) => versions.get(peer));
  const missing = wanted.filter((peer) => !versions.get(peer)).map(({ id }) => id);
  const notice = missing.length > 0 ? `Not on the PATH, and so not compared: ${listed(missing)}.\n` : '';
  if (peers.length === 0) return notice;

  const comparisons = cases.map(({ name, group, instance }, index): PeerComparison => {
    const [ours] = measured[index].runs;
    const hasModel = bundleSizes(instance).entries <= MAX_MODEL_ENTRIES;
    const reports = peers.map((peer) =>
      check(hasModel ? runPeer(peer, instance, timeLimit) : { status: 'failed' }, ours),
    );
    const described = reports.map((report, p) => `${peers[p].id} ${describe(report)}`);
    tell(`${index + 1}/${cases.length} ${name}: ${described.join(', ')}`);
    return { name, group, ours, peers: reports };
  });
  const labels = peers.map((peer) => `${peer.id} ${versions.get(peer)}`);
  return comparisonText(comparisons, labels) + notice;
}

export function check(report: PeerReport, { profit, bound }: Pick<Result, 'profit' | 'bound'>): Checked {
  if (report.status !== 'optimal') return report;
  const { objective } = report;
  const agrees =
    objective >= profit * (1 - OBJECTIVE_TOLERANCE) && objective <= bound * (1 + OBJECTIVE_TOLERANCE);
  return agrees ? report : { status: 'wrong', objective };
}

export function comparisonText(comparisons: readonly PeerComparison[], labels: readonly string[]): string {
  const { solver } = comparisons[0].ours;
  const rated = comparisons.filter(({ ours, peers }) => ours.status === 'optimal' && fastest(peers));
  const lost = comparisons.filter(
    ({ ours, peers }) => ours.status !== 'optimal' && peers.some(({ status }) => status === 'optimal'),
  );
  const headline =
    rated.length === 0
      ? `No instance gives a factor between ${solver} and the native peers.`
      : `${solver} is ${meanFactor(rated)} times as fast as the fastest of native ${listed(labels)} on each ` +
        `instance, as a geometric mean over ${counted(rated.length, 'instance')}.`;
  const leftOut =
    `That leaves out ${counted(comparisons.length - rated.length, 'instance')}, which ${solver} did not prove or ` +
    `every peer got wrong or failed on. A peer proved ${lost.length} of them.`;
  const each = comparisons.map((comparison) => [
    comparison.name,
    comparison.ours.status === 'optimal' ? formatSeconds(comparison.ours.seconds) : 'not proved',
    ...comparison.peers.map(describe),
    rated.includes(comparison) ? meanFactor([comparison]) : '',
  ]);
  const means = groupsOf(rated, ({ group }) => [group]).map((group) => [
    group[0].group,
    String(group.length),
    formatSeconds(geometricMean(group.map(({ ours }) => ours.seconds))),
    formatSeconds(geometricMean(fastestOfEach(group).map(({ seconds }) => seconds))),
    meanFactor(group),
  ]);
  return [
    rated.length < comparisons.length ? `${headline}\n${leftOut}\n` : `${headline}\n`,
    table(['instance', solver, ...labels, 'factor'], each),
    ...(means.length > 0
      ? [table(['geometric mean', 'instances', solver, 'fastest peer', 'factor'], means)]
      : []),
    'Each peer ran on one thread, and its time is the solve time in its own log, without start-up and reading.',
    'A time-out is a lower bound on its time. A wrong or failed solve does not count.\n',
  ].join('\n');
}

function fastest(peers: readonly Checked[]): Fastest | undefined {
  const timed = peers.flatMap((report) =>
    'seconds' in report ? { seconds: report.seconds, isLowerBound: report.status === 'timeout' } : [],
  );
  return timed.sort((a, b) => a.seconds - b.seconds)[0];
}

function fastestOfEach(comparisons: readonly PeerComparison[]): Fastest[] {
  return comparisons.flatMap(({ peers }) => fastest(peers) ?? []);
}

function meanFactor(rated: readonly PeerComparison[]): string {
  const theirs = fastestOfEach(rated);
  const factor = geometricMean(theirs.map(({ seconds }, k) => seconds / rated[k].ours.seconds));
  return `${theirs.some(({ isLowerBound }) => isLowerBound) ? 'at least ' : ''}${formatNumber(factor)}`;
}

function describe(report: Checked): string {
  if (report.status === 'failed') return 'failed';
  if (report.status === 'wrong') return `wrong (${report.objective})`;
  return `${report.status === 'timeout' ? 'over ' : ''}${formatSeconds(report.seconds)}`;
}

function table(header: string[], rows: string[][]): string {
  return textTable(
    header,
    rows,
    header.map((_, column) => (column === 0 ? 'left' : 'right')),
  );
}
