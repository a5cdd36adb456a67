import type { CustomerModel } from '../../model/problem.js';

/** How to read a file where its content does not settle the matter. Each is also a command-line flag. */
export interface ReadOptions {
  /** The path of a file that lists the stations in their order along the line. */
  stations?: string;
  /** The path of a table `from,to,length` with the links of a tree, in which each trip is a path. */
  network?: string;
  /** The decimal mark: whether `1,234` is a little over one (`comma`) or over a thousand (`point`). */
  decimal?: 'point' | 'comma';
  /** Rounds values and counts to this many decimals, halves up. */
  round?: number;
  /** Refuses a JSON number with more digits than a float keeps, which otherwise gets a warning. It has no flag. */
  exactNumbers?: boolean;
  /** Whether `Tea` and `tea` are two items (`exact`) or one (`fold-case`). By default such a pair is an error. */
  names?: 'exact' | 'fold-case';
  /** The encoding of text that is not UTF-8 and has no byte-order mark. */
  encoding?: string;
  /** What stands between the cells of a row. `tab` means a tab. */
  delimiter?: string;
  /** What stands between the items of a bundle. */
  bundleSeparator?: string;
  /** The sheet of a workbook, by name or by number from 1. */
  sheet?: string;
  /** Which column has which role, as `ROLE=HEADER,...`. */
  columns?: string;
  /** Keeps only the rows of a table that meet these conditions, each `HEADER=VALUE` or `HEADER!=VALUE`. */
  where?: string | readonly string[];
  /** Which column of a table of prices, costs or limits has which role, as `ROLE=HEADER,...`. */
  listColumns?: string;
  /** Leaves out faulty rows and counts them by cause, where otherwise they are an error. */
  skipInvalid?: boolean;
  /** Reads a row as a customer even if it seems to add up other rows. */
  keepTotals?: boolean;
  /** The file is an origin-destination matrix, whose cells hold the trips' values or their numbers of customers. */
  matrix?: 'values' | 'counts';
  /** For a matrix or a table of trips without values: the path of a file with the value of each trip. */
  tripValues?: string;
  /** For order lines without prices: the path of a table of today's prices, or those prices by item name. */
  current?: string | Readonly<Record<string, number | string>>;
  /** How the customers buy. Under `min-buying` and `envy-free`, the file gives each a value for each of some items. */
  model?: CustomerModel;
  /** Is told how the file was read. */
  onRead?: (reading: Reading) => void;
  /** Receives a warning for everything that the reader assumed or ignored. */
  warn?: (message: string) => void;
}

/** How an instance file was read. */
export interface Reading {
  /** One line: which column was taken for what, which were ignored, and how many customers and items that made. */
  readonly summary: string;
  /** The currency that the values were written with, such as `$` or `EUR`, and on which side of the number. */
  readonly currency?: { readonly symbol: string; readonly before: boolean };
  /** The most decimals that any value was written with. */
  readonly decimals?: number;
  /** The user's own columns, if the file is a table. */
  readonly source?: SourceRows;
}

/** The cells behind the rows of an instance. They are not kept, but read again from the table. */
export interface SourceRows {
  /** Visits the titles of the columns, and then the cells of each row of the instance in order. */
  scan(visit: (cells: readonly (string | number)[]) => void): void;
  /** The titles `bundle`, `value` and `count`, as far as the table has them and in those roles. */
  readonly standard: readonly string[];
}
