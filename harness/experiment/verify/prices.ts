// Audits a stored price table against the profit that is stated for it.
import { readPrices } from '../../../formats/prices/prices.js';
import { auditAnyPrices, faultOf } from '../../../model/audit.js';
import { InputError } from '../../../model/errors.js';
import type { Instance } from '../../../model/instance.js';
import { compare, formatRational, toNumber } from '../../../model/rational.js';
import { exactOf } from '../../../reports/analysis/solution.js';
import { pathInside } from '../../store/inside.js';

/**
 * Describes why the table does not earn this exact profit, if it does not.
 * @param test new customers, and the profit that is stated for them
 */
export async function priceFault(
  folder: string,
  table: string,
  instance: Instance,
  stated: string,
  test?: { readonly instance: Instance; readonly stated?: number },
): Promise<string | undefined> {
  try {
    // A table as pricebench wrote it causes no warning.
    const warnings: string[] = [];
    const pricing = await readPrices(pathInside(folder, table), instance, {
      warn: (message) => warnings.push(message),
    });
    if (warnings.length > 0) return `its price table was edited: ${warnings[0].split('. ')[0]}`;
    const fault = faultOf(instance, pricing);
    if (fault) return `in ${table}, ${fault}`;
    const { profit } = auditAnyPrices(instance, pricing);
    if (compare(profit, exactOf(stated)) !== 0)
      return `the prices in ${table} earn ${formatRational(profit)}, and not ${stated}`;
    const tested = test && toNumber(auditAnyPrices(test.instance, pricing).profit);
    return tested === test?.stated
      ? undefined
      : `the prices in ${table} earn ${tested} from the test customers, and not ${test?.stated}`;
  } catch (error) {
    if (error instanceof InputError) return error.message;
    throw error;
  }
}
