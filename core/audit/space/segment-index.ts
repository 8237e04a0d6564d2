import { coincide } from '../../geometry/predicates.js';
import type { Box } from '../../geometry/cells.js';
import type { Shapes } from '../../geometry/shapes.js';
import { BoxSearch } from './box-search.js';

/** The segment from vertex a to b = a + 1. A path without length has one segment, with b = a; no other has length 0. */
export type SegmentVisitor = (a: number, b: number, path: number) => unknown;
export type PairVisitor = (a: number, b: number, path: number, c: number, d: number, otherPath: number) => void;

const LONGEST_CHAIN = 32;
/** Paths with more chains than this are searched for laps. */
const MANY_CHAINS = 64;

/**
 * Finds the segments of some paths by place. They are held in chains that run one way in x and one way in y: such a
 * chain cannot meet itself, and the box of any part of it is that of the part's ends.
 *
 * Where a path runs along exactly the same chain again and again, only two laps are searched, and each later one is
 * paired with the first alone. So laps cost no more than their length, and every place where two paths meet is found.
 */
export class SegmentIndex {
  /** How many chains searches have looked at: a measure of work that is the same on every machine. */
  effort = 0;
  private readonly xy: Float64Array;
  /** First vertex, last vertex and path of each chain. */
  private readonly chains: number[] = [];
  /** The same for each later lap, and then the first vertex of the chain that it repeats. */
  private readonly laps: number[] = [];
  private readonly tree: BoxSearch;

  constructor(shapes: Shapes, firstPath: number, endPath: number) {
    const xy = (this.xy = shapes.xy);
    const { chains } = this;
    for (let path = firstPath; path < endPath; path++) {
      const from = chains.length;
      this.cut(path, shapes.pathStart[path], shapes.pathStart[path + 1] - 1);
      if (chains.length - from > 3 * MANY_CHAINS) this.setLapsAside(from);
    }
    const boxes = new Float64Array((chains.length / 3) * 4);
    for (let chain = 0, at = 0; chain < chains.length; chain += 3, at += 4)
      for (let k = 0; k < 2; k++) {
        boxes[at + k] = Math.min(xy[2 * chains[chain] + k], xy[2 * chains[chain + 1] + k]);
        boxes[at + k + 2] = Math.max(xy[2 * chains[chain] + k], xy[2 * chains[chain + 1] + k]);
      }
    this.tree = new BoxSearch(boxes);
  }

  /** Visits the segments whose boxes overlap `box`, until `visit` returns true. Says whether it did. */
  some(box: Box, visit: SegmentVisitor): boolean {
    const { chains } = this;
    return this.tree.some(box, (i) => {
      this.effort++;
      return this.search(chains[3 * i], chains[3 * i + 1], chains[3 * i + 2], box, visit);
    });
  }

  /** Visits the pairs of segments whose boxes overlap, but for neighbours in a chain. Yields as BoxSearch.pairs does. */
  *pairs(visit: PairVisitor): Generator<number> {
    const { chains, laps, xy } = this;
    for (let i = 0; i < laps.length; i += 4)
      for (let a = laps[i], c = laps[i + 3]; a < laps[i + 1]; a++, c++)
        if (!coincide(xy, a, xy, a + 1)) visit(c, c + 1, laps[i + 2], a, a + 1, laps[i + 2]);

    let path = 0;
    let otherPath = 0;
    const join = (a: number, b: number, c: number, d: number): void => {
      if (b - a <= 1 && d - c <= 1) {
        if (this.counts(a, b) && this.counts(c, d)) visit(a, b, path, c, d, otherPath);
      } else if (b - a >= d - c) {
        const middle = (a + b) >>> 1;
        if (overlap(xy, a, middle, c, d)) join(a, middle, c, d);
        if (overlap(xy, middle, b, c, d)) join(middle, b, c, d);
      } else {
        const middle = (c + d) >>> 1;
        if (overlap(xy, a, b, c, middle)) join(a, b, c, middle);
        if (overlap(xy, a, b, middle, d)) join(a, b, middle, d);
      }
    };
    yield* this.tree.pairs((one, other) => {
      const i = 3 * Math.min(one, other);
      const j = 3 * Math.max(one, other);
      path = chains[i + 2];
      otherPath = chains[j + 2];
      join(chains[i], chains[i + 1], chains[j], chains[j + 1]);
    });
  }

