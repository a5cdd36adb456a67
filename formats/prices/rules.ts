// Rules between two prices, one on a line, such as `small + 1 <= large`, `"iced tea" <= tea + 0.5` or `red = blue`.
import { add, parseRational, type Rational, subtract, ZERO } from '../../model/rational.js';
import { faultAt, type Locate, quote } from '../io/messages.js';
import { cleanName } from '../table/name-index.js';

/** The price of `lesser` plus the step is at most that of `greater`. */
export interface NamedRule {
  readonly lesser: string;
  readonly greater: string;
  readonly step: Rational;
  readonly line: number;
  readonly text: string;
}

const EXAMPLE = 'small + 1 <= large';
/** A name in quotes, a comment, a relation, a sign, or other text. A hyphen inside a word is no sign. */
const TOKEN =
  /\s*(?:["“”]((?:[^"“”]|"")*)["“”]|(#.*)|([<>=!≤≥]+)|([-−+])|((?:[^-−+<>=!≤≥"“”#]|(?<=\S)#|(?<=\S)-(?=\S))+))/y;
const RELATIONS = new Map([
  ['<=', [1]],
  ['≤', [1]],
  ['>=', [-1]],
  ['≥', [-1]],
  ['=', [1, -1]],
  ['==', [1, -1]],
]);
const AMOUNT = /^\p{Sc}? ?(\d+\.?\d*|\.\d+) ?\p{Sc}?$/u;

/** Items with their signs, plus an amount. */
interface Side {
  readonly items: [name: string, sign: number][];
  amount: Rational;
}

/** @param isItem whether the name is known, which tells `a-1` from `a - 1` */
export function parseRules(
  lines: readonly string[],
  locate: Locate,
  isItem: (name: string) => boolean,
): NamedRule[] {
  return lines.flatMap((written, index) => {
    const line = index + 1;
    const fault = (problem: string): Error => faultAt(locate(line), `${quote(written.trim())} ${problem}`);
    const { sides, relations, text } = parseLine(written.trim(), isItem, fault);
    if (text !== '' && relations.length === 0)
      throw fault(`compares nothing. Write a rule such as ${EXAMPLE}`);
    return relations.flatMap((directions, r) => {
      const [left, right] = sides.slice(r, r + 2);
      const items = [...left.items, ...right.items.map(([name, sign]) => [name, -sign] as const)];
      const [plus, minus] = [1, -1].map((sign) => items.find((item) => item[1] === sign)?.[0]);
      if (items.length !== 2 || plus === undefined || minus === undefined)
        throw fault(
          `is no rule between two prices, as ${EXAMPLE} is. Put a name that is a number in double quotes, and a limit on one price into --limits`,
        );
      return directions.map((direction) =>
        direction > 0
          ? { lesser: plus, greater: minus, step: subtract(left.amount, right.amount), line, text }
          : { lesser: minus, greater: plus, step: subtract(right.amount, left.amount), line, text },
      );
    });
  });
}

function parseLine(
  written: string,
  isItem: (name: string) => boolean,
  fault: (problem: string) => Error,
): { sides: Side[]; relations: number[][]; text: string } {
  const sides: Side[] = [{ items: [], amount: ZERO }];
  const relations: number[][] = [];
  let [end, sign, needsTerm] = [0, 1, true];
  const malformed = (): Error =>
    fault(
      `cannot be read. Write a rule such as ${EXAMPLE}, and put a name with signs in it in double quotes`,
    );
  function addTerm(term: string | Rational): void {
    if (!needsTerm) throw malformed();
    const side = sides[sides.length - 1];
    if (typeof term === 'string') side.items.push([cleanName(term), sign]);
    else side.amount = (sign > 0 ? add : subtract)(side.amount, term);
    [sign, needsTerm] = [1, false];
  }
  function addBare(word: string): void {
    const amount = AMOUNT.exec(word)?.[1];
    const parts = word.split('-');
    if (amount !== undefined) addTerm(parseRational(amount) ?? ZERO);
    else if (isItem(word)) addTerm(word);
    else if (parts.length > 1 && parts.every((part) => isItem(part) || AMOUNT.test(part))) {
      for (const [k, part] of parts.entries()) {
        if (k > 0) [sign, needsTerm] = [-1, true];
        addBare(part);
      }
    } else if (/^[\d.,]+ ?%?$|[*×]/.test(word))
      throw fault(
        'has a step that is no plain amount. Write it with a decimal point, such as 0.5. Factors and percentages are not supported',
      );
    else addTerm(word);
  }
  while (end < written.length) {
    TOKEN.lastIndex = end;
    const [token, quoted, comment, relation, operator, bare] = TOKEN.exec(written) ?? [];
    if (token === undefined) throw malformed();
    if (comment !== undefined) break;
    end += token.length;
    if (quoted !== undefined) addTerm(quoted.replaceAll('""', '"'));
    else if (bare !== undefined) addBare(bare.trim());
    else if (operator !== undefined) [sign, needsTerm] = [operator === '+' ? sign : -sign, true];
    else {
      const directions = RELATIONS.get(relation);
      if (!directions)
        throw fault(
          `has ${quote(relation)}. Give <=, >= or =, and for a strict order a step, as in ${EXAMPLE}`,
        );
      if (needsTerm) throw malformed();
      relations.push(directions);
      sides.push({ items: [], amount: ZERO });
      needsTerm = true;
    }
  }
  if (needsTerm && end > 0) throw malformed();
  return { sides, relations, text: written.slice(0, end).trim() };
}
