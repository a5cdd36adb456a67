// A report as plain data. render/page.ts turns it into a page, and render/export.ts into files for a paper.
import type { Manifest } from '../../formats/run/manifest.js';
import type { Figure } from '../figures/figure.js';
import type { Column, Table } from '../tables/table.js';

export interface Report {
  readonly title: string;
  /** What a reader must know before trusting the rest. */
  readonly alerts: readonly string[];
  /** The few numbers that come before all else. */
  readonly headlines?: readonly Headline[];
  /** The main results, in a few sentences. */
  readonly findings: readonly string[];
  readonly tables: readonly Table[];
  readonly figures: readonly Figure[];
  /** Tables that come after the figures. */
  readonly appendix?: readonly Table[];
  /** Details that a page shows only on request. Exports hold them like all other tables and figures. */
  readonly folds?: readonly Fold[];
  /** A table of any length, which comes last. */
  readonly searchable?: SearchableTable;
  readonly provenance: readonly (readonly [label: string, text: string])[];
}

export interface Fold extends Pick<Report, 'title' | 'tables' | 'figures'> {
  readonly id: string;
}

export interface Headline {
  readonly label: string;
  readonly figure: string;
  /** What the figure means, in a sentence. */
  readonly text: string;
}

/** It is searched by its first column. A right-aligned column is sorted by the numbers that it shows. */
export interface SearchableTable extends Pick<Table, 'id' | 'title' | 'notes'> {
  readonly columns: readonly Column[];
  readonly rows: readonly (readonly string[])[];
}

export function provenanceOf(manifest: Manifest): [string, string][] {
  const { pricebench, commit, cpu, platform, node, machines, startedAt, finishedAt, solverVersions, config } =
    manifest;
  const { pricebenchCommit = commit } = manifest;
  const project = commit && commit !== pricebenchCommit ? `; the project at commit ${commit}` : '';
  return [
    ['Code', `pricebench ${pricebench}${pricebenchCommit ? `, commit ${pricebenchCommit}` : ''}${project}`],
    ['Timed on', machines.join('; ') || `${cpu.model}, ${cpu.cores} cores, ${platform}, Node ${node}`],
    ['Dates', `${startedAt} to ${finishedAt ?? '(not finished)'}`],
    [
      'Versions',
      Object.entries(solverVersions)
        .map(([id, version]) => `${id} ${version}`)
        .join(', '),
    ],
    ['Config', JSON.stringify(config)],
  ];
}
