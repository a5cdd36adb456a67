// Files that a release could read must open in every later one. Add fixtures; never change one.
import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { expect, it } from 'vitest';
import { instanceDigest } from '../../formats/instance/digest.js';
import { instanceData } from '../../formats/instance/json/json-data.js';
import { readInstance } from '../../formats/instance/read.js';
import { readPrices } from '../../formats/prices/prices.js';
import { pricesOf } from '../../model/pricing.js';
import { formatRational } from '../../model/rational.js';
import { ROOT } from '../support/cli.js';

const stored = (name) => join(ROOT, 'tests/fixtures/released/files', name);
const RELEASED = ['expected.json', 'expected-networks.json'].flatMap((name) =>
  JSON.parse(readFileSync(stored(name), 'utf8')),
);

it.each(RELEASED)(
  '$file reads as it did',
  async ({ file, stations, network, items, links, customers, digest, prices = {} }) => {
    const instance = await readInstance(stored(file), {
      stations: stations && stored(stations),
      network: network && stored(network),
    });
    expect(instanceData(instance)).toMatchObject({ items, customers, ...(links && { links }) });
    expect(instanceDigest(instance)).toBe(digest);
    for (const [table, exact] of Object.entries(prices))
      expect(pricesOf(await readPrices(stored(table), instance)).map(formatRational)).toEqual(exact);
  },
);
