// The report of `reproduce`: the paper's claims beside their evidence, and then the details of each, folded away.

import type { Manifest } from '../../formats/run/manifest.js';
import type { ClaimVerdict, Finding, Reproduction } from '../../formats/run/reproduction.js';
import type { Row } from '../../model/row.js';
import { distinct, groupsOf, maximum, minimum } from '../../model/statistics.js';
import { alertsOf, coverage } from '../analysis/findings.js';
import { isSolverRow, type LabelledRow, labelled } from '../analysis/labels.js';
import { scoresOf } from '../analysis/scores.js';
import { tightnessFigure } from '../figures/curves.js';
import type { Figure } from '../figures/figure.js';
import { paletteOf } from '../figures/palette.js';
import { sweepFigures } from '../figures/sweeps.js';
import { worstCasesFigure } from '../figures/worst-cases.js';
import { columnsOf, NONE, ratioCell, type Table, tableText } from '../tables/table.js';
import { wrapText } from '../tables/text-table.js';
import { counted, formatNumber, formatRatio, listed } from '../words.js';
import { exampleTables, exampleText } from './example.js';
import { figuresOf, tablesOf } from './experiment.js';
import { type Fold, provenanceOf, type Report } from './report.js';

const TONES = { holds: 'good', violated: 'bad', inconclusive: 'unsure' } as const;
/** A guarantee is called tight if the worst case found is within this percentage of it. */
const TIGHT_PERCENT = 10;
/** From here up, every ratio is close to the guarantee, so calling it tight would say nothing. */
const NEAR_EXACT_GUARANTEE = 0.9;

/** A claim is about profit, so its details leave out the figures that compare times or solvers. */
const CLAIM_FIGURES = /^(gap|ratios|ratio-by-.*|regret)$/;

/** @param experiments one for each claim's id, in the order of the claims */
export function reproductionReport(
  reproduction: Reproduction,
  experiments: readonly { rows: readonly Row[]; manifest: Manifest }[],
): Report {
  // Experiments on one family share their instances and their baselines.
  const once = groupsOf(
    experiments.flatMap((experiment) => experiment.rows),
    (row) => [row.instance, row.solver, row.parameters, row.repetition],
  ).map(([first]) => first);
  const rows = byFamily(labelled(once));
  const scores = scoresOf(rows);
  const manifests = experiments.map(({ manifest }) => manifest);
  const whole = {
    ...manifests[0],
    machines: distinct(manifests.flatMap(({ machines }) => machines)),
    finishedAt: manifests[manifests.length - 1].finishedAt,
    solverVersions: Object.assign({}, ...manifests.map(({ solverVersions }) => solverVersions)),
    config: {
      quick: reproduction.quick,
      plugin: manifests[0].config.plugin,
      experiments: distinct(reproduction.claims.map(({ id }) => id)),
    },
  };
  const palette = paletteOf(rows.filter((row) => row.ratio !== undefined));
  return {
    title: 'The claims of Balcan and Blum (2007), reproduced',
    alerts: alertsOf(
      rows,
      manifests.every(({ finishedAt }) => finishedAt),
    ),
    findings: [
      ...headline(reproduction),
      ...tightness(reproduction),
      `The random instances: ${coverage(rows)}`,
    ],
    tables: [claimsTable(reproduction), ...counterexampleTables(reproduction).flat()],
    figures: [
      tightnessFigure(reproduction.tightness ?? []),
      worstCasesFigure(reproduction.worstCases, palette),
    ].filter(({ panels }) => panels.length > 0),
    folds: [
      ...groupsOf(reproduction.claims, ({ id }) => [id]).map((cases, c) =>
        claimFold(cases, experiments[c].rows),
      ),
      {
        id: 'all-claims',
        title: 'All claims together: controls, worst cases, and the solvers side by side',
        tables: [
          ...[
            controlTable(reproduction.claims),
            worstCaseTable(reproduction),
            tightnessTable(reproduction),
          ].filter(hasRows),
          ...tablesOf(rows),
        ],
        figures: figuresOf(rows, scores),
      },
    ],
    provenance: provenanceOf(whole),
  };
}

/** Gives each family one panel and one row for each solver, whatever its settings. */
function byFamily(rows: readonly LabelledRow[]): LabelledRow[] {
  return rows.map((row) => (isSolverRow(row) ? { ...row, variant: row.family } : row));
}

