// Performance profiles (Dolan and Moré): on what share of the instances a solver comes within a factor of the best.

import { distinct, groupsOf, maximum, minimum } from '../../model/statistics.js';
import type { LabelledRow } from '../analysis/labels.js';
import { hasZeroOptimum, isSolverRow } from '../analysis/labels.js';
import type { Score } from '../analysis/scores.js';
import { listed } from '../words.js';
import type { Figure, Panel } from './figure.js';
import { lineChart, type Point } from './lines.js';
import type { Palette } from './palette.js';

/** A line with more steps than this keeps only so many, which puts it too low by less than one part in this number. */
const MAX_STEPS = 200;
/** About this many steps of a line have a symbol. */
const MAX_SYMBOLS = 8;
/** Factors that differ by less than this share are equal. */
const TOLERANCE = 1e-9;
const SKIPPED_NOTE =
  'A solver with hollow points was skipped on some instances, so its share counts only the instances that it ran on.';
/** A profile of profit ends at this factor, because a solver that earned nothing has an infinite one. */
const MAX_PROFIT_FACTOR = 20;

type Cost = (score: Score) => number;

export function profileFigures(
  scores: readonly Score[],
  rows: readonly LabelledRow[],
  palette: Palette,
): Figure[] {
  const families = groupsOf(scores, ({ family }) => [family]);
  const panels = (groups: readonly Score[][], cost: Cost, title: string, maxFactor: number): Panel[] => {
    const factors = groups.flatMap((group) => group.map(factorsOf(group, cost)));
    const end = 1.05 * Math.min(maxFactor, maximum([1, ...factors]));
    return groups.map((group) => panel(group, cost, title, end));
  };
  const panel = (group: readonly Score[], cost: Cost, title: string, end: number): Panel => {
    const [{ family }] = group;
    const runs = rows.filter((row) => row.family === family && isSolverRow(row) && !hasZeroOptimum(row));
    const tried = groupsOf(
      runs.filter(({ status }) => status !== 'skipped'),
      ({ series }) => [series],
    );
    const instances = new Map(
      tried.map((own) => [own[0].series, distinct(own.map((row) => row.instance)).length]),
    );
    const all = distinct(runs.map((row) => row.instance)).length;
    const points = profileOf(group, cost, instances, end).map((point) => {
      const ran = instances.get(point.series) ?? all;
      return ran < all ? { ...point, hollow: true, note: `ran on ${ran} of ${all} instances` } : point;
    });
    const partial = distinct(points.flatMap(({ series, note }) => (note ? `${series} ${note}` : [])));
    const x = {
      field: 'factor',
      title,
      format: '.4~r',
      scale: { type: 'log', nice: false, domain: [1, end] },
      axis: { format: '~r', labelOverlap: 'greedy', labelSeparation: 6 },
    };
    const y = {
      field: 'share',
      title: 'share of instances',
      format: '.0%',
      scale: { domain: [0, 1] },
      axis: { format: '%' },
    };
    return {
      name: family,
      note: partial.length > 0 ? `${listed(partial)}.` : undefined,
      family,
      spec: lineChart(points, palette, x, y, { size: 22, steps: true }),
    };
  };
  const provers = families.map((group) =>
    group.filter(({ proved, guarantee }) => proved && (guarantee ?? 1) === 1),
  );
  return [
    {
      id: 'profile',
      title: 'Performance profile of profit',
      caption: `Each line shows the share of the instances on which a solver earns within a given factor of the best of these solvers. Higher is better. A failure or a time-out counts against a solver. ${SKIPPED_NOTE}`,
      panels: panels(
        families,
        ({ ratio }) => 1 / Math.max(ratio, 1e-12),
        'best profit / its profit (factor)',
        MAX_PROFIT_FACTOR,
      ),
    },
    {
      id: 'proof-profile',
      title: 'Performance profile of time to a proof',
      caption: `Each line shows the share of the instances on which a solver proves the optimum within a given factor of the fastest of these solvers. ${SKIPPED_NOTE}`,
      panels: panels(
        provers.filter((group) => distinct(group.map(({ series }) => series)).length > 1),
        ({ seconds }) => Math.max(seconds, 1e-9),
        'its time / quickest time (factor)',
        Infinity,
      ),
    },
  ];
}

/** Returns a function that divides a score's cost by the lowest on its instance. */
function factorsOf(scores: readonly Score[], cost: Cost): Cost {
  const best = new Map(
    groupsOf(scores, ({ instance }) => [instance]).map((group) => [
      group[0].instance,
      minimum(group.map(cost)),
    ]),
  );
  return (score) => cost(score) / (best.get(score.instance) as number);
}

function profileOf(
  scores: readonly Score[],
  cost: Cost,
  instances: ReadonlyMap<string, number>,
  end: number,
): (Point & { factor: number; share: number })[] {
  const factorOf = factorsOf(scores, cost);
  return groupsOf(scores, ({ series }) => [series]).flatMap((own) => {
    const [{ solver, series }] = own;
    const total = instances.get(series) ?? 1;
    const factors = own
      .map(factorOf)
      .filter((factor) => factor <= end)
      .sort((a, b) => a - b);
    const isLastOf = (f: number): boolean => !(factors[f + 1] <= factors[f] * (1 + TOLERANCE));
    const steps = factors.flatMap((factor, f) => (isLastOf(f) ? { factor, share: (f + 1) / total } : []));
    const levelOf = (s: number): number => Math.floor((steps[s]?.share ?? -1) * MAX_STEPS);
    const kept = steps.filter((_, s) => steps.length <= MAX_STEPS || levelOf(s) > levelOf(s - 1));
    const start = factors[0] <= 1 + TOLERANCE ? [] : [{ factor: 1, share: 0 }];
    const stride = Math.ceil((kept.length + 1) / MAX_SYMBOLS);
    return [...start, ...kept, { factor: end, share: factors.length / total }].map((step, s) => ({
      solver,
      series,
      ...step,
      ...(s % stride > 0 && { unmarked: true }),
    }));
  });
}
