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
  /** The segment that is being searched along: both ends, dx, dy, its length, and how far to look to each side. */
  private readonly band = new Float64Array(8);
  private slack: Float64Array | undefined;
  private skipsFans = false;

  constructor(
    private readonly tree: BoxTree,
    /** The two boxes of each slot and node. */
    readonly boxes: Float64Array,
  ) {}

  /** Bundles of one segment in each slot: from the vertex that `firstOf` names to the next one. */
  static of(tree: BoxTree, xy: Float64Array, firstOf: (slot: number) => number): Bundles {
    const boxes = sharedFloats(2 * tree.boxes.length);
    const { levelStart } = tree;
    touchAhead(boxes);
    for (let slot = 0; slot < tree.order.length; slot++) writeEnds(xy, firstOf(slot), boxes, 8 * slot);
    for (let level = 1, used = tree.order.length; level + 1 < levelStart.length; level++, used = Math.ceil(used / FAN))
      for (let child = 0; child < used; child++) {
        const parent = 8 * (levelStart[level] + (child >> FAN_BITS));
        const from = 8 * (levelStart[level - 1] + child);
        if (child % FAN === 0) for (let k = 0; k < 8; k++) boxes[parent + k] = boxes[from + k];
        else widen(boxes, parent, boxes, from);
      }
    return new Bundles(tree, boxes);
  }

  /** Makes a slot hold also the segment that starts at vertex `first`. */
  add(slot: number, xy: Float64Array, first: number): void {
    const { levelStart } = this.tree;
    writeEnds(xy, first, this.item, 0);
    for (let level = 0; level + 1 < levelStart.length; level++, slot >>= FAN_BITS)
      widen(this.boxes, 8 * (levelStart[level] + slot), this.item, 0);
  }

  /** Raises the slack of a slot, and of the nodes above it, to at least `distance`. */
  loosen(slack: Float64Array, slot: number, distance: number): void {
    const { levelStart } = this.tree;
    for (let level = 0; level + 1 < levelStart.length; level++, slot >>= FAN_BITS) {
      if (slack[levelStart[level] + slot] >= distance) return;
      slack[levelStart[level] + slot] = distance;
    }
  }

  /**
   * Admits from now on what may come within `reach` of the line through the segment that starts at vertex `first`.
   * `slack` says for each slot and node how far from its segments the things that it stands for may lie.
   */
  along(xy: Float64Array, first: number, reach: number, slack?: Float64Array): this {
    const { band } = this;
    for (let k = 0; k < 4; k++) band[k] = xy[2 * first + k];
    band[4] = band[2] - band[0];
    band[5] = band[3] - band[1];
    band[6] = Math.sqrt(band[4] * band[4] + band[5] * band[5]);
    band[7] = reach + this.tree.rounding;
    this.slack = slack;
    this.skipsFans = false;
    return this;
  }

  /** After `along`: leaves out segments that start at an end of that one and leave the band. A hub can have thousands. */
  withoutFans(): this {
    this.skipsFans = true;
    return this;
  }

  admits(node: number): boolean {
    const slack = this.slack ? this.slack[node] : 0;
    const near = this.sideOf(8 * node, slack);
    const far = this.sideOf(8 * node + 4, slack);
    if (near === far) return near === 0;
    return !(this.skipsFans && slack === 0 && this.isAnEnd(near === 0 ? 8 * node : 8 * node + 4));
  }

  /** 1 or -1 for a box wholly to one side of the band, else 0. */
  private sideOf(at: number, slack: number): number {
    const { boxes, band } = this;
    const dx = band[4];
    const dy = band[5];
    const width = band[6] * (band[7] + slack);
    const least = (boxes[dy > 0 ? at : at + 2] - band[0]) * dy - (boxes[dx > 0 ? at + 3 : at + 1] - band[1]) * dx;
    if (least > width) return 1;
    const most = (boxes[dy > 0 ? at + 2 : at] - band[0]) * dy - (boxes[dx > 0 ? at + 1 : at + 3] - band[1]) * dx;
    return most < -width ? -1 : 0;
  }

  /** Whether a box is a single point, at an end of the band's segment. */
  private isAnEnd(at: number): boolean {
    const { boxes, band } = this;
    const x = boxes[at];
    const y = boxes[at + 1];
    if (x !== boxes[at + 2] || y !== boxes[at + 3]) return false;
    return (x === band[0] && y === band[1]) || (x === band[2] && y === band[3]);
  }
}

function writeEnds(xy: Float64Array, first: number, boxes: Float64Array, at: number): void {
  for (let k = 0; k < 8; k++) boxes[at + k] = xy[2 * (first + (k >> 2)) + (k & 1)];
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
