import { IntList } from '../geometry/int-list.js';
import { contact, TOUCHING } from '../geometry/predicates.js';
import type { Pieces } from './pieces.js';

const SHORT_PIECE = 8;

/** Finds the loose contacts of two pieces. */
export class PieceWalk {
  contactsSeen = 0;
  private readonly pairs = new IntList();

  constructor(private readonly pieces: Pieces) {}

  /** The contacts that were recorded since the last call: two segments and a kind for each. */
  takePairs(): Int32Array {
    const pairs = this.pairs.view().slice();
    this.pairs.length = 0;
    return pairs;
  }

  /** Drops from `others` the short pieces that lie wholly to one side of a piece, as most do where lines run side by side. */
  dropThoseAside(slot: number, others: IntList): void {
    const { xy, first, segments, tree } = this.pieces;
    const start = 2 * first[slot];
    const end = start + 2 * segments[slot];
    const x = xy[start];
    const y = xy[start + 1];
    const dx = xy[end] - x;
    const dy = xy[end + 1] - y;
    let low = 0;
    let high = 0;
    for (let i = start + 2; i < end; i += 2) {
      const across = (xy[i] - x) * dy - (xy[i + 1] - y) * dx;
      low = Math.min(low, across);
      high = Math.max(high, across);
    }
    const doubt = (Math.abs(dx) + Math.abs(dy)) * tree.rounding;
    const { items, length } = others;
    let kept = 0;
    for (let n = 0; n < length; n++) {
      const other = (items[kept] = items[n]);
      let above = +(segments[other] <= SHORT_PIECE);
      let below = above;
      for (let i = 2 * first[other], last = i + 2 * above * segments[other]; i <= last; i += 2) {
        const across = (xy[i] - x) * dy - (xy[i + 1] - y) * dx;
        above &= +(across > high + doubt);
        below &= +(across < low - doubt);
      }
      kept += (above | below) ^ 1;
    }
    others.length = kept;
  }

  /** One bit for each segment of the first piece that has a contact with the second. Walks along both at once. */
  compare(slot: number, other: number, record: boolean): number {
    const { xy, first: firsts, segments, way, group } = this.pieces;
    const { boxes } = this.pieces.tree;
    if (group !== undefined && group[slot] !== group[other]) return 0;
    const first = firsts[slot];
    const last = first + segments[slot];
    const axis = way[slot] >> 1;
    const sign = 1 - 2 * (way[slot] & 1);
    const otherAxis = way[other] >> 1;
    const otherSign = 1 - 2 * (way[other] & 1);
    const otherLast = firsts[other] + segments[other];
    // One carries on from the other, the same way.
    if (way[slot] === way[other] && (last === firsts[other] || first === otherLast)) return 0;
    // The stretch of the other piece's way that this one's box takes up.
    const near = otherSign * boxes[4 * slot + otherAxis + 1 - otherSign];
    const far = otherSign * boxes[4 * slot + otherAxis + 1 + otherSign];
    const acrossMin = boxes[4 * slot + 1 - otherAxis];
    const acrossMax = boxes[4 * slot + 3 - otherAxis];
    let met = 0;
    let cursor = -1;
    let t = firstReaching(xy, firsts[other], otherLast, otherAxis, otherSign, near);
    for (; t < otherLast && otherSign * xy[2 * t + otherAxis] <= far; t++) {
      if (!overlaps(xy, 2 * t + 1 - otherAxis, acrossMin, acrossMax)) continue;
      const from = sign * xy[2 * t + axis];
      const to = sign * xy[2 * t + 2 + axis];
      const low = from < to ? from : to;
      const high = from < to ? to : from;
      if (cursor < 0) cursor = firstReaching(xy, first, last, axis, sign, low);
      while (cursor > first && sign * xy[2 * cursor + axis] >= low) cursor--;
      while (cursor < last && sign * xy[2 * cursor + 2 + axis] < low) cursor++;
      const a = xy[2 * t + 1 - axis];
      const b = xy[2 * t + 3 - axis];
      for (let s = cursor; s < last && sign * xy[2 * s + axis] <= high; s++)
        if (overlaps(xy, 2 * s + 1 - axis, a < b ? a : b, a < b ? b : a) && this.meet(s, t, record))
          met |= 1 << (s - first);
    }
    return met;
  }

  private meet(s: number, t: number, record: boolean): boolean {
    const { xy } = this.pieces;
    if (Math.abs(s - t) === 1 && turnsGently(xy, Math.max(s, t))) return false;
    const kind = contact(xy, s, s + 1, xy, t, t + 1);
    if (kind < TOUCHING) return false;
    this.contactsSeen++;
    if (record) for (const item of [s, t, kind]) this.pairs.push(item);
    return true;
  }
}

/** The first segment of a piece whose end has advanced to `position`, or else its last. */
function firstReaching(
  xy: Float64Array,
  first: number,
  last: number,
  axis: number,
  sign: number,
  position: number,
): number {
  for (let high = last - 1; first < high;) {
    const middle = (first + high) >> 1;
    if (sign * xy[2 * middle + 2 + axis] < position) first = middle + 1;
    else high = middle;
  }
  return first;
}

/** Whether a path turns by less than a right angle at a vertex, so that its two segments there cannot overlap. */
function turnsGently(xy: Float64Array, vertex: number): boolean {
  const i = 2 * vertex;
  return (xy[i] - xy[i - 2]) * (xy[i + 2] - xy[i]) + (xy[i + 1] - xy[i - 1]) * (xy[i + 3] - xy[i + 1]) > 0;
}

/** Whether the ordinate at `xy[at]` and that of the next vertex span any of the range. */
function overlaps(xy: Float64Array, at: number, min: number, max: number): boolean {
  return ((+(xy[at] >= min) | +(xy[at + 2] >= min)) & (+(xy[at] <= max) | +(xy[at + 2] <= max))) !== 0;
}