  private counts(a: number, b: number): boolean {
    return a === b || !coincide(this.xy, a, this.xy, b);
  }

  private search(a: number, b: number, path: number, box: Box, visit: SegmentVisitor): boolean {
    const { xy } = this;
    for (let k = 0; k < 2; k++) {
      const from = xy[2 * a + k];
      const to = xy[2 * b + k];
      if ((from < box[k] && to < box[k]) || (from > box[k + 2] && to > box[k + 2])) return false;
    }
    if (b - a <= 1) return this.counts(a, b) && visit(a, b, path) === true;
    const middle = (a + b) >>> 1;
    return this.search(a, middle, path, box, visit) || this.search(middle, b, path, box, visit);
  }

  private cut(path: number, start: number, last: number): void {
    const { xy, chains } = this;
    let first = start;
    // One bit each for east, west, north and south.
    let headings = 0;
    for (let v = start; v < last; v++) {
      const dx = xy[2 * v + 2] - xy[2 * v];
      const dy = xy[2 * v + 3] - xy[2 * v + 1];
      const heading = Number(dx > 0) | (Number(dx < 0) << 1) | (Number(dy > 0) << 2) | (Number(dy < 0) << 3);
      const both = headings | heading;
      if (both & (both >> 1) & 0b101 || (v - first >= LONGEST_CHAIN && heading !== 0)) {
        chains.push(first, v, path);
        first = v;
        headings = heading;
      } else headings = both;
    }
    chains.push(first, headings === 0 ? first : last, path);
  }

  private setLapsAside(from: number): void {
    const { xy, chains } = this;
    const size = 2 ** Math.ceil(Math.log2(chains.length - from));
    // By the hash of a chain's start: its entry in `chains` plus 1, negated once it has come twice.
    const table = new Int32Array(size);
    let end = from;
    for (let chain = from; chain < chains.length; chain += 3) {
      const [first, last, path] = [chains[chain], chains[chain + 1], chains[chain + 2]];
      let slot = hashOf(xy, first, last) & (size - 1);
      while (table[slot] !== 0 && !this.repeats(Math.abs(table[slot]) - 1, first, last)) slot = (slot + 1) & (size - 1);
      if (table[slot] < 0) {
        this.laps.push(first, last, path, chains[-table[slot] - 1]);
        continue;
      }
      table[slot] = table[slot] === 0 ? end + 1 : -table[slot];
      chains[end++] = first;
      chains[end++] = last;
      chains[end++] = path;
    }
    chains.length = end;
  }

  private repeats(chain: number, first: number, last: number): boolean {
    const shift = this.chains[chain] - first;
    if (this.chains[chain + 1] - last !== shift) return false;
    for (let v = first; v <= last; v++) if (!coincide(this.xy, v, this.xy, v + shift)) return false;
    return true;
  }
}

function overlap(xy: Float64Array, a: number, b: number, c: number, d: number): boolean {
  for (let k = 0; k < 2; k++) {
    const p = xy[2 * a + k];
    const q = xy[2 * b + k];
    const r = xy[2 * c + k];
    const s = xy[2 * d + k];
    if ((p < r && p < s && q < r && q < s) || (p > r && p > s && q > r && q > s)) return false;
  }
  return true;
}

const mixed = new Float64Array(1);
const mixedWords = new Int32Array(mixed.buffer);

function hashOf(xy: Float64Array, first: number, last: number): number {
  mixed[0] = xy[2 * first] + Math.E * xy[2 * first + 1] + Math.PI * xy[2 * last] + Math.LN2 * xy[2 * last + 1];
  const hash = Math.imul(mixedWords[0] ^ mixedWords[1], 0x9e3779b1);
  return hash ^ (hash >>> 15);
}
