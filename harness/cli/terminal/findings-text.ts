// What a check of a run folder has found, above its verdict.
import { replaceControlCharacters } from '../../../reports/control-characters.js';

const FINDINGS_SHOWN = 20;

/** The findings quote the folder, which must not be able to steer the terminal. */
export function findingsText(findings: readonly string[], verdict: string): string {
  const more = findings.length - FINDINGS_SHOWN;
  return [
    ...findings.slice(0, FINDINGS_SHOWN).map((line) => replaceControlCharacters(line)),
    ...(more > 0 ? [`--json lists these and ${more} more.`] : []),
    verdict,
  ].join('\n');
}
