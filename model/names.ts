/**
 * The order of item names: runs of digits compare as numbers (`2` before `10`), the rest by code unit.
 * No locale is involved, so the order is the same on every machine.
 */
export function naturalOrder(names: readonly string[]): number[] {
  const keys = names.map((name) =>
    name.replace(/\d+/g, (digits) => {
      const number = digits.replace(/^0+/, '');
      return `0${String.fromCharCode(number.length)}${number}`;
    }),
  );
  const byText = (a: string, b: string): number => (a < b ? -1 : Number(a > b));
  return names.map((_, i) => i).sort((a, b) => byText(keys[a], keys[b]) || byText(names[a], names[b]));
}

/** The names `first`, `first + 1`, ... of `size` numbered items. */
export function numberedItems(size: number, first = 1): string[] {
  const names: string[] = [];
  for (let i = 0; i < size; i++) names.push(String(first + i));
  return names;
}
