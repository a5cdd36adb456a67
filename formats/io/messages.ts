import { InputError } from '../../model/errors.js';

/** A message shortens a user's text to this many characters. */
const MAX_QUOTED_LENGTH = 60;
/** A message lists at most this many names, and counts the rest. */
const MAX_QUOTED_TEXTS = 8;

/** Names a place in the input, such as `trips.csv, line 7`, from its number. */
export type Locate = (line: number) => string;

export function linesOf(path: string): Locate {
  return (line) => `${path}, line ${line}`;
}

export function faultAt(place: string, message: string): InputError {
  return new InputError(`${place}: ${message}`);
}

/** Quotes a user's text for a message. It is shortened, and its control characters are escaped. */
export function quote(text: string | number): string {
  const whole = String(text);
  const quoted = JSON.stringify(
    whole.length > MAX_QUOTED_LENGTH ? `${whole.slice(0, MAX_QUOTED_LENGTH - 3)}...` : whole,
  );
  // JSON leaves the controls above ASCII as they are.
  return quoted.replace(/\p{Cc}/gu, (control) => `\\u00${control.charCodeAt(0).toString(16)}`);
}

export function quoteSome(texts: readonly string[]): string {
  const more = texts.length > MAX_QUOTED_TEXTS ? ` and ${texts.length - MAX_QUOTED_TEXTS} more` : '';
  return texts.slice(0, MAX_QUOTED_TEXTS).map(quote).join(', ') + more;
}

/** The value of a flag, in a form that can be pasted into a shell. */
export function shellWord(text: string): string {
  const word = text.replace(/\p{Cc}/gu, ' ');
  if (/^[\w=,.+%/:-]+$/.test(word)) return word;
  return /["$`\\!]/.test(word) ? `'${word.replaceAll("'", "'\\''")}'` : `"${word}"`;
}

export function pastLimit(place: string, limit: number, things: string): InputError {
  const max = limit.toLocaleString('en-US');
  return faultAt(place, `there are more than ${max} ${things}, which is the limit. Use a smaller instance`);
}

/** The number of the line that holds this position of the text. */
export function lineAt(text: string, position: number): number {
  let line = 1;
  for (let at = text.indexOf('\n'); at >= 0 && at < position; at = text.indexOf('\n', at + 1)) line++;
  return line;
}

/** Passes on each message only the first time. */
export function once(warn?: (message: string) => void): (message: string) => void {
  const given = new Set<string>();
  return (message) => {
    if (!given.has(message)) warn?.(message);
    given.add(message);
  };
}
