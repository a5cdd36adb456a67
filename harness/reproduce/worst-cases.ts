// Each solver's worst known case: the instance that `hunt` found, measured again, or the worst of the experiments.
import { existsSync } from 'node:fs';
import { join } from 'node:path';
import { readInstance } from '../../formats/instance/read.js';
import type { WorstCase } from '../../formats/run/reproduction.js';
import { mean } from '../../model/statistics.js';
import { labelled } from '../../reports/analysis/labels.js';
import { scoresOf } from '../../reports/analysis/scores.js';
import { EPSILON } from '../../solvers/parameters.js';
import type { Claim } from '../claims/claim.js';
import { CLAIMS } from '../claims/index.js';
import type { Catalogue } from '../extend/catalogue.js';
import { fallsShort } from '../hunt/evaluator.js';
import type { Executor } from '../run/executor.js';
import { PACKAGE_ROOT } from '../version.js';
import type { Evidence } from './findings.js';

/**
 * For the solvers that have rows: those of the claims about it, or for a baseline all of them. An approximation
 * scheme is taken at the default epsilon.
 */
export async function worstCasesOf(
  evidence: readonly Evidence[],
  { solvers }: Catalogue,
  executor: Executor,
): Promise<WorstCase[]> {
  const isAbout = ({ cases }: Claim, id: string): boolean => cases.some(({ solver }) => solver === id);
  const rows = evidence.flatMap(({ claim, rows: all }) =>
    all.filter(({ solver }) => isAbout(claim, solver) || !CLAIMS.some((other) => isAbout(other, solver))),
  );
  const usual = rows.filter(
    ({ parameters }) => !parameters?.includes('epsilon') || parameters === `epsilon=${EPSILON.default}`,
  );
  const scores = scoresOf(labelled(usual)).filter(
    ({ basis, guarantee }) => basis === 'optimum' && guarantee !== undefined,
  );
  const cases: WorstCase[] = [];
  for (const solver of solvers) {
    const own = scores.filter((score) => score.solver === solver.id);
    if (own.length === 0) continue;
    const low = own.reduce((a, b) => (b.ratio < a.ratio ? b : a));
    const isLow =
      low.guaranteeKind === 'always' && fallsShort({ ratio: low.ratio, draws: null }, low.guarantee);
    let found = {
      guarantee: low.guarantee ?? null,
      worst: low.ratio,
      foundIn: low.instance,
      violated: isLow,
    };
    const file = `experiments/worst-cases/${solver.id}.json`;
    if (existsSync(join(PACKAGE_ROOT, file))) {
      const instance = await readInstance(join(PACKAGE_ROOT, file));
      const settings = { timeLimit: evidence[0].plan.config.timeLimit };
      const { outcome } = await executor.run(
        { kind: 'measure', instance, solver: solver.id, settings },
        file,
      );
      const measured = outcome.status === 'measured' ? outcome : undefined;
      const [measure, guarantee] = [measured?.measure, measured?.guarantee?.fraction];
      if (measure && !isLow && (measure.ratio < low.ratio || fallsShort(measure, guarantee)))
        found = {
          guarantee: guarantee ?? null,
          worst: measure.ratio,
          foundIn: file,
          violated: fallsShort(measure, guarantee),
        };
    }
    cases.push({ solver: solver.id, ...found, typical: mean(own.map(({ ratio }) => ratio)) });
  }
  return cases;
}
