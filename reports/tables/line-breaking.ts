// Breaks text into lines, for a terminal or any other medium that can measure its text.

/** Returns the width of a text. A digit is 1 wide, and the widths of characters add up. */
export type Measure = (text: string) => number;

/** Splits a text into its characters, each with the accents and other marks that belong to it. */
export function charactersOf(text: string): string[] {
  return text.match(/.\p{M}*/gsu) ?? [];
}

/** Breaks at spaces. Only a word that is wider than a line is split, after a punctuation mark where possible. */
export function breakLines(text: string, width: number, measure: Measure): string[] {
  if (measure(text) <= width) return [text];
  const fits = (piece: string): boolean => measure(piece.trimEnd()) <= width;
  // The sign ≥ stays with its number.
  const pieces = text
    .split(/(?<=(?<!≥) )(?! )/)
    .flatMap((word) => (fits(word) ? word : word.split(/(?<=[-/\\|,_])/)))
    .flatMap((part) => (fits(part) ? part : charactersOf(part)));
  const lines = [''];
  let used = 0;
  for (const piece of pieces) {
    if (used > 0 && used + measure(piece.trimEnd()) > width) {
      lines.push('');
      used = 0;
    }
    lines[lines.length - 1] += piece;
    used += measure(piece);
  }
  return lines.map((line) => line.trimEnd());
}
