// The paper's claims. Each bound is written with its claim, from the paper, and takes nothing from the algorithm
// under test.

import type { Claim } from './claim.js';
import { MECHANISM_CLAIMS } from './mechanism-claims.js';
import { MODEL_CLAIMS } from './model-claims.js';
import { CITED_CLAIMS, SOLVER_CLAIMS } from './solver-claims.js';
import { TREE_CLAIMS } from './tree-claims.js';

export const CLAIMS: readonly Claim[] = [
  ...SOLVER_CLAIMS,
  ...MECHANISM_CLAIMS,
  ...CITED_CLAIMS,
  ...TREE_CLAIMS,
  ...MODEL_CLAIMS,
];
