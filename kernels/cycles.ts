// The star updates of solvers/bounds/cycles/dual.ts. Results are left in the first two parts of the scratch space: a
// factor's max-marginal, and the total of a star.
import { marginalOfItem, marginalOfPair } from './cycles/edges';
import { messageOf, REWARD, rowOf, STATES, scratchPart, TABLE, tableBytes } from './cycles/layout';
import { marginalOfTriangle, transpose } from './cycles/products';
import { collect, copy, distribute, fill } from './shared/star';

export { configure, scratchPart } from './cycles/layout';

const MARGINAL = 0;
const TOTAL = 1;

/** The list from `first` to `end` has the address of each of the item's edges, plus the item's side. */
export function updateItem(item: i32, first: i32, end: i32, smoothing: f32, relaxation: f32): void {
  if (ASC_FEATURE_SIMD) itemStar<v128>(item, first, end, smoothing, relaxation);
  else itemStar<f32>(item, first, end, smoothing, relaxation);
}

/**
 * The list has the address of each of the pair's triangles, plus the pair's position in it.
 * @param edge 0 for a chord
 */
export function updatePair(edge: i32, first: i32, end: i32, smoothing: f32, relaxation: f32): void {
  if (ASC_FEATURE_SIMD) pairStar<v128>(edge, first, end, smoothing, relaxation);
  else pairStar<f32>(edge, first, end, smoothing, relaxation);
}

export function itemMarginal(edge: i32, smoothing: f32): void {
  if (ASC_FEATURE_SIMD) marginalOfItem<v128>(scratchPart(MARGINAL), edge, 0, smoothing);
  else marginalOfItem<f32>(scratchPart(MARGINAL), edge, 0, smoothing);
}

export function pairMarginal(edge: i32, smoothing: f32): void {
  if (ASC_FEATURE_SIMD) marginalOfPair<v128>(scratchPart(MARGINAL), edge, smoothing);
  else marginalOfPair<f32>(scratchPart(MARGINAL), edge, smoothing);
}

/** That of the triangle's third table, without smoothing. */
export function triangleMarginal(block: i32): void {
  if (ASC_FEATURE_SIMD) marginalOfTriangle<v128>(scratchPart(MARGINAL), block, 2, 0);
  else marginalOfTriangle<f32>(scratchPart(MARGINAL), block, 2, 0);
}

function itemStar<V>(item: i32, first: i32, end: i32, smoothing: f32, relaxation: f32): void {
  const marginal = scratchPart(MARGINAL);
  const total = scratchPart(TOTAL);
  const bytes = load<i32>(item, STATES);
  copy<V>(total, rowOf(item, REWARD), bytes);
  for (let entry = first; entry < end; entry += 4) {
    const edge = load<i32>(entry) & ~3;
    const side = load<i32>(entry) & 3;
    marginalOfItem<V>(marginal, edge, side, smoothing);
    collect<V>(messageOf(edge, side), marginal, total, bytes, relaxation);
  }
  const share = relaxation / (((end - first) >> 2) as f32);
  for (let entry = first; entry < end; entry += 4)
    distribute<V>(messageOf(load<i32>(entry) & ~3, load<i32>(entry) & 3), total, bytes, share);
}

function pairStar<V>(edge: i32, first: i32, end: i32, smoothing: f32, relaxation: f32): void {
  const marginal = scratchPart(MARGINAL);
  const total = scratchPart(TOTAL);
  const bytes = tableBytes;
  fill<V>(total, bytes, 0);
  for (let entry = first; entry < end; entry += 4) {
    const block = load<i32>(entry) & ~3;
    const position = load<i32>(entry) & 3;
    marginalOfTriangle<V>(marginal, block, position, smoothing);
    collect<V>(block + position * bytes, marginal, total, bytes, relaxation);
  }
  const share = relaxation / ((((end - first) >> 2) as f32) + (edge ? 1 : 0));
  if (edge) {
    const table = load<i32>(edge, TABLE);
    marginalOfPair<V>(marginal, edge, smoothing);
    collect<V>(table, marginal, total, bytes, relaxation);
    distribute<V>(table, total, bytes, share);
    transpose<V>(table + bytes, table);
  }
  for (let entry = first; entry < end; entry += 4)
    distribute<V>((load<i32>(entry) & ~3) + (load<i32>(entry) & 3) * bytes, total, bytes, share);
}
