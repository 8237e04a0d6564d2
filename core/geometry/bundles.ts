import { touchAhead } from '../threads/touch-ahead.js';
import { type BoxTree, FAN, FAN_BITS, type NodeFilter } from './box-tree.js';
import { sharedFloats } from './shared-arrays.js';

/** With more neighbours than this to a search, boxes alone no longer pay. */
export const CROWDED = 96;

/**
 * A second bound for the nodes of a box tree, for long slanted segments that lie close side by side, as in a spiral: all
 * their boxes overlap. It is one box around the near ends of a node's segments and one around the far ends. If both lie
 * to one side of a line, so does everything between them.
 */
export class Bundles implements NodeFilter {
  private readonly item = new Float64Array(8);
  /** x, y, dx, dy and the half width, times the length, of the band that is being searched. */
  private readonly band = new Float64Array(5);

  constructor(
    private readonly tree: BoxTree,
    /** The two boxes of each slot and node. */
    readonly boxes: Float64Array,
  ) {}

  /** Bundles of one segment in each slot. `place` says which, by calling `hold`. */
  static of(tree: BoxTree, place: (slot: number, bundles: Bundles) => void): Bundles {
    const bundles = new Bundles(tree, sharedFloats(2 * tree.boxes.length));
    const { boxes } = bundles;
    const { levelStart } = tree;
    touchAhead(boxes);
    for (let slot = 0; slot < tree.order.length; slot++) place(slot, bundles);
    for (let level = 1, used = tree.order.length; level + 1 < levelStart.length; level++, used = Math.ceil(used / FAN))
      for (let child = 0; child < used; child++) {
        const parent = 8 * (levelStart[level] + (child >> FAN_BITS));
        const from = 8 * (levelStart[level - 1] + child);
        if (child % FAN === 0) for (let k = 0; k < 8; k++) boxes[parent + k] = boxes[from + k];
        else widen(boxes, parent, boxes, from);
      }
    return bundles;
  }

  /** Sets a slot, and not the nodes above it, to everything within `reach` of the segment a–b. */
  hold(slot: number, xy: Float64Array, a: number, b: number, reach: number): void {
    writeEnds(xy, a, b, reach, this.boxes, 8 * slot);
  }

  /** Makes a slot hold also everything within `reach` of the segment a–b. */
  add(slot: number, xy: Float64Array, a: number, b: number, reach: number): void {
    const { levelStart } = this.tree;
    writeEnds(xy, a, b, reach, this.item, 0);
    for (let level = 0; level + 1 < levelStart.length; level++, slot >>= FAN_BITS)
      widen(this.boxes, 8 * (levelStart[level] + slot), this.item, 0);
  }

  /** Admits from now on what may come within `reach` of the line through (x, y) in the direction (dx, dy). */
  along(x: number, y: number, dx: number, dy: number, reach: number): this {
    const { band } = this;
    band[0] = x;
    band[1] = y;
    band[2] = dx;
    band[3] = dy;
    band[4] = (reach + this.tree.rounding) * Math.sqrt(dx * dx + dy * dy);
    return this;
  }

  admits(node: number): boolean {
    const side = this.sideOf(8 * node);
    return side === 0 || side !== this.sideOf(8 * node + 4);
  }

  /** 1 or -1 for a box wholly to one side of the band, else 0. */
  private sideOf(at: number): number {
    const { boxes, band } = this;
    const dx = band[2];
    const dy = band[3];
    const least = (boxes[dy > 0 ? at : at + 2] - band[0]) * dy - (boxes[dx > 0 ? at + 3 : at + 1] - band[1]) * dx;
    if (least > band[4]) return 1;
    const most = (boxes[dy > 0 ? at + 2 : at] - band[0]) * dy - (boxes[dx > 0 ? at + 1 : at + 3] - band[1]) * dx;
    return most < -band[4] ? -1 : 0;
  }
}

function writeEnds(xy: Float64Array, a: number, b: number, reach: number, boxes: Float64Array, at: number): void {
  for (let k = 0; k < 8; k++) boxes[at + k] = xy[2 * (k < 4 ? a : b) + (k & 1)] + (k & 2 ? reach : -reach);
}

/** Widens the pair of boxes at `boxes[at]` to hold another pair, turned so that the two run the same way. */
function widen(boxes: Float64Array, at: number, source: Float64Array, from: number): void {
  const sameWay =
    (boxes[at + 4] - boxes[at]) * (source[from + 4] - source[from]) +
    (boxes[at + 5] - boxes[at + 1]) * (source[from + 5] - source[from + 1]);
  const swap = sameWay < 0 ? 4 : 0;
  for (let k = 0; k < 8; k++) {
    const edge = source[from + (k ^ swap)];
    if (k & 2 ? edge > boxes[at + k] : edge < boxes[at + k]) boxes[at + k] = edge;
  }
}
