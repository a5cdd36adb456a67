/** The flag that sets an option: `timeLimit` gives `--time-limit`. */
export function flagOf(key: string): string {
  return `--${key.replace(/[A-Z]/g, (capital) => `-${capital.toLowerCase()}`)}`;
}

/** How a message of the library names an option. */
export function optionLabel(key: string): string {
  return `option "${key}"`;
}
