import { segmentNearBox, writeBox } from '../geometry/boxes.js';
import { distanceToSegment } from '../geometry/distance.js';
import { metresPerX, metresPerY } from '../geometry/ellipsoid.js';
import { IntList } from '../geometry/int-list.js';
import { APART, contact } from '../geometry/predicates.js';
import type { ContextIndex } from './context-index.js';
import type { Run } from './rule.js';

const BLOCK_SEGMENTS = 16;
const UNKNOWN = -1;

/**
 * The context paths near one run, and how the run and its chord lie to each. The rules that look at context share it,
 * so that nothing is worked out twice. After `look`, the paths are numbered from 0 up to `count`.
 */
export class Surroundings {
  count = 0;
  private xy: Float64Array = new Float64Array(0);
  private first = -1;
  private last = -1;
  private readonly pieces = new IntList();
  private readonly pieceStart = new IntList();
  private readonly chordMet = new IntList();
  private readonly runMet = new IntList();
  /** The boxes of the run's blocks of segments, once they have been needed. */
  private blocks = new Float64Array(64);
  private blocksKnown = false;
  /** The most units of x and of y that a unit of distance can be here. */
  private unitsX = 1;
  private unitsY = 1;

  constructor(readonly context: ContextIndex) {}

  /** Forgets the last run, for a caller whose coordinates change. */
  forget(): void {
    this.first = -1;
  }

  look(run: Run): void {
    const { xy, first, last } = run;
    if (first === this.first && last === this.last && xy === this.xy) return;
    this.xy = xy;
    this.first = first;
    this.last = last;
    this.blocksKnown = false;
    this.count = this.pieceStart.length = this.chordMet.length = this.runMet.length = 0;
    if (last - first < 2) return;
    const { pieces, context } = this;
    this.gatherPieces(run);
    for (let i = 0; i < pieces.length; i++) {
      if (i > 0 && context.piecePath[pieces.items[i]] === context.piecePath[pieces.items[i - 1]]) continue;
      this.pieceStart.push(i);
      this.chordMet.push(UNKNOWN);
      this.runMet.push(UNKNOWN);
    }
    this.count = this.pieceStart.length;
    this.pieceStart.push(pieces.length);
  }

  /** The number in the context of a path here. */
  path(near: number): number {
    return this.context.piecePath[this.pieces.items[this.pieceStart.items[near]]];
  }

  chordMeets(near: number): boolean {
    if (this.chordMet.items[near] === UNKNOWN) this.chordMet.items[near] = +(this.chordDistance(near, 0) === 0);
    return this.chordMet.items[near] === 1;
  }

  runMeets(near: number): boolean {
    if (this.runMet.items[near] === UNKNOWN) this.runMet.items[near] = +this.runComesWithin(near, 0);
    return this.runMet.items[near] === 1;
  }

  /** The distance from the chord to a path if it is at most `limit`, else more than that. */
  chordDistance(near: number, limit: number): number {
    let least = Infinity;
    for (let i = this.pieceStart.items[near]; i < this.pieceStart.items[near + 1] && least > 0; i++)
      least = Math.min(least, this.distanceToPiece(this.first, this.last, this.pieces.items[i], limit));
    return least;
  }

  runComesWithin(near: number, distance: number): boolean {
    const { xy, first, last } = this;
    const { pieceBoxes } = this.context;
    const blocks = this.blockBoxes();
    for (let i = this.pieceStart.items[near]; i < this.pieceStart.items[near + 1]; i++) {
      const piece = this.pieces.items[i];
      const minX = pieceBoxes[4 * piece] - distance * this.unitsX;
      const minY = pieceBoxes[4 * piece + 1] - distance * this.unitsY;
      const maxX = pieceBoxes[4 * piece + 2] + distance * this.unitsX;
      const maxY = pieceBoxes[4 * piece + 3] + distance * this.unitsY;
      for (let start = first, at = 0; start < last; start += BLOCK_SEGMENTS, at += 4) {
        if (blocks[at] > maxX || blocks[at + 1] > maxY || blocks[at + 2] < minX || blocks[at + 3] < minY) continue;
        for (let v = start; v < Math.min(last, start + BLOCK_SEGMENTS); v++)
          if (
            segmentNearBox(xy, v, v + 1, minX, minY, maxX, maxY) &&
            this.distanceToPiece(v, v + 1, piece, distance) <= distance
          )
            return true;
      }
    }
    return false;
  }

