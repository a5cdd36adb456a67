// Signs that a list of stations is not one line in its order.
import { faultAt, quote, quoteSome } from '../../io/messages.js';
import type { ReadOptions } from '../../io/options.js';
import { type InputTable, titleWords } from '../../table/header.js';

const LINE = /^(line|route|branch|corridor|road|highway)s?( (id|name|short name|code|colou?r|no|number))?$/;
/** The columns by which a GTFS stops.txt is known, beside `stop_id`. */
const OF_GTFS = ['stop_lat', 'location_type', 'parent_station'];
/** Fewer stations can stand in alphabetical order by chance. */
const MIN_ALPHABETICAL = 6;
const NETWORK = 'Give --network a table "from,to" of the links between neighbouring stations';

/** Stops if the table lists several lines, or is the list of all stops in a timetable feed. */
export function checkSingleLine(table: InputTable, hasSequence: boolean): void {
  const { header } = table;
  const place = table.locate(table.headerLine);
  if (!hasSequence && header.includes('stop_id') && OF_GTFS.some((title) => header.includes(title)))
    throw faultAt(
      place,
      `this is a GTFS stops.txt, which lists the stops and platforms of all lines in no order. ${NETWORK}, or keep the stations of one line and number them in a column "sequence"`,
    );
  for (const [c, title] of header.entries()) {
    if (!LINE.test(titleWords(title))) continue;
    const column: string[] = [];
    table.scan((cells) => void column.push(String(cells[c] ?? '')));
    if (column.every((cell, row) => Number(cell) === row + 1)) continue;
    const entries = new Set(column);
    entries.delete('');
    // An interchange names all lines that stop there.
    const lists = Array.from(entries, (entry) => entry.toLowerCase().split(/\s*[,;|/+&]\s*/));
    if (lists.length === 0 || lists[0].some((line) => lists.every((list) => list.includes(line)))) continue;
    throw faultAt(
      place,
      `the column ${quote(title)} names several lines (${quoteSome([...entries])}), which would be joined into one road. ${NETWORK}, or keep the stations of one line`,
    );
  }
}

export function warnOfAlphabet(stations: readonly string[], path: string, { warn }: ReadOptions): void {
  const isSorted = stations.every((name, k) => k === 0 || stations[k - 1].localeCompare(name, 'en') < 0);
  if (stations.length >= MIN_ALPHABETICAL && isSorted && stations.every((name) => /^\D{3,}$/.test(name)))
    warn?.(
      `${path}: the stations stand in alphabetical order, which is taken as their order along the line. Check that it is`,
    );
}
