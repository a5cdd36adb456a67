// Makes a panel's spec ready for Vega, in the same way for a page and for an export.
import type { TopLevelSpec } from 'vega-lite';

/** A legend with a name of more letters than this has one column, so that the settings in it are not cut off. */
const MAX_SHORT_NAME = 24;

/** The height of a line of a label, in pixels. */
export const LINE_HEIGHT = 13;

type Datum = Readonly<Record<string, unknown>> & { readonly series?: string; readonly label?: string };
type Tip = { readonly field: string; readonly title?: string; readonly format?: string };

export function valuesOf(spec: TopLevelSpec): readonly Datum[] {
  return (spec.data as { values?: Datum[] } | undefined)?.values ?? [];
}

/** Changes every text in plain data. A name that stands in several places, such as a row and a scale, stays the same in all. */
export function withTexts<Data>(data: Data, change: (text: string) => string): Data {
  return JSON.parse(JSON.stringify(data, (_, value) => (typeof value === 'string' ? change(value) : value)));
}

/** @param isCramped whether two names would not fit side by side in the legend */
export function themed(
  spec: TopLevelSpec,
  isCramped = valuesOf(spec).some(({ series = '' }) => series.length > MAX_SHORT_NAME),
): TopLevelSpec {
  return {
    $schema: 'https://vega.github.io/schema/vega-lite/v6.json',
    ...withTexts(withWholeTips(spec), ordinary),
    config: {
      view: { stroke: null },
      lineBreak: '\n',
      axis: {
        labelFontSize: 11,
        titleFontSize: 12,
        titleFontWeight: 'normal',
        gridColor: '#ececec',
        labelLimit: 320,
      },
      // A name of several lines is centred on its row.
      axisYDiscrete: {
        labelOffset: { expr: `${-LINE_HEIGHT / 2} * (length(split(datum.label, '\\n')) - 1)` },
      },
      legend: {
        orient: 'bottom',
        // Two legends stand one above the other. Vega-Lite hands this on to Vega, although its types lack it.
        ...({ layout: { bottom: { direction: 'vertical', margin: 2 } } } as object),
        columns: isCramped ? 1 : 2,
        labelFontSize: 11,
        labelLimit: 400,
        symbolSize: 60,
        rowPadding: 0,
        offset: 10,
        title: null,
        symbolOpacity: 1,
        symbolLimit: 60,
      },
      title: { anchor: 'start', fontSize: 13 },
    },
  } as TopLevelSpec;
}

/**
 * Vega looks names up in plain objects, where it finds `constructor` and the like, and its expressions refuse `then`.
 * Such a name gets a space at its end, which is not drawn.
 */
function ordinary(text: string): string {
  return text.trimEnd() in Object.prototype || text.trimEnd() === 'then' ? `${text} ` : text;
}

/** Where only some points have a field, Vega would tell of the others as NaN, in tooltips and to screen readers. */
function withWholeTips(spec: TopLevelSpec): TopLevelSpec {
  const { encoding, transform = [] } = spec as { encoding?: { tooltip?: Tip[] }; transform?: object[] };
  const values = valuesOf(spec);
  const partial = (encoding?.tooltip ?? []).filter(
    ({ field }) =>
      values.some((datum) => field in datum) && values.some((datum) => (datum[field] ?? null) === null),
  );
  if (partial.length === 0) return spec;
  const texts = partial.map(({ field, format }) => {
    const value = `datum['${field}']`;
    return {
      calculate: `isValid(${value}) ? ${format ? `format(${value}, '${format}')` : value} : 'none'`,
      as: `${field} as text`,
    };
  });
  const tooltip = encoding?.tooltip?.map((tip) =>
    partial.includes(tip) ? { field: `${tip.field} as text`, title: tip.title ?? tip.field } : tip,
  );
  return { ...spec, transform: [...transform, ...texts], encoding: { ...encoding, tooltip } } as TopLevelSpec;
}
