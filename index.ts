// The library's one entry point. Whatever is exported here keeps working in every later release.
export { createInstance, type InstanceData } from './formats/instance/json/json.js';
export { readInstance } from './formats/instance/read.js';
export type { ReadOptions } from './formats/io/options.js';
export { type Evaluation, evaluate } from './harness/api/evaluate.js';
export { type GenerateOptions, generate } from './harness/api/generate.js';
export { type SolveOptions, solve } from './harness/api/solve.js';
export type { SolveResult } from './harness/api/solve-result.js';
export { type Verification, type VerifyOptions, verify } from './harness/api/verify.js';
export { type ExperimentOptions, type ExperimentResult, experiment } from './harness/experiment/library.js';
export type {
  FamilyDefinition,
  MechanismDefinition,
  PlainInstance,
  PluginContext,
  PluginFamily,
  PluginSolver,
  Prices,
  SolverContext,
  SolverDefinition,
} from './harness/extend/plugin-types.js';
export { InputError } from './model/errors.js';
export type { Instance } from './model/instance.js';
