/** The largest inputs accepted. Past them a command refuses at once instead of running out of memory. */
export const LIMITS = {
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
