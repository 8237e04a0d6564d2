import { comparePlaces } from './boxes.js';
import { sideOfVertex } from './predicates.js';

const LEAF_SIZE = 24;

/** The vertices from `first` to `last`. */
export interface Block {
  first: number;
  last: number;
  /** The corners of their convex hull, by x and then y. */
  hull: number[];
  /** The largest scales among the vertices. */
  scaleX: number;
  scaleY: number;
  halves: [Block, Block] | undefined;
}

/** Makes blocks of a line's vertices. Hulls are kept sorted, so that two join in linear time. */
export class BlockHulls {
  private readonly sorted: number[] = [];
  private readonly chain: number[] = [];
  private readonly isCorner: boolean[] = [];

  constructor(
    private readonly xy: Float64Array,
    private readonly scale?: Float64Array,
  ) {}

  /** A block, halved again and again. */
  tree(first: number, last: number): Block {
    if (last - first < LEAF_SIZE) return this.leaf(first, last);
    const middle = (first + last) >>> 1;
    return this.join(this.tree(first, middle), this.tree(middle + 1, last));
  }

  /** The part of a tree from `first` to `last`, made from as few of its blocks as will do. */
  part(block: Block, first: number, last: number): Block {
    if (first === block.first && last === block.last) return block;
    if (!block.halves) return this.leaf(first, last);
    const [left, right] = block.halves;
    if (last <= left.last || first >= right.first) return this.part(last <= left.last ? left : right, first, last);
    return this.join(this.part(left, first, left.last), this.part(right, right.first, last));
  }

  private leaf(first: number, last: number): Block {
    const { xy, scale, sorted } = this;
    let scaleX = scale ? 0 : 1;
    let scaleY = scaleX;
    for (let v = first; v <= last; v++) {
      let at = v - first;
      for (; at > 0 && comparePlaces(xy, sorted[at - 1], v) > 0; at--) sorted[at] = sorted[at - 1];
      sorted[at] = v;
      if (!scale) continue;
      scaleX = Math.max(scaleX, scale[2 * v]);
      scaleY = Math.max(scaleY, scale[2 * v + 1]);
    }
    return { first, last, hull: this.corners(last - first + 1), scaleX, scaleY, halves: undefined };
  }

  private join(left: Block, right: Block): Block {
    const { xy, sorted } = this;
    const [a, b] = [left.hull, right.hull];
    for (let i = 0, j = 0; i + j < a.length + b.length;) {
      const fromLeft = j === b.length || (i < a.length && comparePlaces(xy, a[i], b[j]) <= 0);
      const at = i + j;
      sorted[at] = fromLeft ? a[i++] : b[j++];
    }
    return {
      first: left.first,
      last: right.last,
      hull: this.corners(a.length + b.length),
      scaleX: Math.max(left.scaleX, right.scaleX),
      scaleY: Math.max(left.scaleY, right.scaleY),
      halves: [left, right],
    };
  }

  /** The corners among the first `count` of `sorted`: those on its lower chain, and those on its upper one. */
  private corners(count: number): number[] {
    const { xy, sorted, chain, isCorner } = this;
    for (let i = 0; i < count; i++) isCorner[i] = false;
    for (let turn = -1; turn <= 1; turn += 2) {
      let length = 0;
      for (let i = 0; i < count; i++) {
        while (
          length > 1 &&
          sideOfVertex(xy, sorted[chain[length - 2]], sorted[chain[length - 1]], xy, sorted[i]) !== turn
        )
          length--;
        chain[length++] = i;
      }
      for (let i = 0; i < length; i++) isCorner[chain[i]] = true;
    }
    let length = 0;
    for (let i = 0; i < count; i++) if (isCorner[i]) sorted[length++] = sorted[i];
    return sorted.slice(0, length);
  }
}
