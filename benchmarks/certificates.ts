// What a certificate costs: the solve with and without one, the check, and the size of the file.
import { rmSync, statSync } from 'node:fs';
import { join } from 'node:path';
import { instanceJson } from '../formats/instance/write.js';
import { temporaryFolder, writeText } from '../formats/io/files.js';
import { generate } from '../harness/api/generate.js';
import { solve } from '../harness/api/solve.js';
import { verify } from '../harness/api/verify.js';
import { RunFailure } from '../model/errors.js';
import { geometricMean } from '../model/statistics.js';
import { textTable, wrapText } from '../reports/tables/text-table.js';
import { formatNumber, formatSeconds } from '../reports/words.js';
import type { BenchmarkCase } from './cases.js';
import { pricebench } from './command.js';

/** These instances are solved and checked first, so that no measurement includes compiling. */
const WARM_UP = ['graph', 'highway', 'hypergraph'];

/** The times are in seconds. `onThreads` is that of a solve on several threads without a certificate. */
interface Measurement {
  readonly name: string;
  readonly isCertified: boolean;
  readonly without: number;
  readonly withCertificate: number;
  readonly check: number;
  readonly onThreads?: number;
  readonly megabytes: number;
}

/** @param jobs above 1, each certified instance is also solved on this many threads without a certificate */
export async function certificatesText(
  cases: readonly BenchmarkCase[],
  timeLimit: number,
  jobs: number,
): Promise<string> {
  const folder = temporaryFolder();
  try {
    for (const name of WARM_UP)
      await measure({ name, instance: generate(name, { items: 16, customers: 50 }) }, timeLimit, 1, folder);
    const measurements: Measurement[] = [];
    for (const own of cases) measurements.push(await measure(own, timeLimit, jobs, folder));
    return `${tableText(measurements)}\n${summaryText(measurements, jobs)}`;
  } finally {
    rmSync(folder, { recursive: true });
  }
}

async function measure(
  { name, instance }: Omit<BenchmarkCase, 'group'>,
  timeLimit: number,
  jobs: number,
  folder: string,
): Promise<Measurement> {
  const certificate = join(folder, 'proof.cert');
  const options = { solver: 'exact', timeLimit, rawPrices: true };
  const plain = await solve(instance, options);
  const certified = await solve(instance, { ...options, certificate });
  const started = performance.now();
  const verified = await verify(instance, certificate);
  const check = (performance.now() - started) / 1000;
  if (!verified.accepted) throw new RunFailure(`the certificate of ${name} is rejected: ${verified.reason}`);
  const isCertified = verified.status === 'optimal';
  if (isCertified && plain.status === 'optimal' && verified.exactProfit !== plain.exactProfit)
    throw new RunFailure(`the optimum of ${name} is ${verified.exactProfit}, and not ${plain.exactProfit}`);

  const measurement = {
    name,
    isCertified,
    without: plain.seconds,
    withCertificate: certified.seconds,
    check,
    megabytes: statSync(certificate).size / 1e6,
  };
  if (jobs === 1 || !isCertified) return measurement;
  const copy = join(folder, 'instance.json');
  writeText(copy, instanceJson(instance));
  const flags = ['--solver', 'exact', '--jobs', `${jobs}`, '--time-limit', `${timeLimit}`, '--json'];
  return { ...measurement, onThreads: JSON.parse(pricebench('solve', copy, ...flags)).seconds };
}

function tableText(measurements: readonly Measurement[]): string {
  return textTable(
    ['instance', 'certified', 'without', 'with', 'check', 'MB'],
    measurements.map((own) => [
      own.name,
      own.isCertified ? 'yes' : 'no',
      ...[own.without, own.withCertificate, own.check].map((seconds) => formatSeconds(seconds)),
      formatNumber(own.megabytes, 2),
    ]),
    ['left', 'left', 'right', 'right', 'right', 'right'],
  );
}

function summaryText(measurements: readonly Measurement[], jobs: number): string {
  const certified = measurements.filter(({ isCertified }) => isCertified);
  const count = `${certified.length} of ${measurements.length} are certified with the bound equal to the profit.`;
  if (certified.length === 0) return wrapText(`${count}\n`);
  const figures: [string, (own: Measurement) => number][] = [
    ['seconds with a certificate', (own) => own.withCertificate],
    ['factor against the solve without', (own) => own.withCertificate / own.without],
    ['factor of the check against the solve with', (own) => own.check / own.withCertificate],
    ['MB', (own) => own.megabytes],
  ];
  if (jobs > 1)
    figures.splice(2, 0, [
      `factor against ${jobs} threads without`,
      (own) => own.withCertificate / (own.onThreads ?? Number.NaN),
    ]);
  const rows = figures.map(([title, of]) => {
    const numbers = certified.map(of);
    return [title, formatNumber(geometricMean(numbers), 2), formatNumber(Math.max(...numbers), 2)];
  });
  return `${wrapText(count)}\n${textTable(['of those', 'geometric mean', 'greatest'], rows, ['left', 'right', 'right'])}`;
}
