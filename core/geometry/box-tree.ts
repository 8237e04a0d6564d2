import { touchAhead } from '../threads/touch-ahead.js';
import { hilbertOrder } from './hilbert-order.js';
import { IntList } from './int-list.js';
import { sharedFloats } from './shared-arrays.js';

export const FAN_BITS = 3;
export const FAN = 1 << FAN_BITS;
const SAMPLES = 256;
export const NO_LIMIT = 0x3fffffff;

/** A further test for the slots and nodes, numbered as in `boxes`, whose boxes meet a search. */
export interface NodeFilter {
  admits(node: number): boolean;
}

/**
 * A packed R-tree whose boxes can grow, and whose search allocates nothing. Items are put into slots along a Hilbert
 * curve, and a search answers with slots.
 */
export class BoxTree {
  /** The item in each slot. */
  readonly order: Int32Array;
  /** minX, minY, maxX and maxY of each slot, and after them of each node, level by level. */
  readonly boxes: Float64Array;
  /** Where each level starts in `boxes`, counted in boxes, and where the last one ends. */
  readonly levelStart = [0];
  /** A distance larger than any rounding in arithmetic on these boxes. */
  readonly rounding: number;
  private firstSlot = 0;
  private readonly stack = new Int32Array(2 * FAN * 12);

  constructor(boxes: Float64Array, count: number) {
    const { levelStart } = this;
    // Each level is filled up to whole nodes with boxes that meet nothing.
    for (let nodes = count, total = 0; total === 0 || nodes > 1;) {
      nodes = Math.max(1, Math.ceil(nodes / FAN));
      levelStart.push((total += nodes * FAN));
    }
    const all = (this.boxes = sharedFloats(4 * levelStart[levelStart.length - 1]));
    touchAhead(all);
    this.order = hilbertOrder(boxes, count);
    gatherBoxes(boxes, this.order, all);
    for (let level = 0, used = count; level + 1 < levelStart.length; level++, used = Math.ceil(used / FAN)) {
      for (let i = 4 * (levelStart[level] + used); i < 4 * levelStart[level + 1]; i++)
        all[i] = i & 2 ? -Infinity : Infinity;
      if (level + 2 === levelStart.length) break;
      for (let node = 0; node * FAN < used; node++)
        enclose(all, levelStart[level] + node * FAN, levelStart[level + 1] + node);
    }
    const top = all.subarray(-4 * FAN).filter(Number.isFinite);
    this.rounding = 1e-13 * Math.max(0, ...top.map(Math.abs));
  }

  /** Makes a tree again of one that was sent to another thread. */
  static revive(clone: BoxTree): BoxTree {
    return Object.setPrototypeOf(clone, BoxTree.prototype) as BoxTree;
  }

  /** `search` with the box of a slot. */
  searchAround(slot: number, found: IntList, limit?: number, filter?: NodeFilter): boolean {
    const { boxes } = this;
    return this.search(
      boxes[4 * slot],
      boxes[4 * slot + 1],
      boxes[4 * slot + 2],
      boxes[4 * slot + 3],
      found,
      limit,
      filter,
    );
  }

  /** `searchAround`, among the later slots alone. */
  searchAfter(slot: number, found: IntList, limit: number, filter?: NodeFilter): boolean {
    this.firstSlot = slot + 1;
    const complete = this.searchAround(slot, found, limit, filter);
    this.firstSlot = 0;
    return complete;
  }

  /** Fills `found` with the slots whose boxes meet this one, or stops at `limit` of them and returns false. */
  search(
    minX: number,
    minY: number,
    maxX: number,
    maxY: number,
    found: IntList,
    limit = NO_LIMIT,
    filter?: NodeFilter,
  ): boolean {
    const { boxes, stack, levelStart, firstSlot } = this;
    found.length = 0;
    let level = levelStart.length - 2;
    let first = 0;
    let depth = 0;
    for (;;) {
      // One bit for each box that meets the query, without a branch: which boxes do is too random to predict.
      let hits = 0;
      const skipped = Math.max(0, (firstSlot >> (FAN_BITS * level)) - first);
      for (let k = skipped, i = 4 * (levelStart[level] + first + k); k < FAN; k++, i += 4)
        hits |=
          (+(boxes[i] <= maxX) & +(boxes[i + 1] <= maxY) & +(boxes[i + 2] >= minX) & +(boxes[i + 3] >= minY)) << k;
      for (; hits !== 0; hits &= hits - 1) {
        const node = first + 31 - Math.clz32(hits & -hits);
        if (filter !== undefined && !filter.admits(levelStart[level] + node)) continue;
        if (level === 0) found.push(node);
        else {
          stack[depth++] = level - 1;
          stack[depth++] = node << FAN_BITS;
        }
      }
      if (depth === 0) return true;
      if (found.length >= limit) return false;
      first = stack[--depth];
      level = stack[--depth];
    }
  }

  /** How many slots the box of a slot meets: the mean of a sample. Once sure to be over `limit`, any value over it. */
  crowding(limit: number): number {
    const found = new IntList();
    const step = Math.ceil(this.order.length / SAMPLES);
    let total = 0;
    for (let slot = 0; slot < this.order.length && total <= limit * SAMPLES; slot += step) {
      this.searchAround(slot, found, 8192);
      total += found.length;
    }
    return total / Math.ceil(this.order.length / step) || 0;
  }

  /** Widens a slot so that it holds the box at `boxes[at]`, and returns how many levels that changed. */
  grow(slot: number, boxes: Float64Array, at: number): number {
    const { levelStart } = this;
    let level = 0;
    for (; level + 1 < levelStart.length && this.widen(levelStart[level] + slot, boxes, at); slot >>= FAN_BITS) level++;
    return level;
  }

  private widen(node: number, source: Float64Array, at: number): boolean {
    const { boxes } = this;
    let changed = false;
    for (let k = 0, i = 4 * node; k < 4; k++, i++) {
      if (k < 2 ? source[at + k] >= boxes[i] : source[at + k] <= boxes[i]) continue;
      boxes[i] = source[at + k];
      changed = true;
    }
    return changed;
  }
}

function gatherBoxes(boxes: Float64Array, order: Int32Array, target: Float64Array): void {
  for (let slot = 0; slot < order.length; slot++) {
    const from = 4 * order[slot];
    target[4 * slot] = boxes[from];
    target[4 * slot + 1] = boxes[from + 1];
    target[4 * slot + 2] = boxes[from + 2];
    target[4 * slot + 3] = boxes[from + 3];
  }
}

/** Writes at `parent` the box around the FAN boxes from `first` on. */
function enclose(boxes: Float64Array, first: number, parent: number): void {
  for (let k = 0; k < 4; k++) {
    const sign = 1 - (k & 2);
    let edge = sign * boxes[4 * first + k];
    for (let i = 4 * first + 4 + k; i < 4 * (first + FAN); i += 4) if (sign * boxes[i] < edge) edge = sign * boxes[i];
    boxes[4 * parent + k] = sign * edge;
  }
}
