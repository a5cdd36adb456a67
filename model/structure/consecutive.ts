// Finds an order of the items in which every bundle is an interval (the consecutive-ones problem).
//
// Within a group of bundles that is connected by overlaps the order is forced, up to reversal and up to blocks of items
// that no bundle of the group tells apart. Any other group lies inside one such block or outside them all, so groups are
// laid out from the largest down, each in the block that holds it. The blocks are found by partition refinement.
import type { Bundles } from './incidence.js';
import { overlapGroups } from './overlaps.js';

/** Items that the bundles seen so far do not tell apart, in a doubly linked list. */
interface PartitionBlock {
  size: number;
  /** How many of its items the bundle being added holds. */
  hits: number;
  /** The next free position within the block, once it is laid out. */
  cursor: number;
  left?: PartitionBlock;
  right?: PartitionBlock;
}

type ListDirection = 'left' | 'right';
const OPPOSITE = { left: 'right', right: 'left' } as const;

/** The block of each item that the bundles of a group hold so far. */
type BlockOf = (PartitionBlock | undefined)[];

/** The position of each item, or undefined if there is no such order. The bundles must be distinct. */
export function consecutivePositions(bundles: Bundles, items: number): Int32Array | undefined {
  const itemsOf = (bundle: number): Int32Array =>
    bundles.members.subarray(bundles.begin[bundle], bundles.end[bundle]);
  const home = new Array<PartitionBlock>(items).fill({ size: items, hits: 0, cursor: 0 });
  const blockOf: BlockOf = new Array(items).fill(undefined);
  for (const group of overlapGroups(bundles, items)) {
    const held = Array.from(itemsOf(group.next().value));
    const first: PartitionBlock = { size: held.length, hits: 0, cursor: 0 };
    for (const item of held) blockOf[item] = first;
    for (const other of group) if (!refine(blockOf, held, itemsOf(other))) return undefined;
    layOut(first, home[held[0]]);
    for (const item of held) {
      home[item] = blockOf[item] as PartitionBlock;
      blockOf[item] = undefined;
    }
  }
  return Int32Array.from(home, (block) => block.cursor++);
}

/** Splits blocks so that the bundle is a run of whole blocks. False if it cannot be. Its new items join `held`. */
function refine(blockOf: BlockOf, held: number[], bundle: Int32Array): boolean {
  const touched: PartitionBlock[] = [];
  const fresh: number[] = [];
  for (const item of bundle) {
    const block = blockOf[item];
    if (!block) fresh.push(item);
    else if (block.hits++ === 0) touched.push(block);
  }
  const [leftmost, ...gaps] = touched.filter((block) => !block.left?.hits);
  const rightmost = touched.find((block) => !block.right?.hits);
  const isWhole = (block: PartitionBlock): boolean => block.hits === block.size;
  if (gaps.length > 0 || !rightmost) return false;
  if (touched.some((block) => block !== leftmost && block !== rightmost && !isWhole(block))) return false;

  const split = (block: PartitionBlock, side: ListDirection): PartitionBlock => {
    if (isWhole(block)) return block;
    const part = attach(block, side, block.hits);
    block.size -= block.hits;
    for (const item of bundle) if (blockOf[item] === block) blockOf[item] = part;
    return part;
  };
  if (fresh.length === 0) {
    split(leftmost, 'right');
    split(rightmost, 'left');
  } else {
    // New items can only go beyond one end of the list.
    const opensTo = (block: PartitionBlock, side: ListDirection): boolean =>
      !block[side] && (touched.length === 1 || isWhole(block));
    const side = opensTo(rightmost, 'right') ? 'right' : 'left';
    const [near, far] = side === 'right' ? [rightmost, leftmost] : [leftmost, rightmost];
    if (!opensTo(near, side)) return false;
    const inner = split(far, side);
    const added = attach(near === far ? inner : near, side, fresh.length);
    for (const item of fresh) {
      blockOf[item] = added;
      held.push(item);
    }
  }
  for (const block of touched) block.hits = 0;
  return true;
}

function attach(block: PartitionBlock, side: ListDirection, size: number): PartitionBlock {
  const neighbour = block[side];
  const added: PartitionBlock = { size, hits: 0, cursor: 0 };
  added[side] = neighbour;
  added[OPPOSITE[side]] = block;
  if (neighbour) neighbour[OPPOSITE[side]] = added;
  block[side] = added;
  return added;
}

/** Gives the list that `any` belongs to the next free positions of its parent block. */
function layOut(any: PartitionBlock, parent: PartitionBlock): void {
  let block: PartitionBlock | undefined = any;
  while (block.left) block = block.left;
  for (; block; block = block.right) {
    block.cursor = parent.cursor;
    parent.cursor += block.size;
  }
}
