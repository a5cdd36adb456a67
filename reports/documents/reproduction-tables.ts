// The tables of a reproduction: its claims, counterexamples, controls, worst cases and tight families.

import type { Finding, Reproduction } from '../../formats/run/reproduction.js';
import { groupsOf } from '../../model/statistics.js';
import type { Table } from '../tables/table.js';
import { columnsOf, NONE, ratioCell } from '../tables/table.js';
import { formatNumber, formatRatio, listed } from '../words.js';
import { exampleTables } from './example.js';

const TONES = { holds: 'good', violated: 'bad', inconclusive: 'unsure' } as const;

export function nameOf({ source, case: label }: Finding): string {
  return label ? `${source}, ${label}` : source;
}

export function counterexampleTables({ claims }: Reproduction): Table[][] {
  return claims.flatMap((finding, c) => {
    if (!finding.counterexample) return [];
    const { example, randomized, command, ratio, bound } = finding.counterexample;
    const title = `Counterexample to ${nameOf(finding)}, with a ${randomized ? 'mean ' : ''}ratio of ${formatRatio(ratio)} against ${formatRatio(bound)}`;
    return [exampleTables(`counterexample-${c + 1}`, title, example, randomized, command)];
  });
}

export function tightnessTable({ tightness = [] }: Reproduction): Table {
  return {
    id: 'tightness-values',
    title: 'Ratios on the tight families',
    columns: columnsOf(['solver', 'family', 'size'], ['items', 'runs', 'ratio', 'guarantee']),
    rows: tightness.map(({ solver, family, quantity, at, items, runs, ratio, guarantee }) => ({
      solver,
      cells: [
        ...[solver, family, `${quantity} = ${at}`].map((text) => ({ text })),
        ...[items, runs].map((value) => ({ text: formatNumber(value, 15), value })),
        ratioCell(ratio),
        ratioCell(guarantee),
      ],
    })),
    notes: [],
  };
}

export function controlTable(claims: readonly Finding[]): Table {
  return {
    id: 'controls',
    title: 'Controls: wrong algorithms under the same tests',
    columns: columnsOf(['where', 'control', 'verdict'], ['bound', 'ratio'], ['instance']),
    rows: claims.flatMap((finding) =>
      (finding.controls ?? []).map(({ name, verdict, bound, ratio, instance }) => ({
        cells: [
          { text: nameOf(finding) },
          { text: name },
          verdict === 'violated'
            ? { text: 'rejected', tone: 'good' as const }
            : { text: 'NOT REJECTED', tone: 'bad' as const },
          ratioCell(bound),
          ratioCell(ratio),
          { text: instance ?? '-' },
        ],
      })),
    ),
    notes: [
      'A claim holds only if its test rejects every control. The folder separating/ holds the instances that were built for this.',
    ],
  };
}

export function claimsTable({ claims, confidence, tests }: Reproduction): Table {
  const remarks = groupsOf(claims, ({ id, constant }) => [id, constant]).flatMap((group) => {
    const [{ source, constant, measure }] = group;
    const isWhole = group.length === claims.filter(({ id }) => id === group[0].id).length;
    const name = isWhole ? source : `${source}, ${listed(group.map((finding) => finding.case ?? ''))}`;
    return constant ? `${name}: ${constant}${measure ? ` Its ratios are of ${measure}.` : ''}` : [];
  });
  const [where, ...others] = columnsOf(
    ['where', 'verdict'],
    ['bound', 'worst', 'mean', 'instances', 'interval'],
  );
  return {
    id: 'claims',
    title: 'Claims and evidence',
    columns: [where, ...others, { title: 'claim', align: 'left', wraps: true }],
    rows: claims.map((finding) => ({
      cells: [
        { text: nameOf(finding) },
        { text: finding.verdict, tone: TONES[finding.verdict] },
        { text: finding.ownConstant ? `${finding.bound} *` : finding.bound },
        ratioCell(finding.worst),
        ratioCell(finding.mean),
        { text: formatNumber(finding.instances, 15), value: finding.instances },
        finding.interval
          ? { text: finding.interval.map((end) => end.toFixed(3)).join(' to '), value: finding.interval[0] }
          : NONE,
        { text: finding.claim },
      ],
    })),
    notes: [
      'A ratio is the profit divided by the proved optimum, unless a note says otherwise. The instances are random ones and separating ones, which are built to defeat wrong algorithms.',
      ...(claims.some(({ ownConstant }) => ownConstant)
        ? ['*: the constant in this bound is our own choice.']
        : []),
      ...(tests > 0
        ? [
            `A claim in expectation is tested on each instance, and the interval shown is the one that came closest to its bound. All ${formatNumber(tests, 15)} intervals hold together with a confidence of ${100 * confidence}%.`,
          ]
        : []),
      ...remarks,
    ],
  };
}

export function worstCaseTable({ worstCases }: Reproduction): Table {
  return {
    id: 'worst-case-values',
    title: 'Proved bound, worst case found and typical case',
    columns: columnsOf(['solver'], ['proved bound', 'worst found', 'typical'], ['worst case']),
    rows: worstCases.map(({ solver, guarantee, worst, typical, foundIn, violated }) => ({
      solver,
      cells: [
        { text: solver },
        ratioCell(guarantee),
        { ...ratioCell(worst), tone: violated ? 'bad' : undefined },
        ratioCell(typical),
        { text: violated ? `VIOLATED on ${foundIn}` : foundIn },
      ],
    })),
    notes: [
      "The proved bound is the solver's guarantee on the worst instance found. The typical value is its mean ratio on the random instances.",
    ],
  };
}
