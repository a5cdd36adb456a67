/** The largest inputs accepted. Past them a command refuses at once instead of running out of memory. */
export const MAX_SIZES = {
  items: 1_000_000,
  /** Rows of a file, or customers of a generated instance. */
  customers: 10_000_000,
  /** Items listed over all bundles. An interval is stored as its two ends and does not count. */
  entries: 100_000_000,
  /** Customers of a stream, with counts expanded. */
  arrivals: 100_000_000,
  fileBytes: 500_000_000,
  /** Digits of a value or count, once its column is written to a common number of decimals. */
  digits: 15,
} as const;

/** What a certificate may ask of its checker. The solver keeps within these, and the checker rejects what does not. */
export const MAX_CERTIFICATE_SIZES = {
  /** Items listed over all bundles of the instance. An interval counts with its length. */
  entries: 1_000_000,
  lineLength: 16_000_000,
  /** Digits of any whole number, and of the common denominator of the prices or of the components' bounds. */
  digits: 1000,
  /** Digits of a price, value or count in the units of its component. */
  amountDigits: 40,
  /** Branching decisions between the root and a node. */
  depth: 10_000,
  /** Numbers that are stored for all open nodes together. */
  storedNumbers: 10_000_000,
  /** A deferred node counts as this many stored numbers, and one more for each of its decisions. */
  numbersPerDeferredNode: 20,
  /** Items of a highway on which shortest paths are computed. */
  pathItems: 300,
} as const;
