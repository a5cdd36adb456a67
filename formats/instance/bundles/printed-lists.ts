// Lists as Python, numpy, R and SQL print them: `('a',)`, `frozenset({1, 2})`, `['a' 'b']`, `c("a", "b")`, `{a,b}`.

const CONSTRUCTOR = /^(?:(?:np\.|numpy\.)?array|frozenset|set|tuple|list|c|Index|dict_keys)\((.*)\)$/s;
const BRACKETS = /^(?:\[(.*)\]|\{(.*)\}|\((.*)\))$/s;
const DTYPE = /,\s*dtype=[^,]*$/;
/** R prints an empty vector in this way, and a run of whole numbers as `1:3`. */
const EMPTY_VECTOR = /^(character|integer|numeric)\(0\)$/;
const RUN = /^(\d{1,9}):(\d{1,9})$/;
/** A longer run is taken for a name. */
const MAX_RUN = 10_000;
/** One element: quoted text, perhaps as a numpy scalar, or bare text up to the next comma. */
const ELEMENT =
  /\s*(?:(?:np\.\w+\(|[ub])?(?:'((?:[^'\\]|\\.)*)'|"((?:[^"\\]|\\.)*)")\)?(?=\s|,|$)|([^,]+))\s*,?/sy;
const TYPED_NUMBER = /^np\.\w+\((.*)\)$|^(\d+)L$/;

/** What stands inside the brackets of a list. */
export function listBody(cell: string): string | undefined {
  const inner = CONSTRUCTOR.exec(cell)?.[1].replace(DTYPE, '');
  const match = BRACKETS.exec(inner ?? cell);
  const body = match ? (match[1] ?? match[2] ?? match[3]) : inner;
  // In `(A) and (B)` the outer brackets are no pair.
  return body !== undefined && /^[^'"([{]*[)\]}]/.test(body) ? undefined : body;
}

/** The elements of a cell in a column of lists. R prints a list of one element bare. */
export function listElements(cell: string): string[] {
  const body = listBody(cell)?.trim() ?? /^'.*'$/s.exec(cell)?.[0];
  if (body === undefined) {
    if (cell === '' || EMPTY_VECTOR.test(cell)) return [];
    const [, from, to] = (RUN.exec(cell) ?? []).map(Number);
    if (from < to && to - from < MAX_RUN)
      return Array.from({ length: to - from + 1 }, (_, k) => String(from + k));
    return [cell];
  }
  if (/^[\d.\s]+$/.test(body)) return body.split(/\s+/);
  const elements: string[] = [];
  ELEMENT.lastIndex = 0;
  for (let match = ELEMENT.exec(body); match; match = ELEMENT.exec(body)) {
    const quoted = match[1] ?? match[2];
    elements.push(quoted?.replace(/\\(['"\\])/g, '$1') ?? match[3].trim().replace(TYPED_NUMBER, '$1$2'));
    if (ELEMENT.lastIndex === body.length) return elements;
  }
  // Two commas in a row leave a name missing.
  return body === '' ? [] : [...elements, ''];
}

/** Whether the cell is surely a list, and not a name in brackets such as `(blank)`. */
export function isPrintedList(cell: string): boolean {
  const body = listBody(cell);
  // The brackets may have been stripped, as in `'a', 'b'`.
  if (body === undefined) return /^'.*', ?'.*'$/s.test(cell);
  return CONSTRUCTOR.test(cell) || /^\s*['"]|,/.test(body) || listElements(cell).length > 1;
}
