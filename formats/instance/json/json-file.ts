// Tells the kinds of JSON file apart: the instance format, the `clients` format, and records.
import { InputError } from '../../../model/errors.js';
import type { Instance } from '../../../model/instance.js';
import { MAX_SIZES } from '../../../model/max-sizes.js';
import { numberedItems } from '../../../model/names.js';
import { firstRoundedNumber, parseJson, parseJsonLines } from '../../io/json-syntax.js';
import { faultAt, linesOf, pastLimit, quote } from '../../io/messages.js';
import type { ReadOptions } from '../../io/options.js';
import type { TabularFile } from '../../table/cells.js';
import { isRecord, type JsonRecord, recordScanner } from '../../table/records.js';
import { plainReading, summaryOf } from '../common/summary.js';
import { instanceFromData } from './json.js';

const CLIENTS_KEYS = ['n', 'm', 'clients'];
const CLIENT_KEYS = ['b', 'S'];

/** Whether the text begins as only JSON does. A title above a header may begin with a bracket too. */
export function isObviousJson(text: string): boolean {
  return /^\s*(\[\s*)?\{\s*"/.test(text);
}

/** Returns the instance, or for records a table that is still to be read. */
export function readJsonFile(text: string, path: string, options: ReadOptions): Instance | TabularFile {
  const asTable = (
    records: readonly unknown[],
    locate = (r: number) => `${path}, record ${r + 1}`,
  ): TabularFile => {
    return { path, text: '', rows: recordScanner(path, records, locate, options) };
  };
  const jsonLines = parseJsonLines(text, path);
  const data = jsonLines ? undefined : parseJson(text, path);
  if (options.round === undefined) checkDigits(text, path, options);
  if (jsonLines) return asTable(jsonLines.values, (r) => linesOf(path)(jsonLines.lines[r]));
  if (Array.isArray(data)) return asTable(data);
  if (isRecord(data) && isClients(data)) return readClients(data, path, options);
  const records = isRecord(data) ? recordsIn(data, path, options) : undefined;
  return records ? asTable(records) : instanceFromData(data, path, options);
}

/** Programs often print 9.99 as 9.9900000000000002, so such a number is read. A proof must not rest on that guess. */
function checkDigits(text: string, path: string, { exactNumbers, warn }: ReadOptions): void {
  const rounded = firstRoundedNumber(text);
  if (!rounded) return;
  const problem = `${linesOf(path)(rounded.line)}: the number ${quote(rounded.written)} has more digits than can be kept`;
  if (exactNumbers) throw new InputError(`${problem}. Shorten it, or give --round with the decimals to keep`);
  warn?.(`${problem}, and is read as ${Number(rounded.written)}. Any others like it are rounded too`);
}

/** The records of an object that is not in the instance format, such as `{ "orders": [...] }`. */
function recordsIn(data: JsonRecord, path: string, options: ReadOptions): unknown[] | undefined {
  const keys = Object.keys(data);
  if ('formatVersion' in data || ('customers' in data && options.columns === undefined)) return undefined;
  const lists = keys.filter((key) => Array.isArray(data[key]));
  const list = data[lists[0]];
  // JSON Lines with a single line.
  if (!Array.isArray(list) || !isRecord(list[0])) return 'value' in data ? [data] : undefined;
  if (lists.length > 1) return undefined;
  if (keys.length > 1)
    options.warn?.(`${path}: only the list ${quote(lists[0])} is read, and no key beside it`);
  return list;
}

function isClients({ clients }: JsonRecord): boolean {
  return Array.isArray(clients) && isRecord(clients[0]) && 'S' in clients[0];
}

/** There are `n` items, numbered from 0, and `m` clients, each with a budget `b` and a set `S` of items. */
function readClients(data: JsonRecord, path: string, options: ReadOptions): Instance {
  checkKeys(data, CLIENTS_KEYS, path);
  const clients = data.clients as unknown[];
  const { n, m = clients.length } = data;
  if (typeof n !== 'number' || !Number.isInteger(n) || n < 1) {
    throw faultAt(path, '"n" must be the number of items');
  }
  if (n > MAX_SIZES.items) throw pastLimit(path, MAX_SIZES.items, 'items');
  if (m !== clients.length) {
    throw faultAt(
      path,
      `"m" must be the number of clients, and ${clients.length} are listed. Check that the file is whole`,
    );
  }
  const customers = clients.map((client, k) => {
    const place = `${path}, customer ${k + 1}`;
    const fields = isRecord(client) ? client : {};
    checkKeys(fields, CLIENT_KEYS, place);
    const { S: bundle, b: value } = fields;
    if (Array.isArray(bundle) && bundle.every((item) => Number.isInteger(item) && item >= 0 && item < n)) {
      return { bundle, value };
    }
    throw faultAt(place, `"S" must be a list of items, which are numbered from 0 to ${n - 1}`);
  });
  const instance = instanceFromData({ items: numberedItems(n, 0), customers }, path, options);
  const summary = summaryOf(path, instance, [
    '"S" is the bundle, with items numbered from 0, and "b" the value',
  ]);
  options.onRead?.({ ...plainReading(path, instance), summary });
  return instance;
}

function checkKeys(data: JsonRecord, keys: readonly string[], place: string): void {
  const unknown = Object.keys(data).find((key) => !keys.includes(key));
  if (unknown !== undefined)
    throw faultAt(place, `unknown key ${quote(unknown)}. Choose from: ${keys.join(', ')}`);
}
