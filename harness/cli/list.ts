import type { Command } from 'commander';
import { DISTRIBUTION_IDS, ORDER_IDS } from '../../generators/family.js';
import { groupsOf } from '../../model/statistics.js';
import { textTable, wrapText } from '../../reports/tables/text-table.js';
import { type Catalogue, loadCatalogue } from '../extend/catalogue.js';
import { familyOwner } from '../options/family-parameters.js';
import { type ParameterOwner, spellValue } from '../options/parameters.js';
import { FAMILY_SETTINGS, PLUGIN, parseSettings } from '../options/settings.js';
import { defineCommand, type Flags } from './terminal/flags.js';
import { printResult } from './terminal/output.js';

interface Entry {
  readonly id: string;
  readonly summary: string;
}

interface ListedParameter extends Entry {
  readonly range: string;
  /** Null for a limit that is off by default. */
  readonly default: number | string | null;
  readonly choices?: readonly string[];
}

export function listCommand(): Command {
  return defineCommand('list', { Options: { plugin: PLUGIN } }, ['', '--json']).action(
    async ({ json, ...flags }: Flags) => {
      const listing = listingOf(await loadCatalogue(parseSettings({ plugin: PLUGIN }, flags)));
      printResult(json, listing, () => listingText(listing));
    },
  );
}

interface Listing {
  readonly solvers: readonly Entry[];
  /** Those of the solvers. */
  readonly parameters: readonly ListedParameter[];
  readonly mechanisms: readonly (Entry & { readonly longestRoad: number | null })[];
  readonly mechanismParameters: readonly ListedParameter[];
  readonly families: readonly (Entry & { readonly parameters: readonly string[] })[];
  readonly familyParameters: readonly ListedParameter[];
  readonly distributions: readonly string[];
  readonly orders: readonly string[];
}

function listingOf({ solvers, mechanisms, families }: Catalogue): Listing {
  return {
    solvers: solvers.map(({ id, summary, randomized = false, parameters = {}, supports }) => ({
      id,
      summary,
      randomized,
      parameters: Object.keys(parameters),
      supports,
    })),
    parameters: solvers.flatMap(parametersOf),
    mechanisms: mechanisms.map(({ id, summary, sees, offline, longestRoad = null, parameters = {} }) => ({
      id,
      summary,
      sees,
      offline: offline.id,
      longestRoad,
      parameters: Object.keys(parameters),
    })),
    mechanismParameters: mechanisms.flatMap(parametersOf),
    families: families.map((family) => ({
      id: family.id,
      summary: family.summary,
      parameters: Object.keys(familyOwner(family).parameters),
    })),
    familyParameters: families.map(familyOwner).flatMap(parametersOf),
    distributions: DISTRIBUTION_IDS,
    orders: ORDER_IDS,
  };
}

function parametersOf({ id, parameters = {} }: ParameterOwner): ListedParameter[] {
  return Object.entries(parameters).map(([name, parameter]) => ({
    id: `${id}.${name}`,
    summary: parameter.summary,
    range: parameter.range,
    default: Number.isFinite(parameter.default) ? spellValue(parameter, parameter.default) : null,
    choices: parameter.choices,
  }));
}

function listingText(listing: Listing): string {
  const mechanisms = listing.mechanisms.map(({ id, summary, longestRoad }) => ({
    id,
    summary: longestRoad ? `${summary}; up to ${longestRoad} segments` : summary,
  }));
  return [
    table('solver', listing.solvers),
    table('mechanism', mechanisms),
    table('family', listing.families),
    table('parameter (--param)', [
      ...[...listing.parameters, ...listing.mechanismParameters].map(explained),
      ...familyEntries(listing.familyParameters),
    ]),
    wrapText(
      `Value distributions (--values): ${DISTRIBUTION_IDS.join(', ')}\nOrders of arrival (--order): ${ORDER_IDS.join(', ')}`,
      2,
    ),
  ].join('\n\n');
}

/** A standard parameter that several families have is shown once. */
function familyEntries(parameters: readonly ListedParameter[]): Entry[] {
  const nameOf = ({ id }: Entry): string => id.split('.')[1];
  const keyOf = (entry: Entry): string[] => [nameOf(entry) in FAMILY_SETTINGS ? nameOf(entry) : entry.id];
  return groupsOf(parameters, keyOf).map(([first, ...others]) =>
    others.length === 0 ? explained(first) : { id: `FAMILY.${nameOf(first)}`, summary: first.summary },
  );
}

function explained({ id, summary, choices, default: usual }: ListedParameter): Entry {
  const details = [choices?.join(', '), usual !== null && `default ${usual}`].filter(Boolean).join('; ');
  return { id, summary: details ? `${summary} (${details})` : summary };
}

function table(heading: string, entries: readonly Entry[]): string {
  return textTable(
    [heading, ''],
    entries.map(({ id, summary }) => [id, summary]),
    ['left', 'left'],
  ).trimEnd();
}
