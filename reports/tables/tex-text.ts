// Turns any text into LaTeX that pdflatex sets with no package and with the standard fonts, and estimates its width.
import { charactersOf } from './line-breaking.js';

const inMath = (characters: string, names: string): [string, string][] =>
  names.split(' ').map((name, n) => [characters[n], `$${name.length > 1 ? '\\' : ''}${name}$`]);

const COMMANDS = new Map([
  ...[...'&%#_{}'].map((character) => [character, `\\${character}`] as const),
  // At the start of a row, these would be read as an argument of the line break before it.
  ...[...'[]*'].map((character) => [character, `{${character}}`] as const),
  ...Object.entries({
    '\\': '\\textbackslash{}',
    '~': '\\textasciitilde{}',
    '^': '\\textasciicircum{}',
    '<': '\\textless{}',
    '>': '\\textgreater{}',
    '|': '\\textbar{}',
    // The usual command for a dollar sign needs a font that a small installation has only as a bitmap.
    $: '\\symbol{36}',
    '"': '\\texttt{"}',
    '`': '\\`{}',
    '‘': '{`}',
    '’': "{'}",
    '“': '{``}',
    '”': "{''}",
    '–': '{--}',
    '—': '{---}',
    '…': '\\ldots{}',
    '−': '$-$',
    '²': '$^2$',
    '³': '$^3$',
    '°': '$^\\circ$',
    // So does that for a pound sign. This font has one in the place of the dollar, whatever the document's encoding.
    '£': '{\\usefont{OT1}{cmr}{m}{ui}\\symbol{36}}',
    '\u00a0': '~',
    ß: '\\ss{}',
    æ: '\\ae{}',
    Æ: '\\AE{}',
    œ: '\\oe{}',
    Œ: '\\OE{}',
    ø: '\\o{}',
    Ø: '\\O{}',
    ł: '\\l{}',
    Ł: '\\L{}',
    ı: '\\i{}',
  }),
  ...inMath('≥≤≈≠×±·→∞µ', 'geq leq approx neq times pm cdot to infty mu'),
  ...inMath('αβγδεζηθικλμ', 'alpha beta gamma delta varepsilon zeta eta theta iota kappa lambda mu'),
  ...inMath('νξοπρςστυφχψω', 'nu xi o pi rho varsigma sigma tau upsilon varphi chi psi omega'),
  ...inMath('ΓΔΘΛΞΠΣΥΦΨΩ', 'Gamma Delta Theta Lambda Xi Pi Sigma Upsilon Phi Psi Omega'),
  // The other Greek capitals look like Latin ones.
  ...[...'ΑΒΕΖΗΙΚΜΝΟΡΤΧ'].map((letter, n) => [letter, 'ABEZHIKMNOPTX'[n]] as const),
]);

/** The command for each combining accent. */
const ACCENTS = new Map(
  [...'\u0300\u0301\u0302\u0303\u0304\u0306\u0307\u0308\u030a\u030b\u030c\u0323\u0327'].map((accent, n) => [
    accent,
    '`\'^~=u."rHvdc'[n],
  ]),
);

/** Upper bounds on widths in Computer Modern, in digits. */
const WIDTHS: readonly (readonly [characters: RegExp, width: number])[] = [
  [/[il.,:;'![\]|]/, 0.57],
  [/[fj -]/, 0.68],
  [/[rstI()]/, 0.8],
  [/[cez]/, 0.9],
  [/[\d/*$]/, 1],
  [/[ago]/, 1.06],
  [/[bdhknpquvxy_]/, 1.13],
  [/[A-LN-VX-Zw+=≥≤α-ω]/, 1.6],
  [/[m%#]/, 1.7],
  [/[MW]/, 2.1],
];
const MAX_WIDTH = 2.7;

/** Says what the stand-in for a character means. */
export const CODE_POINT_NOTE = '[U+…] gives the Unicode number of a character that the standard fonts lack.';

/** Returns the LaTeX for one character with its accents, or undefined if the standard fonts lack it. */
function commandOf(character: string): string | undefined {
  const plain = COMMANDS.get(character) ?? /^[ -~]$/.exec(character)?.[0];
  if (plain) return plain;
  const [letter, accent, ...more] = character.normalize('NFD');
  const command = ACCENTS.get(accent);
  if (!command || more.length > 0) return undefined;
  if (/[a-z]/i.test(letter))
    return `\\${command}{${/[ij]/.test(letter) && !'dc'.includes(command) ? '\\' : ''}${letter}}`;
  return command === "'" && /[α-ω]/.test(letter)
    ? `$\\acute{${COMMANDS.get(letter)?.slice(1, -1)}}$`
    : undefined;
}

export function codePointOf(character: string): string {
  return `[U+${(character.codePointAt(0) ?? 0).toString(16).toUpperCase().padStart(4, '0')}]`;
}

function codePointsOf(character: string): string {
  return [...character].map((part) => (commandOf(part) ? part : codePointOf(part))).join('');
}

export function isTypesettable(text: string): boolean {
  return charactersOf(text).every(commandOf);
}

/** Replaces each character that cannot be set with its code point, such as `[U+4FA1]`. */
export function withCodePoints(text: string): string {
  return charactersOf(text)
    .map((character) => (commandOf(character) ? character : codePointsOf(character)))
    .join('');
}

export function escapeTex(text: string): string {
  return (
    charactersOf(withCodePoints(text))
      .map(commandOf)
      .join('')
      // The hyphens of a flag such as --out must not merge into a dash, nor two commas into a quotation mark.
      .replace(/\{--+\}|([-,])(?=\1)/g, (match, first) => (first ? `${first}{}` : match))
  );
}

/** Returns an upper bound on the width of a typesettable text, in digits. */
export function texWidth(text: string): number {
  return charactersOf(text).reduce((sum, character) => {
    const [letter] = character.normalize('NFD');
    return sum + (WIDTHS.find(([characters]) => characters.test(letter))?.[1] ?? MAX_WIDTH);
  }, 0);
}
