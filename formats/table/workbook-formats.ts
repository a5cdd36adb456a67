// The number formats under which a cell shows something other than its number or its day: times, and leading zeros.
// The library would drop both, and so make one name of several.

/** Gives the text that a number is shown as. */
export type Display = (number: number) => string | undefined;

/** The built-in formats with a time, by their ids. */
const BUILT_IN: Readonly<Record<string, string>> = {
  18: 'h:mm',
  19: 'h:mm:ss',
  20: 'h:mm',
  21: 'h:mm:ss',
  22: 'm/d/yy h:mm',
  45: '[mm]:ss',
  46: '[h]:mm:ss',
  47: '[mm]:ss',
};
const SECONDS_A_DAY = 86_400;
/** The day that a workbook numbers 0, in each of its two date systems. */
const EPOCHS = { 1900: Date.UTC(1899, 11, 30), 1904: Date.UTC(1904, 0, 1) };
/** The number of the year 9999's last day. */
const LAST_DAY = 2_958_465;

export function attribute(tag: string, name: string): string | undefined {
  for (const [, key, , value] of tag.matchAll(/\s(?:\w+:)?(\w+)\s*=\s*(["'])(.*?)\2/g)) {
    if (key === name) return value;
  }
  return undefined;
}

function epochOf(workbook: string): number {
  return EPOCHS[/\sdate1904=["'](1|true)/.test(workbook) ? 1904 : 1900];
}

/** The number of a date that is stored as ISO text. */
export function dayNumber(text: string, workbook: string): number {
  const day = text.includes('-')
    ? text
    : `${new Date(epochOf(workbook)).toJSON().slice(0, 10)}T${text.replace('T', '')}`;
  return (Date.parse(day.replace(/(?<=:\d\d(\.\d+)?)$/, 'Z')) - epochOf(workbook)) / (1000 * SECONDS_A_DAY);
}

/** By the index of a cell's style. Both arguments are XML. */
export function displaysOf(styles: string, workbook: string): (Display | undefined)[] {
  const tags = (xml: string, name: string): string[] =>
    xml.match(new RegExp(`<(?:\\w+:)?${name}(?=[\\s/>])(?:[^<>"]|"[^"]*")*>`, 'g')) ?? [];
  const section = (name: string): string =>
    new RegExp(`${name}[\\s>].*?${name}>`, 's').exec(styles)?.[0] ?? '';
  const codes = new Map(Object.entries(BUILT_IN));
  for (const tag of tags(section('numFmts'), 'numFmt'))
    codes.set(attribute(tag, 'numFmtId') ?? '', attribute(tag, 'formatCode') ?? '');
  return tags(section('cellXfs'), 'xf').map((tag) =>
    displayOf(codes.get(attribute(tag, 'numFmtId') ?? '') ?? '', epochOf(workbook)),
  );
}

/** A time is written in the ISO way, whatever the order and the signs of its format. A date at midnight is only the date. */
function displayOf(code: string, epoch: number): Display | undefined {
  const pattern = code.replace(/\\|&quot;/g, '');
  if (/^0[0 -]*0$/.test(pattern))
    return (number) => {
      const digits = String(number).padStart(pattern.replace(/[^0]/g, '').length, '0').split('');
      const shown = [...pattern].reduceRight((text, sign) => (sign === '0' ? digits.pop() : sign) + text, '');
      return Number.isSafeInteger(number) && number >= 0 ? digits.join('') + shown : undefined;
    };
  const [tokens] = code
    .replace(/&quot;.*?&quot;|"[^"]*"|[\\_*].|\[(?![hms]+\])[^\]]*\]|general/gi, '')
    .split(';');
  if (!/[hs][\]:]|:[ms]|^h|h\s*am/i.test(tokens.trim())) return undefined;
  return (days) => {
    if (!(days >= 0 && days <= LAST_DAY)) return undefined;
    const seconds = Math.round(days * SECONDS_A_DAY);
    const [date, clock] = new Date(epoch + 1000 * seconds).toJSON().split('T');
    const hours = tokens.includes('[')
      ? String(Math.floor(seconds / 3600)).padStart(2, '0')
      : clock.slice(0, 2);
    const hasDate = /[dy]/i.test(tokens);
    if (hasDate && seconds % SECONDS_A_DAY === 0) return date;
    return `${hasDate ? `${date} ` : ''}${hours}${clock.slice(2, /s/i.test(tokens) ? 8 : 5)}`;
  };
}
