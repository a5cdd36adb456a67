// A column that has no role may still change what the rows mean. Each kind of such column has a watch, which sees every
// sound row once and keeps little.
import { InputError } from '../../../model/errors.js';
import type { ReadOptions } from '../../io/options.js';
import type { InputCell } from '../../table/cells.js';
import type { InputTable } from '../../table/header.js';
import type { Roles } from '../common/roles.js';

export interface LeftOut {
  readonly table: InputTable;
  readonly roles: Roles;
  /** The positions of the columns to watch. */
  readonly columns: readonly number[];
  /** The columns that say what a row is about: its items, or the ends of its trip. */
  readonly wants: readonly number[];
  /** The column of amounts, or -1 if an amount is not that of its own row. */
  readonly amount: number;
  /** The column that names the orders, and that of the units which an amount is the total of. Either may be -1. */
  readonly order: number;
  readonly units: number;
  /** Whether the rows that `order` groups are a customer's alternatives, and not the lines of an order. */
  readonly hasAlternatives?: boolean;
}

export interface Watch {
  /** `order` numbers the orders from 0 as they turn up. */
  see(cells: readonly InputCell[], line: number, order: number): void;
  /** Warns or stops. */
  check(): void;
}

/** How every such message ends. */
export const KEEP_ALL =
  'To read all rows as they are, name the column as ignore=HEADER in the flag --columns';

/** The error for such a column. If further flags settle it, `remedy` holds them. */
export class LeftOutColumn extends InputError {
  readonly finding: string;
  readonly remedy?: ReadOptions;

  constructor(place: string, finding: string, advice: string, remedy?: ReadOptions) {
    super(`${place}: ${finding}. ${advice}. ${KEEP_ALL}`);
    this.finding = finding;
    this.remedy = remedy;
  }
}

/** A date at the start of a cell. */
export const DAY = /^(\d{4}([-/.])\d\d?\2\d\d?|\d\d?([-/.])\d\d?\3\d{4}|\d\d?\/\d\d?\/\d\d)(?!\d)/;