  /** Leaves in `pieces`, ascending, those that the run or the chord could meet or come too near. */
  private gatherPieces({ xy, first, last, minX, minY, maxX, maxY, reach }: Run): void {
    const { pieces } = this;
    const { tree, ellipsoid, largestMinDistance } = this.context;
    this.unitsX = this.unitsY = 1 + 1e-9;
    if (ellipsoid) {
      this.unitsY /= metresPerY(ellipsoid, 0);
      const latitude = Math.max(-minY, maxY) + largestMinDistance * this.unitsY;
      this.unitsX /= metresPerX(ellipsoid, Math.min(latitude, Math.PI / 2 / ellipsoid.radiansPerUnit));
    }
    const padX = largestMinDistance * this.unitsX;
    const padY = largestMinDistance * this.unitsY;
    tree.search(minX - padX, minY - padY, maxX + padX, maxY + padY, pieces);

    // Of those, keep the ones that reach the band along the chord.
    const x = xy[2 * first];
    const y = xy[2 * first + 1];
    const dx = xy[2 * last] - x;
    const dy = xy[2 * last + 1] - y;
    const band = reach * Math.sqrt(dx * dx + dy * dy);
    let length = 0;
    for (let i = 0; i < pieces.length; i++) {
      const at = 4 * pieces.items[i];
      const left = tree.boxes[at] - x;
      const bottom = tree.boxes[at + 1] - y;
      const right = tree.boxes[at + 2] - x;
      const top = tree.boxes[at + 3] - y;
      const across = Math.abs((left + right) * dy - (bottom + top) * dx) / 2;
      const spread = ((right - left) / 2 + padX) * Math.abs(dy) + ((top - bottom) / 2 + padY) * Math.abs(dx);
      if (across <= (band + spread) * (1 + 1e-9)) pieces.items[length++] = tree.order[pieces.items[i]];
    }
    pieces.length = length;
    if (length > 1) pieces.view().sort();
  }

  private blockBoxes(): Float64Array {
    if (this.blocksKnown) return this.blocks;
    const { xy, first, last } = this;
    const needed = 4 * Math.ceil((last - first) / BLOCK_SEGMENTS);
    if (this.blocks.length < needed) this.blocks = new Float64Array(2 * needed);
    for (let start = first, at = 0; start < last; start += BLOCK_SEGMENTS, at += 4)
      writeBox(xy, start, Math.min(last, start + BLOCK_SEGMENTS), this.blocks, at);
    this.blocksKnown = true;
    return this.blocks;
  }

  /** The distance from the segment a–b to a piece if it is at most `limit`, else more than that. 0 only if they meet. */
  private distanceToPiece(a: number, b: number, piece: number, limit: number): number {
    const { xy, context } = this;
    const minX = Math.min(xy[2 * a], xy[2 * b]) - limit * this.unitsX;
    const minY = Math.min(xy[2 * a + 1], xy[2 * b + 1]) - limit * this.unitsY;
    const maxX = Math.max(xy[2 * a], xy[2 * b]) + limit * this.unitsX;
    const maxY = Math.max(xy[2 * a + 1], xy[2 * b + 1]) + limit * this.unitsY;
    let least = Infinity;
    for (let c = context.pieceFirst[piece]; c < context.pieceLast[piece]; c++) {
      if (!segmentNearBox(context.xy, c, c + 1, minX, minY, maxX, maxY)) continue;
      if (contact(xy, a, b, context.xy, c, c + 1) !== APART) return 0;
      if (limit === 0) continue;
      least = Math.min(
        least,
        this.distance(xy, a, context.xy, c, c + 1),
        this.distance(xy, b, context.xy, c, c + 1),
        this.distance(context.xy, c, xy, a, b),
        this.distance(context.xy, c + 1, xy, a, b),
      );
    }
    return Math.max(least, Number.MIN_VALUE);
  }

  private distance(p: Float64Array, vertex: number, q: Float64Array, a: number, b: number): number {
    const { ellipsoid } = this.context;
    const y = p[2 * vertex + 1];
    const scaleX = ellipsoid ? metresPerX(ellipsoid, y) : 1;
    const scaleY = ellipsoid ? metresPerY(ellipsoid, y) : 1;
    return distanceToSegment(p[2 * vertex], y, q[2 * a], q[2 * a + 1], q[2 * b], q[2 * b + 1], scaleX, scaleY);
  }
}
