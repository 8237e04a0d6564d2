import { squaredOffset } from '../geometry/distance.js';
import { HullTree } from '../geometry/hull-tree.js';
import type { Course, Gauge, Measure } from './measure.js';

/** The distance from a chord to the farthest vertex of its run. */
export const hausdorff: Measure = { name: 'hausdorff', gauge: (course) => new HausdorffGauge(course) };

class HausdorffGauge implements Gauge {
  private readonly xy: Float64Array;
  private readonly scale: Float64Array | undefined;
  private farthest = 0;

  constructor(course: Course) {
    this.xy = course.xy;
    this.scale = course.scale;
  }

  error(first: number, last: number, limit = Infinity): number {
    return (
      this.failure(first, last, limit) ||
      Math.sqrt(this.scan(first, last, first + 1, last, limit * limit * (1 + 1e-12)))
    );
  }

  worst(first: number, last: number): number {
    this.scan(first, last, first + 1, last, Infinity);
    return this.farthest;
  }

  indexed(start: number, end: number): Gauge {
    const hulls = new HullTree(this.xy, start, end, this.scale);
    return {
      error: (first, last, limit = Infinity) =>
        this.failure(first, last, limit) || hulls.farthest(first, last, limit).distance,
      worst: (first, last) => hulls.farthest(first, last).vertex,
    };
  }

  /** A chord that fails mostly fails in the middle. The distance there if it is over the limit, else 0. */
  private failure(first: number, last: number, limit: number): number {
    if (last - first < 5) return 0;
    const middle = (first + last) >>> 1;
    const distance = Math.sqrt(this.scan(first, last, middle, middle + 2, Infinity));
    return distance > limit ? distance : 0;
  }

  /** The largest squared distance to the chord among the vertices from `start` up to `end`; stops once over `limit`. */
  private scan(first: number, last: number, start: number, end: number, limit: number): number {
    const { xy, scale } = this;
    const x = xy[2 * first];
    const y = xy[2 * first + 1];
    const dx = xy[2 * last] - x;
    const dy = xy[2 * last + 1] - y;
    let largest = 0;
    let farthest = start;
    for (let i = 2 * start; i < 2 * end; i += 2) {
      const px = xy[i] - x;
      const py = xy[i + 1] - y;
      const squared =
        scale === undefined
          ? squaredOffset(px, py, dx, dy)
          : squaredOffset(px * scale[i], py * scale[i + 1], dx * scale[i], dy * scale[i + 1]);
      if (squared > largest) {
        largest = squared;
        farthest = i >> 1;
        if (squared > limit) break;
      }
    }
    this.farthest = farthest;
    return largest;
  }
}
