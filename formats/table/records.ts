// JSON records as the rows of a table: the keys make the header, and each record a row.
import { faultAt, type Locate } from '../io/messages.js';
import type { ReadOptions } from '../io/options.js';
import type { InputCell, RowScanner, Visit } from './cells.js';
import { unreadableCell } from './unreadable.js';

export type JsonRecord = Readonly<Record<string, unknown>>;

/** The header stands on this line of the table, and the first record on the next. */
const HEADER_LINE = 1;
/** Objects within a record give columns such as `customer.id`, down to this depth. */
const MAX_DEPTH = 4;
/** Records with no other keys are the customers of the JSON format, in which `count` may be left out. */
const CUSTOMER_KEYS = [
  'bundle',
  'first',
  'last',
  'value',
  'count',
  'id',
  'name',
  'description',
  'comment',
  'note',
];

export function isRecord(data: unknown): data is JsonRecord {
  return typeof data === 'object' && data !== null && !Array.isArray(data);
}

/** `locateRecord` names a record by its position in `records`. */
export function recordScanner(
  name: string,
  records: readonly unknown[],
  locateRecord: Locate,
  options: ReadOptions,
): RowScanner {
  const columns = new Map<string, number>();
  for (const [r, record] of records.entries()) {
    if (!isRecord(record)) {
      throw faultAt(
        locateRecord(r),
        'an object is needed here, such as { "bundle": ["A", "B"], "value": 10 }',
      );
    }
    eachField(record, (key) => columns.has(key) || columns.set(key, columns.size));
  }
  const header = [...columns.keys()];
  const isPlain = header.every((key) => CUSTOMER_KEYS.includes(key));
  const defaults = header.map((key): InputCell => (isPlain && key === 'count' ? 1 : ''));
  const scan = (visit: Visit): void => {
    if (visit(header, HEADER_LINE) === true) return;
    records.some((record, r) => {
      const cells = [...defaults];
      eachField(record as JsonRecord, (key, content) => {
        cells[columns.get(key) ?? 0] = cellOf(key, content, options);
      });
      return visit(cells, HEADER_LINE + 1 + r) === true;
    });
  };
  return {
    name,
    scan,
    locate: (line) => (line > HEADER_LINE ? locateRecord(line - HEADER_LINE - 1) : `${name}, the keys`),
  };
}

function eachField(
  record: JsonRecord,
  visit: (key: string, content: unknown) => unknown,
  prefix = '',
  depth = 1,
): void {
  for (const [key, content] of Object.entries(record)) {
    if (key === 'bundle' && isRecord(content) && Object.values(content).every(Number.isInteger))
      visit(
        prefix + key,
        Object.entries(content).map(([name, quantity]) => `${quantity}× ${name}`),
      );
    else if (isRecord(content) && depth < MAX_DEPTH) eachField(content, visit, `${prefix}${key}.`, depth + 1);
    else visit(prefix + key, content);
  }
}

function cellOf(key: string, content: unknown, options: ReadOptions): InputCell {
  if (typeof content === 'number') return isExact(content) ? content : unreadableCell('digits', key);
  if (typeof content !== 'object' || content === null) return String(content ?? '').trim();
  if (!Array.isArray(content) || !content.every(isName)) return unreadableCell('nested', key);
  const separator = options.bundleSeparator ?? '|';
  if (content.some((name) => String(name).includes(separator))) return unreadableCell('separator', key);
  // The closing `|` shows that the list is already split, so that no comma or `+` in a name is taken for a separator.
  return content.join(separator) + (separator === '|' && content.length > 0 ? separator : '');
}

/** Beyond this, two different ids can be parsed as the same float. */
function isExact(number: number): boolean {
  return Math.abs(number) <= Number.MAX_SAFE_INTEGER;
}

function isName(data: unknown): boolean {
  return typeof data === 'string' || (typeof data === 'number' && isExact(data));
}
