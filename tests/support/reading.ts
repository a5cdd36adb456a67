import { writeFileSync } from 'node:fs';
import { expect } from 'vitest';
import { instanceData } from '../../formats/instance/json/json-data.js';
import { readInstance } from '../../formats/instance/read.js';
import { readPrices } from '../../formats/prices/prices.js';
import { InputError } from '../../model/errors.js';
import { pricesOf } from '../../model/pricing.js';
import { formatRational } from '../../model/rational.js';
import { scratch } from './cli.js';

/** The readers, on content instead of paths. They give plain data, and collect warnings if asked to. */
export function readers() {
  const path = scratch();
  const save = (name, content) => {
    writeFileSync(path(name), content);
    return path(name);
  };
  const instance = (content, { stations, network, ...options } = {}) =>
    readInstance(save('input', content), {
      ...options,
      stations: stations === undefined ? undefined : save('stations', stations),
      network: network === undefined ? undefined : save('links', network),
    });
  return {
    save,
    instance,
    read: async (content, options) => instanceData(await instance(content, options)),
    prices: async (content, market, options) =>
      pricesOf(await readPrices(save('prices', content), market, options)).map(formatRational),
    warnings: async (content, options) => {
      const warnings = [];
      await instance(content, { ...options, warn: (message) => warnings.push(message) });
      return warnings;
    },
  };
}

/** The message of the `InputError` that a reading must end in. */
export async function refusal(reading) {
  const outcome = await reading.catch((error) => error);
  expect(outcome).toBeInstanceOf(InputError);
  return outcome.message;
}

export const AWKWARD_NAMES = [
  ...['=SUM(A1)', "'=SUM(A1)", '="007"', '+1', '-1.50', '@home', '</script>', '__proto__', 'constructor'],
  ...[
    '007',
    '7',
    '1e3',
    '1/3',
    'a,b',
    'a;b',
    'a+b',
    'A+',
    '[a]',
    '12" pizza',
    '"quoted"',
    "'tis",
    'two\nlines',
  ],
  ...['bundle', 'item', 'Total', 'sep=;', 'Tea', 'tea', 'café', '茶', '🍵'],
];
