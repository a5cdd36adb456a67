import type { TopLevelSpec } from 'vega-lite';

/** One chart. Its data are in `spec.data.values`, which the page filters by the fields `solver` and `family`. */
export interface Panel {
  /** What sets it apart from the other panels of its figure. */
  readonly name: string;
  /** What a reader must know of this panel alone. */
  readonly note?: string;
  readonly family?: string;
  readonly spec: TopLevelSpec;
}

/** Charts that are read the same way, with one caption. */
export interface Figure {
  readonly id: string;
  readonly title: string;
  readonly caption: string;
  readonly panels: readonly Panel[];
  /** Whether a page shows it before the tables. */
  readonly leads?: boolean;
  /** Whether it also comes before the findings. Only the first figure can. */
  readonly opens?: boolean;
  readonly selects?: readonly Select[];
}

/** A choice that a page offers. It sets a Vega-Lite parameter of every panel to the index of an option. */
export interface Select {
  readonly param: string;
  readonly label: string;
  readonly options: readonly string[];
  /** The specs already hold this index, so exports show this option. */
  readonly selected: number;
}

/** The usual height of a chart, in pixels. */
export const HEIGHT = 260;

/** Builds the lines of a tooltip. Each argument is a field, with an optional number format, as in `ratio:.3f`. */
export function tooltipOf(
  ...fields: readonly string[]
): { field: string; format?: string; type: 'quantitative' | 'nominal' }[] {
  return fields.map((entry) => {
    const [field, format] = entry.split(':');
    return format ? { field, format, type: 'quantitative' } : { field, type: 'nominal' };
  });
}
