import { type BoxTree, FAN, FAN_BITS } from './box-tree.js';
import type { IntList } from './int-list.js';

/** A node with more neighbours than this lies in a crowd, where a search should be able to stop early. */
const MOST = 512;
const CROWD = -1;

/**
 * Searches a box tree around one slot after another. For each node above the last slot it remembers the nodes of the same
 * level that it meets, so a search near the last one starts at the leaves and not at the root.
 */
export class Nearby {
  private readonly top: number;
  /** For each level: the node whose neighbours are known, how many they are, and which. */
  private readonly known: Int32Array;
  private readonly count: Int32Array;
  private readonly neighbours: Int32Array[];
  private readonly parents = new Int32Array(MOST + 1);

  constructor(private readonly tree: BoxTree) {
    this.top = tree.levelStart.length - 2;
    this.known = new Int32Array(this.top + 1).fill(-1);
    this.count = new Int32Array(this.top + 1);
    this.neighbours = Array.from(this.count, () => new Int32Array(FAN * MOST + 1));
  }

  /** To be called when boxes have grown, with how many levels they have grown in. */
  forget(levels: number): void {
    for (let level = 1; level < levels; level++) this.known[level] = -1;
  }

  /**
   * Fills `found` with the slots from `least` on, ascending, that meet the box at `boxes[at]`, which lies within that of
   * `slot`. In a crowd it finds nothing, and returns false.
   */
  search(slot: number, boxes: Float64Array, at: number, found: IntList, least = 0): boolean {
    found.reserve(FAN * MOST + 1);
    const count = this.descend(0, slot, boxes, at, least, found.items);
    found.length = Math.max(0, count);
    return count !== CROWD;
  }

  /** Lists the nodes of a level that meet a box within that of `node`, and returns how many. */
  private descend(level: number, node: number, boxes: Float64Array, at: number, least: number, to: Int32Array): number {
    const { tree, known, count, neighbours, parents } = this;
    const above = level + 1;
    let parentCount = 1;
    parents[0] = 0;
    if (level < this.top) {
      const parent = node >> FAN_BITS;
      if (known[above] !== parent) {
        const met = this.descend(
          above,
          parent,
          tree.boxes,
          4 * (tree.levelStart[above] + parent),
          0,
          neighbours[above],
        );
        known[above] = parent;
        count[above] = met > MOST ? CROWD : met;
      }
      if (count[above] === CROWD) return CROWD;
      const start = tree.levelStart[above];
      parentCount = pick(tree.boxes, start, neighbours[above], count[above], least >> FAN_BITS, boxes, at, parents);
    }
    return pickChildren(tree.boxes, tree.levelStart[level], parents, parentCount, least, boxes, at, to);
  }
}

// Neither loop branches on a box: which ones meet is too random to predict.

function pick(
  tree: Float64Array,
  start: number,
  nodes: Int32Array,
  count: number,
  least: number,
  boxes: Float64Array,
  at: number,
  to: Int32Array,
): number {
  const minX = boxes[at];
  const minY = boxes[at + 1];
  const maxX = boxes[at + 2];
  const maxY = boxes[at + 3];
  let length = 0;
  for (let n = 0; n < count; n++) {
    const node = (to[length] = nodes[n]);
    const i = (start + node) << 2;
    length +=
      +(tree[i] <= maxX) & +(tree[i | 1] <= maxY) & +(tree[i | 2] >= minX) & +(tree[i | 3] >= minY) & +(node >= least);
  }
  return length;
}

function pickChildren(
  tree: Float64Array,
  start: number,
  parents: Int32Array,
  count: number,
  least: number,
  boxes: Float64Array,
  at: number,
  to: Int32Array,
): number {
  const minX = boxes[at];
  const minY = boxes[at + 1];
  const maxX = boxes[at + 2];
  const maxY = boxes[at + 3];
  let length = 0;
  for (let n = 0; n < count; n++) {
    const end = (parents[n] + 1) << FAN_BITS;
    for (let node = Math.max(least, end - FAN); node < end; node++) {
      const i = (start + node) << 2;
      to[length] = node;
      length += +(tree[i] <= maxX) & +(tree[i | 1] <= maxY) & +(tree[i | 2] >= minX) & +(tree[i | 3] >= minY);
    }
  }
  return length;
}
