import type { Box } from '../../geometry/cells.js';
import { hilbertOrder } from '../../geometry/hilbert-order.js';

const FAN = 8;
/** `pairs` yields after each node of this level. */
const BATCH_LEVEL = 2;

/** A packed R-tree whose search can stop early, and which can be joined with itself. It may be empty. */
export class BoxTree {
  /** The items, then each level of nodes. Levels are padded to whole nodes with NaN, which overlaps nothing. */
  private readonly boxes: Float64Array;
  /** The item of a leaf, or the first child of a node. */
  private readonly link: Uint32Array;
  private readonly levelStart = [0];

  /** `boxes` has four numbers for each item. */
  constructor(boxes: Float64Array) {
    const count = boxes.length / 4;
    const sizes = [count];
    for (let size = count; ; sizes.push(size)) {
      size = Math.max(1, Math.ceil(size / FAN));
      this.levelStart.push(this.levelStart[sizes.length - 1] + size * FAN);
      if (size === 1) break;
    }
    const slots = this.levelStart[sizes.length];
    const all = (this.boxes = new Float64Array(4 * slots).fill(NaN));
    this.link = new Uint32Array(slots);
    hilbertOrder(boxes, count).forEach((item, slot) => {
      this.link[slot] = item;
      for (let k = 0; k < 4; k++) all[4 * slot + k] = boxes[4 * item + k];
    });
    for (let level = 1; level < sizes.length; level++)
      for (let i = 0; i < sizes[level]; i++)
        this.enclose(this.levelStart[level] + i, this.levelStart[level - 1] + i * FAN);
  }

  /** Visits the items that overlap the box, until `visit` returns true. Says whether it did. */
  some(box: Box, visit: (item: number) => unknown): boolean {
    return this.search(this.top, 0, box, (slot) => visit(this.link[slot]));
  }

  /** Visits each pair of overlapping items once. Now and then it yields the share of the work done since the last time. */
  *pairs(visit: (one: number, other: number) => void): Generator<number> {
    const level = Math.min(BATCH_LEVEL, this.levelStart.length - 2);
    const [start, end] = [this.levelStart[level], this.levelStart[level + 1]];
    for (let node = start; node < end; node++) {
      const box = Array.from(this.boxes.subarray(4 * node, 4 * node + 4)) as Box;
      this.search(this.top, level, box, (other) => other >= node && this.join(node, other, visit));
      yield 1 / (end - start);
    }
  }

  private get top(): number {
    return this.levelStart[this.levelStart.length - 2];
  }

  private enclose(node: number, firstChild: number): void {
    const { boxes } = this;
    this.link[node] = firstChild;
    for (let k = 0; k < 4; k++) {
      let bound = k < 2 ? Infinity : -Infinity;
      for (let i = 4 * firstChild + k; i < 4 * (firstChild + FAN); i += 4)
        if (k < 2 ? boxes[i] < bound : boxes[i] > bound) bound = boxes[i];
      boxes[4 * node + k] = bound;
    }
  }

  private search(first: number, level: number, box: Box, visit: (slot: number) => unknown): boolean {
    const { boxes } = this;
    const arrived = first < this.levelStart[level + 1];
    for (let slot = first, i = 4 * first; slot < first + FAN; slot++, i += 4) {
      if (!(boxes[i] <= box[2] && boxes[i + 2] >= box[0] && boxes[i + 1] <= box[3] && boxes[i + 3] >= box[1])) continue;
      if (arrived ? visit(slot) === true : this.search(this.link[slot], level, box, visit)) return true;
    }
    return false;
  }

  private overlap(one: number, other: number): boolean {
    const { boxes } = this;
    const i = 4 * one;
    const j = 4 * other;
    return (
      boxes[i] <= boxes[j + 2] &&
      boxes[i + 2] >= boxes[j] &&
      boxes[i + 1] <= boxes[j + 3] &&
      boxes[i + 3] >= boxes[j + 1]
    );
  }

  private join(one: number, other: number, visit: (one: number, other: number) => void): void {
    const first = this.link[one];
    const second = this.link[other];
    if (one < this.levelStart[1]) {
      if (one !== other) visit(first, second);
      return;
    }
    for (let i = first; i < first + FAN; i++) {
      if (!this.overlap(i, other)) continue;
      for (let j = one === other ? i : second; j < second + FAN; j++) if (this.overlap(i, j)) this.join(i, j, visit);
    }
  }
}
