// The report of `reproduce`: the paper's claims beside their evidence, and then the details of each, folded away.

import type { Manifest } from '../../formats/run/manifest.js';
import type { ClaimVerdict, Finding, Reproduction } from '../../formats/run/reproduction.js';
import type { Row } from '../../model/row.js';
import { distinct, groupsOf, maximum, minimum } from '../../model/statistics.js';
import { isSolverRow, type LabelledRow, labelled } from '../analysis/labels.js';
import { scoresOf } from '../analysis/scores.js';
import { tightnessFigure } from '../figures/curves.js';
import type { Figure } from '../figures/figure.js';
import { paletteOf } from '../figures/palette.js';
import { sweepFigures } from '../figures/sweeps.js';
import { worstCasesFigure } from '../figures/worst-cases.js';
import { type Table, tableText } from '../tables/table.js';
import { wrapText } from '../tables/text-table.js';
import { counted, formatNumber, listed } from '../words.js';
import { exampleText } from './example.js';
import { figuresOf, tablesOf } from './experiment.js';
import { alertsOf, coverage } from './findings.js';
import { type Fold, provenanceOf, type Report } from './report.js';
import {
  claimsTable,
  controlTable,
  counterexampleTables,
  nameOf,
  tightnessTable,
  worstCaseTable,
} from './reproduction-tables.js';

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
