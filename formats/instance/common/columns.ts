// The columns of an instance table, with the synonyms that a header may use for them.

import { type ColumnSpec, rank, titleWords } from '../../table/header.js';

const PEOPLE =
  'customer|buyer|client|shopper|user|respondent|rider|passenger|traveller|traveler|visitor|vehicle|car|trip|journey|order|basket|transaction|household|person';

export const VALUE: ColumnSpec = {
  name: 'value',
  synonyms: [
    'values',
    'budget',
    'budgets',
    'valuation',
    'valuations',
    'wtp',
    'willingnesstopay',
    'maxprice',
    'reservationprice',
  ],
  loose: ['bid', 'fare', 'price', 'toll'],
  pattern: /\b(wtp|willing\w*|budget|valuation|reservation price|max(imum)? (price|fare|toll|bid))\b/,
};

export const COUNT: ColumnSpec = {
  name: 'count',
  synonyms: ['counts', 'weight', 'weights', 'riders', 'ridership', 'passengers', 'multiplicity', 'frequency'],
  loose: ['customers', 'people', 'trips', 'vehicles', 'demand', 'volume', 'quantity', 'qty', 'freq', 'n'],
  // `Vehicle count`, `number of riders` and `daily trips` count people, but `customer number` names one.
  pattern: new RegExp(
    `^(\\w+ )?(${PEOPLE}|people)s? (count|cnt|volume)$|^((count|number|num|no|nb|n|total|daily|weekly|monthly|annual|weekday|average|avg|of) )*((${PEOPLE})s|people|ridership|pax)( per \\w+)?$`,
  ),
  // A weight or volume with a physical unit describes the goods.
  unless:
    /[([]\s*(in )?(k?g|mg|kilo\w*|grams?|lbs?|pounds?|oz|ounces?|t|tons?|tonnes?|[mcd]?l|lit(re|er)s?|c?m[3³]|gal|hz|min)\.?\s*[)\]]/i,
};

export const BUNDLE: ColumnSpec = {
  name: 'bundle',
  synonyms: ['bundles', 'items', 'itemset', 'basket', 'products', 'goods', 'skus'],
  loose: ['item', 'product', 'sku', 'segments'],
  pattern: /^(item|product|sku|good|article) (\d+|[a-z])$/,
};
/** The customer of a row that is one of their alternatives. */
export const CHOOSER: ColumnSpec = {
  name: 'customer',
  synonyms: ['customerid', 'buyer', 'bidder', 'client', 'consumer', 'user'],
  loose: ['respondent', 'respondentid', 'bidderid'],
};
const FIRST: ColumnSpec = {
  name: 'first',
  synonyms: ['firstsegment', 'firstitem', 'fromsegment', 'startsegment'],
};
const LAST: ColumnSpec = { name: 'last', synonyms: ['lastsegment', 'lastitem', 'tosegment', 'endsegment'] };
const ENTRY: ColumnSpec = {
  name: 'entry',
  synonyms: ['origin', 'entrystation', 'originstation', 'fromstation', 'startstation'],
  loose: ['from'],
};
const EXIT: ColumnSpec = {
  name: 'exit',
  synonyms: ['destination', 'dest', 'exitstation', 'destinationstation', 'tostation', 'endstation'],
  loose: ['to'],
};

/** The columns that say what a customer wants, in each layout of table. */
export const BUNDLE_COLUMNS = { bundle: [BUNDLE], segments: [FIRST, LAST], stations: [ENTRY, EXIT] };
export type TableLayout = keyof typeof BUNDLE_COLUMNS;

/** Titles that name an order. Unlike a customer, an order has just one bundle. */
export const ORDER_ID = idPattern(
  'order|invoice|transaction|trans|txn|tx|receipt|basket|cart|ticket|bill|check|booking|sale|purchase',
);
const CUSTOMER_ID = idPattern(
  'customer|cust|client|user|member|respondent|participant|buyer|bidder|shopper|guest|person|household|account|session|visit|id|tid|uid|ref|name|email',
);

function idPattern(nouns: string): RegExp {
  return new RegExp(`^(\\w+ )?(${nouns}) ?(id|no|nr|num|number|code|ref|key)$|^(${nouns})( name)?$`);
}

export function isIdTitle(title: string): boolean {
  return ORDER_ID.test(titleWords(title)) || CUSTOMER_ID.test(titleWords(title));
}

/** Titles of the number of units on an order line. */
export const QUANTITY = /\b(quantity|qty|units)\b/;
/** The same, for a column that is taken without asking. */
export const UNITS: ColumnSpec = {
  name: 'quantity',
  synonyms: ['qty', 'units', 'unitssold'],
  pattern:
    /^((line ?item|item|product|order|transaction|sales?) (quantity|qty)|(quantity|qty) (ordered|sold))$/,
};
/** Titles of what one line of an order costs. */
export const LINE_PRICE = /\b(price|amount|total|sales|revenue|cost)\b/;

/** Whether the title says that its amounts are what customers would pay, and not what they did pay. */
export function isWillingnessTitle(title: string): boolean {
  return (
    Boolean(VALUE.pattern?.test(titleWords(title))) ||
    rank(title, { ...VALUE, name: '', loose: [] }) < Infinity
  );
}

/** The ways in which a cell says yes or no. */
export const YES = /^(true|t|yes|y|x|✓|wahr|ja|vrai|oui|1([.,]0+)?)$/i;
export const NO = /^(false|f|no|n|falsch|nein|faux|non|0([.,]0+)?|-|na|nan|)$/i;
