import { alternativesOf } from '../../model/alternatives.js';
import { hasSeveralBundles, isUnitDemand, withModel } from '../../model/customers/index.js';
import { InputError } from '../../model/errors.js';
import type { Instance } from '../../model/instance.js';
import type { CustomerModel } from '../../model/problem.js';
import { parseJson } from '../io/json-syntax.js';
import { faultAt } from '../io/messages.js';
import type { Reading, ReadOptions } from '../io/options.js';
import { openTabularFile } from '../table/cells.js';
import type { InputTable } from '../table/header.js';
import { likelyTable, missingHeader } from '../table/unknown-header.js';
import { adviceOn, hasOrderLines } from './bundles/advice.js';
import { findInstanceTable, findOneHotTable, unknownHeader } from './bundles/column-plan.js';
import { OrderLines } from './bundles/order-signs.js';
import { noTripsToValue } from './bundles/second-table.js';
import { readInstanceTable } from './bundles/table.js';
import { findUnitDemandTable, readUnitDemandTable, UNIT_DEMAND_LAYOUT } from './bundles/unit-demand-table.js';
import { findWideSurvey } from './bundles/wide-survey.js';
import { PAID } from './common/paid.js';
import { researchReader } from './common/research.js';
import { plainReading } from './common/summary.js';
import { isUnitDemandText, readUnitDemandText } from './common/unit-demand.js';
import { conditionsOf, noRowsToChoose } from './common/where.js';
import { instanceFromData } from './json/json.js';
import { isObviousJson, readJsonFile } from './json/json-file.js';
import { checkMatrixFlags, readMatrixInstance, refuseMatrix } from './trips/matrix.js';
import { checkNetworkFlags, noTrips } from './trips/network.js';

/** The files of the instances that were read without asking which bundles are one customer's alternatives. */
const READ_AS_BUNDLES = new WeakMap<Instance, string>();

/** As `withModel`, but it refuses a model that would have read the instance's file in another way. */
export function withModelOfFile(instance: Instance, model?: CustomerModel): Instance {
  const path = READ_AS_BUNDLES.get(instance);
  if (path !== undefined && hasSeveralBundles(model))
    throw new InputError(
      `${path} was read without the model ${model}, so it is not known which bundles are one customer's. Give the model to readInstance too`,
    );
  return withModel(instance, model);
}

/** Reads a CSV table, an .xlsx workbook, JSON, SMBPP or CATS, told apart by content. */
export async function readInstance(path: string, options: ReadOptions = {}): Promise<Instance> {
  let reading: Reading | undefined;
  const onRead = (told: Reading): void => {
    reading = told;
  };
  const read = isUnitDemand(options.model) ? readUnitDemand : readAnyFormat;
  const plain = await read(path, { ...options, onRead });
  const [instance, paid] = [withModel(plain, options.model, path), PAID.get(plain)];
  if (paid) PAID.set(instance, paid);
  if (!instance.itemValues) READ_AS_BUNDLES.set(instance, path);
  if (
    hasSeveralBundles(instance.model) &&
    alternativesOf(instance).bundles.values.length === instance.values.length
  )
    options.warn?.(
      `${path}: each customer has just one bundle, and so nothing to choose. A table names the customers with --columns customer=HEADER, and JSON lists their "alternatives"`,
    );
  // Only a matrix or a table, which has source rows, can hold trips.
  const hasNoTable = options.matrix === undefined && !reading?.source;
  if (options.network !== undefined && hasNoTable) throw noTrips(path);
  if (options.tripValues !== undefined && hasNoTable) throw noTripsToValue(path);
  if (conditionsOf(options).length > 0 && hasNoTable) throw noRowsToChoose(path);
  options.onRead?.(reading ?? plainReading(path, instance));
  return instance;
}

async function readAnyFormat(path: string, options: ReadOptions): Promise<Instance> {
  checkMatrixFlags(options);
  checkNetworkFlags(options);
  let file = await openTabularFile(path, options);
  if (options.matrix !== undefined) return readMatrixInstance(file, options);
  // A title above a header may look like the start of any format, so only obvious JSON skips the table search.
  if ('text' in file && isObviousJson(file.text)) {
    const json = readJsonFile(file.text, path, options);
    if (!('path' in json)) return json;
    file = json;
  }
  const text = 'text' in file ? file.text : '';
  if (/^pricebench-certificate \d/.test(text))
    throw faultAt(
      path,
      'it is a certificate, and not an instance. To check it, give "verify" the instance first',
    );
  const table = findInstanceTable(file, options);
  if (table) return readOrAdvise(table, options);
  if (/^\s*([{[]|\/[/*])/.test(text)) return instanceFromData(parseJson(text, path), path, options);
  if (isUnitDemandText(text))
    throw faultAt(
      path,
      'it begins with three numbers, as a unit-demand instance does. If it is one, give --model envy-free or --model min-buying',
    );
  const read = researchReader(text);
  if (read) return read(text, path, options);
  const oneHot = findOneHotTable(file, options);
  if (oneHot) return readOrAdvise(oneHot, options);
  if (options.columns !== undefined) throw unknownHeader(file, options);
  const likely = likelyTable(file, { ...options, warn: undefined });
  if (likely && hasOrderLines(likely))
    throw faultAt(
      likely.locate(likely.headerLine),
      `the table seems to have a line for each item of an order. ${await adviceOn(likely, options)}`,
    );
  refuseMatrix(file, likely, options);
  throw unknownHeader(file, options);
}

async function readOrAdvise(table: InputTable, options: ReadOptions): Promise<Instance> {
  try {
    return await readInstanceTable(table, options);
  } catch (error) {
    if (!(error instanceof OrderLines)) throw error;
    throw new InputError(`${error.message}. ${await adviceOn(table, options)}. ${error.otherwise}`);
  }
}

/** These options describe bundles or trips. */
const NOT_FOR_UNIT_DEMAND = ['stations', 'network', 'matrix', 'tripValues', 'bundleSeparator'];

async function readUnitDemand(path: string, options: ReadOptions): Promise<Instance> {
  const { model = 'envy-free' } = options;
  const [unfit] =
    Object.entries(options).find(
      ([key, given]) => given !== undefined && NOT_FOR_UNIT_DEMAND.includes(key),
    ) ?? [];
  if (unfit) {
    const flag = unfit.replace(/[A-Z]/, (capital) => `-${capital.toLowerCase()}`);
    throw new InputError(
      `--${flag} does not go with --model ${model}, whose customers buy single items. Leave one out`,
    );
  }
  let file = await openTabularFile(path, options);
  if ('text' in file && isObviousJson(file.text)) {
    const json = readJsonFile(file.text, path, options);
    if (!('path' in json)) return json;
    file = json;
  }
  const table = findUnitDemandTable(file, options);
  if (table) return readUnitDemandTable(table, model, options);
  if ('text' in file && isUnitDemandText(file.text))
    return readUnitDemandText(file.text, path, model, options);
  const wide = findWideSurvey(file, options);
  if (wide) return readUnitDemandTable(wide, model, options);
  const expected = `"customer,item,value" for --model ${model}, or give --columns customer=HEADER,item=HEADER,value=HEADER. A survey may instead have a column of values for each item, which --columns item=FIRST..LAST names`;
  throw missingHeader(file, options, expected, [UNIT_DEMAND_LAYOUT]);
}
