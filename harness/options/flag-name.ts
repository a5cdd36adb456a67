import { shellWord } from '../../formats/io/messages.js';

/** The flag that sets an option: `timeLimit` gives `--time-limit`. */
export function flagOf(key: string): string {
  return `--${key.replace(/[A-Z]/g, (capital) => `-${capital.toLowerCase()}`)}`;
}

/** The flags as they can be typed again. */
export function flagsText(flags: object): string {
  const words = Object.entries(flags).flatMap(([key, given = []]) =>
    [given]
      .flat()
      .map((value) => (value === true ? flagOf(key) : `${flagOf(key)} ${shellWord(String(value))}`)),
  );
  return words.join(' ');
}

/** How a message of the library names an option. */
export function optionLabel(key: string): string {
  return `option "${key}"`;
}
