import { extname } from 'node:path';
import { Readable } from 'node:stream';
import type { Command } from 'commander';
import { instanceDigest } from '../../formats/instance/digest.js';
import { instanceLp } from '../../formats/instance/lp.js';
import { instanceCsv, instanceJson } from '../../formats/instance/write.js';
import { writeText } from '../../formats/io/files.js';
import { FAMILIES } from '../../generators/index.js';
import { unusualModel } from '../../model/customers/index.js';
import { choose, InputError } from '../../model/errors.js';
import { bundleSizes, type Instance } from '../../model/instance.js';
import { MAX_MODEL_ENTRIES } from '../../model/textbook-model.js';
import { generateFrom } from '../api/generate.js';
import { loadCatalogue } from '../extend/catalogue.js';
import { PARAM } from '../options/parameters.js';
import { FAMILY_SETTINGS, PLUGIN, parseSettings, seed, text } from '../options/settings.js';
import { checkOutputs } from '../outputs.js';
import { defineCommand, type Flags } from './terminal/flags.js';
import { printResult } from './terminal/output.js';

const FAMILY_IDS = FAMILIES.map(({ id }) => id).join(', ');
const WRITERS = new Map<string, (instance: Instance) => Iterable<string>>([
  ['.csv', instanceCsv],
  ['.json', instanceJson],
  ['.lp', instanceLp],
]);

const SETTINGS = {
  family: text.describe(`the family to draw the instance from: ${FAMILY_IDS}`),
  seed: seed.describe(
    'the random seed; the same parameters and seed always give the same instance (default 1)',
  ),
  out: text.describe(
    'the file to write: .csv or .json for the instance, or .lp for its mixed-integer program (default: standard output)',
  ),
  param: PARAM,
  plugin: PLUGIN,
};

export function generateCommand(): Command {
  return defineCommand(
    'generate',
    { Options: SETTINGS, 'The instance (by default it has 16 items and 40 customers)': FAMILY_SETTINGS },
    [
      '--family highway --items 32 --customers 100 --seed 7 --out road.csv',
      '--family hypergraph --k 4 --out model.lp',
    ],
  ).action(async ({ json, ...flags }: Flags) => {
    const { family, out, plugin, param, ...options } = parseSettings(
      { ...SETTINGS, ...FAMILY_SETTINGS },
      flags,
    );
    if (!family) throw new InputError(`--family is missing. Choose from: ${FAMILY_IDS}`);
    const write = WRITERS.get(out ? extname(out).toLowerCase() : json ? '.json' : '.csv');
    if (!write)
      throw new InputError(
        `--out ${out} has no known format. End its name in one of: ${[...WRITERS.keys()].join(', ')}`,
      );
    checkOutputs({ out });
    const instance = generateFrom(
      choose('family', (await loadCatalogue({ plugin })).families, family),
      options,
      param,
    );
    if (write === instanceLp && (unusualModel(instance) || instance.hasQuantities))
      throw new InputError(
        `an .lp model is written only for single-minded customers who want single units. End --out in .csv or .json`,
      );
    if (write === instanceLp && bundleSizes(instance).entries > MAX_MODEL_ENTRIES) {
      throw new InputError(
        `an .lp model may list at most ${MAX_MODEL_ENTRIES} items over all bundles. Lower --items or --customers`,
      );
    }
    if (!out) {
      Readable.from(write(instance)).pipe(process.stdout);
      return;
    }
    writeText(out, write(instance));
    const [items, customers] = [instance.items.length, instance.rows.customers.length];
    printResult(
      json,
      { file: out, family, items, customers, digest: instanceDigest(instance) },
      () => `Wrote ${customers} customers over ${items} items to ${out}`,
    );
  });
}
