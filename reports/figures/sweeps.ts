// The charts of ratio and time against each parameter that was swept, be it a family's or a solver's.
import { distinct, groupsOf } from '../../model/statistics.js';
import { assignmentsOf, labelOf, parametersOf, varyingNames } from '../analysis/assignments.js';
import type { Score } from '../analysis/scores.js';
import { balanced } from '../analysis/size-curves.js';
import { extentOf, numberAxis } from './axes.js';
import type { Figure } from './figure.js';
import { paletteOf } from './palette.js';
import { RATIO_KEY, ratioPanels, type Sweep, TIME_KEY, timePanels } from './sweep-charts.js';

/** Positive values get a logarithmic axis if the largest is at least this multiple of the smallest. */
const LOG_RANGE = 10;
/** The place of the runs that have no value for a parameter, such as those without a work limit. */
const UNSET = 'default';

/** A score at one value of a parameter. Its `series` names the line that it lies on. */
interface Placed {
  readonly parameter: string;
  readonly value: string;
  readonly score: Score;
}

export function sweepFigures(scores: readonly Score[]): Figure[] {
  const placed = [
    ...groupsOf(scores, ({ family }) => [family]).flatMap(byFamilyParameter),
    ...groupsOf(scores, ({ family, solver }) => [family, solver]).flatMap(bySolverParameter),
  ];
  return groupsOf(placed, ({ parameter }) => [parameter]).flatMap((all, f) => {
    const [{ parameter }] = all;
    const sweeps = sweepsOf(all);
    const palette = paletteOf(
      all.map(({ score }) => score),
      scores,
    );
    // A plugin may give its parameter any name, and an id becomes part of a page and of file names.
    const id = /^[a-z][a-z\d-]*$/.test(parameter) && parameter !== 'size' ? parameter : `parameter-${f + 1}`;
    const scope = `at one setting of “${parameter}”, over the sizes that all settings share and all other parameters of the family`;
    return [
      {
        id: `ratio-by-${id}`,
        title: `Ratio against ${parameter}`,
        caption: `Each point is the mean ratio ${scope}. A dashed line without points is the solver's mean guarantee. ${RATIO_KEY}`,
        panels: ratioPanels(sweeps.flatMap(splitByBasis), palette, true),
      },
      {
        id: `time-by-${id}`,
        title: `Time against ${parameter}`,
        caption: `Each point is the median time of one run ${scope}. ${TIME_KEY}`,
        panels: timePanels(sweeps, palette),
      },
    ];
  });
}

function byFamilyParameter(scores: readonly Score[]): Placed[] {
  const groups = groupsOf(scores, ({ settings }) => [settings]);
  const settings = groups.map(([first]) => assignmentsOf(first.settings));
  return varyingNames(settings).flatMap((parameter) => {
    const placed = groups.flatMap((group, g) => {
      const value = settings[g].get(parameter) ?? (parameter === 'model' ? 'single-minded' : UNSET);
      return group.map((score) => ({ parameter, value, score }));
    });
    return balanced(
      placed,
      ({ value }) => value,
      ({ score }) => [score.items, score.customers],
    );
  });
}

/** A solver has one line for each combination of its other parameters. */
function bySolverParameter(scores: readonly Score[]): Placed[] {
  const groups = groupsOf(scores, ({ series }) => [series]);
  const names = varyingNames(groups.map(([first]) => assignmentsOf(first.parameters)));
  return names.flatMap((parameter) =>
    groups.flatMap((group) => {
      const own = parametersOf(group.find(({ defaultParameters }) => defaultParameters) ?? group[0]);
      const series = labelOf(
        group[0].solver,
        own,
        names.filter((name) => name !== parameter),
      );
      return group.map((score) => ({
        parameter,
        value: own.get(parameter) ?? UNSET,
        score: { ...score, series },
      }));
    }),
  );
}

/** Returns a panel for each family. They share an axis, which is categorical unless every value is a number. */
function sweepsOf(all: readonly Placed[]): Sweep[] {
  const [{ parameter }] = all;
  const values = distinct(all.map(({ value }) => value));
  const isNumber = (value: string): boolean => value !== '' && Number.isFinite(Number(value));
  const isNumeric = values.every(isNumber);
  const [low, high] = extentOf(values.map(Number));
  const domain = [
    ...values.filter(isNumber).sort((a, b) => Number(a) - Number(b)),
    ...values.filter((value) => !isNumber(value)),
  ];
  const axis = isNumeric
    ? numberAxis(parameter, values.map(Number), low > 0 && high >= LOG_RANGE * low)
    : {
        field: 'x',
        title: parameter,
        type: 'ordinal' as const,
        sort: domain,
        scale: { domain },
        axis: { labelAngle: domain.length > 5 ? -30 : 0 },
      };
  return groupsOf(all, ({ score }) => [score.family]).map((own) => ({
    name: own[0].score.family,
    axis,
    scores: own.map(({ score, value }) => ({ ...score, x: isNumeric ? Number(value) : value })),
  }));
}

/** A point cannot mix the two kinds of ratio. Where it would, the ratios against bounds get a panel of their own. */
function splitByBasis(sweep: Sweep): Sweep[] {
  const bases = groupsOf(sweep.scores, ({ x }) => [x]).map((own) => distinct(own.map(({ basis }) => basis)));
  if (bases.every(({ length }) => length === 1)) return [sweep];
  return groupsOf(sweep.scores, ({ basis }) => [basis]).map((scores) => ({
    ...sweep,
    name: `${sweep.name}, ${scores[0].basis === 'optimum' ? 'with' : 'without'} a proved optimum`,
    scores,
  }));
}
