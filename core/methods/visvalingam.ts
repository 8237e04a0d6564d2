import { Heap } from '../geometry/heap.js';
import type { Brief, Method, Proposer } from './method.js';

/** Visvalingam-Whyatt: drop the vertex with the smallest triangle, among those whose new chord is within the tolerance. */
export const visvalingam: Method = { name: 'visvalingam', proposer: (brief) => new Eliminator(brief, 0) };

/** The same, with a sharp corner's triangle counting for less, so that spikes go first. The weight is mapshaper's. */
export const weightedVisvalingam: Method = {
  name: 'visvalingam-weighted',
  proposer: (brief) => new Eliminator(brief, 0.7),
};

/** A long chord that swallowed its neighbours one by one would be measured again for each, in quadratic time. */
const LONG_RUN = 512;
const MOST_UNEVEN = 32;

class Eliminator implements Proposer {
  private heap = new Heap(0);
  /** The neighbours of each vertex that is left, counted from the start of the stretch. */
  private before = new Int32Array(0);
  private after = new Int32Array(0);

  constructor(
    private readonly brief: Brief,
    private readonly sharpnessWeight: number,
  ) {}

  propose(first: number, last: number): number[] {
    return this.eliminate(first, last, 0);
  }

  divide(first: number, last: number): number[] {
    return this.eliminate(first, last, 1);
  }

  private eliminate(first: number, last: number, fewest: number): number[] {
    const { gauge, tolerance, pace } = this.brief;
    const span = last - first;
    if (span >= this.after.length) {
      const capacity = Math.max(span + 1, 2 * this.after.length);
      this.heap = new Heap(capacity);
      this.before = new Int32Array(capacity);
      this.after = new Int32Array(capacity);
    }
    const { heap, before, after } = this;
    while (heap.size > 0) heap.pop();
    for (let at = 0; at <= span; at++) {
      before[at] = at - 1;
      after[at] = at + 1;
    }
    for (let at = 1; at < span; at++) this.enqueue(first, at);

    // A vertex that cannot go leaves the queue, and is tried again when a neighbour goes.
    for (let left = span - 1; left > fewest && heap.size > 0;) {
      const at = heap.pop();
      const [from, to] = [before[at], after[at]];
      if (gauge.error(first + from, first + to, tolerance) > tolerance) continue;
      after[from] = to;
      before[to] = from;
      if (from > 0) this.enqueue(first, from);
      if (to < span) this.enqueue(first, to);
      if (--left % 4096 === 4095) pace.pulse(span - left);
    }
    const kept: number[] = [];
    for (let at = after[0]; at < span; at = after[at]) kept.push(first + at);
    return kept;
  }

  /** Among equal triangles the shortest run goes first, which keeps a straight line's chords even. */
  private enqueue(first: number, at: number): void {
    const [from, to] = [this.before[at], this.after[at]];
    const postponed = to - from > LONG_RUN && Math.min(at - from, to - at) * MOST_UNEVEN < to - from;
    this.heap.set(at, postponed ? Infinity : this.weight(first + from, first + at, first + to), to - from);
  }

  private weight(from: number, vertex: number, to: number): number {
    const { xy, scale } = this.brief.course;
    const scaleX = scale ? scale[2 * vertex] : 1;
    const scaleY = scale ? scale[2 * vertex + 1] : 1;
    const ax = (xy[2 * from] - xy[2 * vertex]) * scaleX;
    const ay = (xy[2 * from + 1] - xy[2 * vertex + 1]) * scaleY;
    const bx = (xy[2 * to] - xy[2 * vertex]) * scaleX;
    const by = (xy[2 * to + 1] - xy[2 * vertex + 1]) * scaleY;
    const triangle = Math.abs(ax * by - ay * bx);
    if (this.sharpnessWeight === 0 || triangle === 0) return triangle;
    const dot = ax * bx + ay * by;
    return triangle * (1 - (this.sharpnessWeight * dot) / Math.sqrt(dot * dot + triangle * triangle));
  }
}