function claimFold(cases: readonly Finding[], plain: readonly Row[]): Fold {
  const [{ id, source }] = cases;
  const [verdicts, claims] = (['verdict', 'claim'] as const).map((key) =>
    distinct(cases.map((one) => one[key])),
  );
  const rows = labelled(plain);
  const merged = byFamily(rows);
  const figures = figuresOf(merged, scoresOf(merged), sweepFigures(scoresOf(rows, { mechanisms: true })));
  const own = <Part extends Table | Figure>(part: Part): Part => ({
    ...part,
    id: `${id}-${part.id}`,
    title: `${source}. ${part.title}`,
  });
  return {
    id: `claim-${id}`,
    title: `${source} (${verdicts.join(', ')}): ${claims.join(' ')}`,
    tables: [...[controlTable(cases)].filter(hasRows), ...tablesOf(rows)].map(own),
    figures: figures.filter((figure) => CLAIM_FIGURES.test(figure.id)).map(own),
  };
}

function hasRows({ rows }: Table): boolean {
  return rows.length > 0;
}

export function claimsText(reproduction: Reproduction): string {
  const tables = [
    claimsTable(reproduction),
    controlTable(reproduction.claims),
    worstCaseTable(reproduction),
    tightnessTable(reproduction),
  ];
  return [
    ...tables.filter(hasRows).map(tableText),
    ...counterexampleTables(reproduction).map(exampleText),
    wrapText(headline(reproduction).join('\n')),
  ].join('\n');
}

function counterexampleTables({ claims }: Reproduction): Table[][] {
  return claims.flatMap((finding, c) => {
    if (!finding.counterexample) return [];
    const { example, randomized, command, ratio, bound } = finding.counterexample;
    const title = `Counterexample to ${nameOf(finding)}, with a ${randomized ? 'mean ' : ''}ratio of ${formatRatio(ratio)} against ${formatRatio(bound)}`;
    return [exampleTables(`counterexample-${c + 1}`, title, example, randomized, command)];
  });
}

function tightnessTable({ tightness = [] }: Reproduction): Table {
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

function nameOf({ source, case: label }: Finding): string {
  return label ? `${source}, ${label}` : source;
}

/** Says what was tested, what the result was, and how much weight it can bear. */
function headline({ claims, quick }: Reproduction): string[] {
  const having = (verdict: ClaimVerdict): Finding[] => claims.filter((claim) => claim.verdict === verdict);
  const sizes = claims.map(({ instances }) => instances);
  const range = distinct([minimum(sizes), maximum(sizes)].map((size) => formatNumber(size, 15))).join(' to ');
  const controls = claims.flatMap((claim) => claim.controls ?? []);
  const rejected = controls.filter(({ verdict }) => verdict === 'violated').length;
  const searches = claims.flatMap(({ searched }) => searched ?? []);
  const own = claims.filter(({ ownConstant }) => ownConstant).length;
  return [
    `${having('holds').length} of ${counted(claims.length, 'claim')} held on the instances tried${quick ? ' in this quick reproduction' : ''}: ${range} for each claim. That is evidence, and not a proof.`,
    ...(['violated', 'inconclusive'] as const).map(
      (verdict) =>
        having(verdict).length > 0 &&
        `${verdict === 'violated' ? 'Violated' : 'Inconclusive'}: ${having(verdict).map(withCause).join('; ')}.`,
    ),
    searches.length > 0 &&
      `For ${counted(searches.length, 'claim')} about a solver, a search for counterexamples tried ${formatNumber(
        searches.reduce((sum, tried) => sum + tried),
        15,
      )} further instances, and found ${claims.filter(({ counterexample }) => counterexample).length || 'none'}.`,
    controls.length > 0
      ? `The same tests rejected ${rejected} of ${counted(controls.length, 'control')}, which are algorithms that are wrong on purpose.`
      : 'No controls were run, so nothing shows that these tests can fail.',
    own > 0 &&
      `For ${counted(own, 'claim')} the paper gives no constant, and the one that is tested is our own choice.`,
  ].filter((sentence) => sentence !== false);
}

function withCause(finding: Finding): string {
  const { failedOn, controls = [] } = finding;
  if (failedOn) return `${nameOf(finding)} (on ${failedOn})`;
  if (finding.searched === 0)
    return `${nameOf(finding)} (the solver applied to nothing that the search tried)`;
  const passed = controls.some(({ verdict }) => verdict !== 'violated');
  return passed ? `${nameOf(finding)} (a control was not rejected)` : nameOf(finding);
}

function controlTable(claims: readonly Finding[]): Table {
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

function tightness({ worstCases }: Reproduction): string[] {
  const tight = worstCases
    .filter(
      ({ guarantee, worst }) =>
        guarantee && guarantee < NEAR_EXACT_GUARANTEE && worst <= (1 + TIGHT_PERCENT / 100) * guarantee,
    )
    .map(({ solver }) => solver);
  const near =
    tight.length > 0
      ? ` A search for worst cases comes within ${TIGHT_PERCENT}% of the bound for ${listed(tight)}.`
      : '';
  return worstCases.length > 0 ? [`Random instances say little about a worst-case bound.${near}`] : [];
}

function claimsTable({ claims, confidence, tests }: Reproduction): Table {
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

function worstCaseTable({ worstCases }: Reproduction): Table {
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
