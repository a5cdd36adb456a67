// What a reader must know of how the runs were made, before trusting their times and ratios.
import { distinct } from '../../model/statistics.js';
import { listed } from '../words.js';
import type { LabelledRow } from './labels.js';

export const START_UP_REMEDY = 'To leave start-up out, give the command "persistent": true.';

export function caveatsOf(rows: readonly LabelledRow[]): string[] {
  const started = rows.filter(({ startUp }) => startUp);
  return [
    started.length > 0 &&
      `The times of ${namesOf(started)} include the start-up of a program, so they cannot be compared with times that do not. ${START_UP_REMEDY}`,
  ].filter((sentence) => sentence !== false);
}

function namesOf(rows: readonly LabelledRow[]): string {
  return listed(distinct(rows.map(({ solver }) => `“${solver}”`)));
}
