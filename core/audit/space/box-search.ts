import { BoxTree, FAN } from '../../geometry/box-tree.js';
import type { Box } from '../../geometry/cells.js';

/** `pairs` yields after each node of this level. */
const BATCH_LEVEL = 2;

/** A box tree whose search can stop early or start another, and which can be joined with itself. */
export class BoxSearch extends BoxTree {
  private readonly top = this.levelStart.length - 2;

  /** `boxes` has four numbers for each item. */
  constructor(boxes: Float64Array) {
    super(boxes, boxes.length / 4);
  }

  /** Visits the items that overlap the box, until `visit` returns true. Says whether it did. */
  some(box: Box, visit: (item: number) => unknown): boolean {
    return this.descend(this.top, 0, 0, box, (slot) => visit(this.order[slot]));
  }

  /** Visits each pair of overlapping items once. Now and then it yields the share of the work done since the last time. */
  *pairs(visit: (one: number, other: number) => void): Generator<number> {
    const level = Math.min(BATCH_LEVEL, this.top);
    const nodes = Math.ceil(this.order.length / FAN ** level);
    for (let node = 0, at = 4 * this.levelStart[level]; node < nodes; node++, at += 4) {
      const box: Box = [this.boxes[at], this.boxes[at + 1], this.boxes[at + 2], this.boxes[at + 3]];
      this.descend(this.top, 0, level, box, (other) => other >= node && this.join(level, node, other, visit));
      yield 1 / nodes;
    }
  }

  /** Nodes are numbered within their level, so the children of node n start at n × FAN. */
  private descend(level: number, first: number, goal: number, box: Box, visit: (node: number) => unknown): boolean {
    const { boxes } = this;
    for (let node = first, i = 4 * (this.levelStart[level] + first); node < first + FAN; node++, i += 4) {
      if (boxes[i] > box[2] || boxes[i + 2] < box[0] || boxes[i + 1] > box[3] || boxes[i + 3] < box[1]) continue;
      if (level === goal ? visit(node) === true : this.descend(level - 1, node * FAN, goal, box, visit)) return true;
    }
    return false;
  }

  private join(level: number, one: number, other: number, visit: (one: number, other: number) => void): void {
    if (level === 0) {
      if (one !== other) visit(this.order[one], this.order[other]);
      return;
    }
    const below = this.levelStart[level - 1];
    for (let i = one * FAN; i < (one + 1) * FAN; i++) {
      if (!this.overlap(below + i, this.levelStart[level] + other)) continue;
      for (let j = one === other ? i : other * FAN; j < (other + 1) * FAN; j++)
        if (this.overlap(below + i, below + j)) this.join(level - 1, i, j, visit);
    }
  }

  private overlap(one: number, other: number): boolean {
    const { boxes } = this;
    const i = 4 * one;
    const j = 4 * other;
    return !(
      +(boxes[i] > boxes[j + 2]) |
      +(boxes[i + 2] < boxes[j]) |
      +(boxes[i + 1] > boxes[j + 3]) |
      +(boxes[i + 3] < boxes[j + 1])
    );
  }
}
