import { type BoxTree, FAN, type NodeFilter } from './box-tree.js';
import { sharedFloats } from './shared-arrays.js';

/** With more neighbours than this to a search, boxes alone no longer pay. */
export const CROWDED = 96;

/**
 * A second bound for the nodes of a box tree, for long slanted segments that lie close side by side, as in a spiral: all
 * their boxes overlap. It is one box around the near ends of a node's segments and one around the far ends. If both lie
 * to one side of a line, so does everything between them.
 */
export class Bundles implements NodeFilter {
  /** The two boxes of each slot and node. */
  readonly boxes: Float64Array;
  private readonly item = new Float64Array(8);
  /** x, y, dx, dy and the half width, times the length, of the band that is being searched. */
  private readonly band = new Float64Array(5);

  constructor(
    private readonly tree: BoxTree,
    boxes?: Float64Array,
  ) {
    this.boxes = boxes ?? sharedFloats(2 * tree.boxes.length);
    if (!boxes) for (let i = 0; i < this.boxes.length; i++) this.boxes[i] = i & 2 ? -Infinity : Infinity;
  }

  /** Makes a slot hold everything within `reach` of the segment a–b. */
  add(slot: number, xy: Float64Array, a: number, b: number, reach: number): void {
    const { item, boxes } = this;
    const { levelStart } = this.tree;
    for (let k = 0; k < 8; k++) item[k] = xy[2 * (k < 4 ? a : b) + (k & 1)] + (k & 2 ? reach : -reach);
    for (let level = 0; level + 1 < levelStart.length; level++, slot = Math.floor(slot / FAN)) {
      const at = 8 * (levelStart[level] + slot);
      const sameWay =
        (boxes[at + 4] - boxes[at]) * (item[4] - item[0]) + (boxes[at + 5] - boxes[at + 1]) * (item[5] - item[1]);
      const swap = sameWay < 0 ? 4 : 0;
      for (let k = 0; k < 8; k++) {
        const edge = item[k ^ swap];
        if (k & 2 ? edge > boxes[at + k] : edge < boxes[at + k]) boxes[at + k] = edge;
      }
    }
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
