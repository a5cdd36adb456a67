// The mixed-integer program of each customer model.

import { hasLossMakers } from '../../model/costs.js';
import type { Instance } from '../../model/instance.js';
import { bundleSizes } from '../../model/instance.js';
import type { CustomerModel } from '../../model/problem.js';
import { MAX_MODEL_ENTRIES } from '../../model/textbook-model.js';
import { choosersOf, steersCustomers } from '../alternatives.js';
import { isGeneral } from '../reductions/relaxation.js';
import { choiceModel } from './choice-model.js';
import { generalModel } from './general-model.js';
import { levelModel, levelModelSize } from './level-model.js';
import type { MilpModel } from './model.js';
import { signedModel } from './signed-model.js';
import { singleMindedModel } from './single-minded-model.js';

interface ModelRecord {
  /** @param gap by how much a price must exceed a value to keep a customer out. With 0, the optimum is a supremum */
  build(instance: Instance, gap: number): MilpModel;
  /** About the number of entries in the program. */
  size(instance: Instance): number;
  /** Whether it may pay to raise a price above a value or another price, by as little as possible. */
  needsGap(instance: Instance): boolean;
}

const entries = (instance: Instance): number => bundleSizes(instance).entries;

const signed: ModelRecord = { build: signedModel, size: entries, needsGap: hasLossMakers };

const choice: ModelRecord = {
  build: choiceModel,
  size: (instance) => entries(instance) * bundleSizes(instance).largest,
  needsGap: ({ costs }) => costs !== undefined,
};

const general: ModelRecord = {
  build: generalModel,
  size: (instance) =>
    choosersOf(instance).reduce(
      (sum, { alternatives }) =>
        sum + alternatives.reduce((own, { units }) => own + units.length + alternatives.length - 1, 0),
      0,
    ),
  needsGap: steersCustomers,
};

const MILP_MODELS: Readonly<Record<CustomerModel, ModelRecord>> = {
  'single-minded': {
    build: singleMindedModel,
    size: entries,
    needsGap: (instance) => instance.domain.belowCost === true && hasLossMakers(instance),
  },
  'min-buying': {
    ...choice,
    build: (instance, gap) => (instance.costs ? choiceModel(instance, gap) : levelModel(instance)),
    size: (instance) => (instance.costs ? choice.size(instance) : levelModelSize(instance)),
  },
  'envy-free': choice,
  discount: signed,
  coupon: signed,
  'multi-minded': general,
};

/** In these models customers maximise their value less the price, and no price is negative. */
const GENERAL_MODELS: readonly CustomerModel[] = ['single-minded', 'envy-free', 'multi-minded'];

export function milpModelOf(instance: Instance): ModelRecord {
  return isGeneral(instance) ? general : MILP_MODELS[instance.model];
}

export function whyNoModel(instance: Instance): string | undefined {
  if (isGeneral(instance) && !GENERAL_MODELS.includes(instance.model))
    return `it has no program for quantities, rules or endings in the ${instance.model} model`;
  return milpModelOf(instance).size(instance) > MAX_MODEL_ENTRIES
    ? 'the model would be too large for a MILP engine'
    : undefined;
}
