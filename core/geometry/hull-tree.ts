import { type Block, BlockHulls } from './block-hulls.js';
import { squaredOffset } from './distance.js';

/** How many vertices at each end of a run lie outside its core, when that is made. */
const MARGIN = 48;
/** Where hulls have slack they are large, and a core is dearer to make. */
const WIDE_MARGIN = 256;
/** After so many answers in a row close to an end, the line is being peeled. */
const PEELS_BEFORE_CORE = 8;

/**
 * Finds the vertex of a run that is farthest from its chord without looking at most of them. Distance to a segment is
 * convex, so the corners of a block's hull bound it for the whole block.
 *
 * Douglas-Peucker peels a zigzag one vertex at a time. Then one block, the core, stands for all but the margins of many
 * runs in a row, and saves the walk down the tree.
 */
export class HullTree {
  private readonly blocks: BlockHulls;
  private readonly root: Block;
  private core: Block | undefined;
  private readonly margin: number;
  private peels = 0;
  private first = 0;
  private last = 0;
  private limit = Infinity;
  private largest = 0;
  private vertex = 0;

  constructor(
    private readonly xy: Float64Array,
    first: number,
    last: number,
    private readonly scale?: Float64Array,
  ) {
    this.blocks = new BlockHulls(xy, scale);
    this.root = this.blocks.tree(first, last);
    this.margin = this.root.slack > 0 ? WIDE_MARGIN : MARGIN;
  }

  /** The first of the farthest vertices strictly between the ends, up to rounding, or any farther than `limit`. */
  farthest(first: number, last: number, limit = Infinity): { vertex: number; distance: number } {
    this.first = first;
    this.last = last;
    this.limit = limit * limit * (1 + 1e-12);
    this.largest = 0;
    this.vertex = first + 1;
    const core = this.coreOfRun();
    if (core) {
      this.scan(first + 1, core.first - 1);
      this.scan(core.last + 1, last - 1);
      this.visit(core, this.bound(core));
    } else this.visit(this.root, Infinity);
    if (limit === Infinity)
      this.peels = 4 * Math.min(this.vertex - first, last - this.vertex) < MARGIN ? this.peels + 1 : 0;
    return { vertex: this.vertex, distance: Math.sqrt(this.largest) };
  }

  private coreOfRun(): Block | undefined {
    const { core, first, last, margin } = this;
    const isMargin = (vertices: number): boolean => vertices >= margin / 8 && vertices <= margin;
    if (this.peels < PEELS_BEFORE_CORE || last - first < 4 * margin) return undefined;
    if (!core || !isMargin(core.first - first) || !isMargin(last - core.last))
      this.core = this.blocks.part(this.root, first + margin, last - margin);
    return this.core;
  }

  private visit(block: Block, bound: number): void {
    if (this.largest > this.limit || !this.beats(bound, block.first)) return;
    if (!block.halves) return this.scan(Math.max(block.first, this.first + 1), Math.min(block.last, this.last - 1));
    const [left, right] = block.halves;
    const leftBound = this.bound(left);
    const rightBound = this.bound(right);
    if (rightBound > leftBound) this.visit(right, rightBound);
    this.visit(left, leftBound);
    if (rightBound <= leftBound) this.visit(right, rightBound);
  }

  private scan(from: number, to: number): void {
    const { xy, scale, first, last } = this;
    const x = xy[2 * first];
    const y = xy[2 * first + 1];
    const dx = xy[2 * last] - x;
    const dy = xy[2 * last + 1] - y;
    let { largest, vertex } = this;
    for (let v = from; v <= to; v++) {
      const scaleX = scale ? scale[2 * v] : 1;
      const scaleY = scale ? scale[2 * v + 1] : 1;
      const squared = squaredOffset((xy[2 * v] - x) * scaleX, (xy[2 * v + 1] - y) * scaleY, dx * scaleX, dy * scaleY);
      if (squared < largest || (squared === largest && v > vertex)) continue;
      largest = squared;
      vertex = v;
    }
    this.largest = largest;
    this.vertex = vertex;
  }

  private beats(squared: number, vertex: number): boolean {
    return squared > this.largest || (squared === this.largest && vertex < this.vertex);
  }

  /**
   * No vertex of the run in this block has a larger squared distance, but for rounding: a margin would open every block
   * of a regular zigzag. A block that holds an end is always opened.
   */
  private bound(block: Block): number {
    const { xy, first, last } = this;
    if (block.last <= first || block.first >= last) return -1;
    if (block.first <= first || block.last >= last) return Infinity;
    const { hull, slack, scaleX, scaleY } = block;
    const x = xy[2 * first];
    const y = xy[2 * first + 1];
    const dx = (xy[2 * last] - x) * scaleX;
    const dy = (xy[2 * last + 1] - y) * scaleY;
    let bound = 0;
    for (let i = 0; i < hull.length; i++) {
      const squared = squaredOffset((xy[2 * hull[i]] - x) * scaleX, (xy[2 * hull[i] + 1] - y) * scaleY, dx, dy);
      if (squared > bound) bound = squared;
    }
    return slack === 0 ? bound : (Math.sqrt(bound) + slack * Math.max(scaleX, scaleY)) ** 2 * (1 + 1e-12);
  }
}
