// What experiment, merge and report print of a run folder.
import type { Row } from '../../../model/row.js';
import { doubtRecords } from '../../../reports/analysis/doubts.js';
import { gapsOf } from '../../../reports/analysis/gaps.js';
import { labelled } from '../../../reports/analysis/labels.js';
import { modelGapsOf } from '../../../reports/analysis/model-gaps.js';
import { scalingOf } from '../../../reports/analysis/scaling.js';
import { summarizeStreams } from '../../../reports/analysis/streams.js';
import { summarize } from '../../../reports/analysis/summary.js';
import { summaryText } from '../../../reports/documents/experiment.js';
import { printResult } from './output.js';

/** @param more further keys of the JSON */
export function printExperiment(json: boolean | undefined, rows: readonly Row[], more: object): void {
  const named = json ? labelled(rows) : [];
  const data = {
    ...more,
    runs: rows.length,
    summary: summarize(named),
    doubts: doubtRecords(named),
    scaling: scalingOf(named),
    mechanisms: summarizeStreams(named),
    gaps: gapsOf(named),
    modelGaps: modelGapsOf(named),
  };
  printResult(json, data, () => summaryText(rows));
}
