import { comparePlaces } from './boxes.js';
import { distanceToSegment } from './distance.js';
import { sideOfVertex } from './predicates.js';

const LEAF_SIZE = 24;
/** On a convex line every vertex is a corner, and a whole hull would be no quicker to scan than its block. */
const LONGEST_CHAIN = 64;

/** The vertices from `first` to `last`. */
export interface Block {
  first: number;
  last: number;
  /** Corners of their convex hull, by x and then y. No vertex is farther than `slack` outside the hull of these. */
  hull: number[];
  slack: number;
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
  private readonly bulges = new Float64Array(4 * LONGEST_CHAIN);
  private readonly ranked = new Float64Array(4 * LONGEST_CHAIN);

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
    const { hull, slack } = this.corners(last - first + 1, 0);
    return { first, last, hull, slack, scaleX, scaleY, halves: undefined };
  }

  private join(left: Block, right: Block): Block {
    const { xy, sorted } = this;
    const [a, b] = [left.hull, right.hull];
    for (let i = 0, j = 0; i + j < a.length + b.length;) {
      const fromLeft = j === b.length || (i < a.length && comparePlaces(xy, a[i], b[j]) <= 0);
      const at = i + j;
      sorted[at] = fromLeft ? a[i++] : b[j++];
    }
    const { hull, slack } = this.corners(a.length + b.length, Math.max(left.slack, right.slack));
    return {
      first: left.first,
      last: right.last,
      hull,
      slack,
      scaleX: Math.max(left.scaleX, right.scaleX),
      scaleY: Math.max(left.scaleY, right.scaleY),
      halves: [left, right],
    };
  }

  /** The corners among the first `count` of `sorted`: those on its lower chain, and those on its upper one. */
  private corners(count: number, slack: number): Pick<Block, 'hull' | 'slack'> {
    const { xy, sorted, chain, isCorner } = this;
    for (let i = 0; i < count; i++) isCorner[i] = false;
    let added = 0;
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
      let lost = 0;
      while (length > LONGEST_CHAIN) {
        const bulge = this.measureBulges(length);
        length = this.dropFlatCorners(length, bulge);
        lost += bulge;
      }
      added = Math.max(added, lost);
      for (let i = 0; i < length; i++) isCorner[chain[i]] = true;
    }
    let length = 0;
    for (let i = 0; i < count; i++) if (isCorner[i]) sorted[length++] = sorted[i];
    return { hull: sorted.slice(0, length), slack: slack + added };
  }

  /** Measures how far each inner corner of the chain stands out between its neighbours, and returns a typical figure. */
  private measureBulges(length: number): number {
    const { xy, sorted, chain, bulges, ranked } = this;
    for (let i = 1; i < length - 1; i++) {
      const [a, v, b] = [2 * sorted[chain[i - 1]], 2 * sorted[chain[i]], 2 * sorted[chain[i + 1]]];
      ranked[i - 1] = bulges[i] = distanceToSegment(xy[v], xy[v + 1], xy[a], xy[a + 1], xy[b], xy[b + 1]);
    }
    return ranked.subarray(0, length - 2).sort()[Math.floor(0.7 * (length - 2))];
  }

  /** Drops corners that stand out by at most `bulge`, but no two in a row, and returns how many are left. */
  private dropFlatCorners(length: number, bulge: number): number {
    const { chain, bulges } = this;
    let kept = 1;
    for (let i = 1; i < length; i++) {
      if (i < length - 1 && !(bulges[i] > bulge)) i++;
      chain[kept++] = chain[i];
    }
    return kept;
  }
}
