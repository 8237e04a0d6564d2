import { hausdorff } from './hausdorff.js';
import type { Course, Gauge, Measure } from './measure.js';

/** Difference area: the land that a chord moves to its left less the land that it moves to its right, without sign. */
export const area: Measure = { name: 'area', squareUnits: true, gauge: (course) => new AreaGauge(course) };

/** Runs up to this length are summed directly, which needs no tables and loses no digits to far-off vertices. */
const LONGEST_DIRECT = 8;

export class AreaGauge implements Gauge {
  private readonly offChord: Gauge;
  private trapezoids?: PrefixSums;
  private unitAreas?: PrefixSums;

  constructor(private readonly course: Course) {
    this.offChord = hausdorff.gauge(course);
  }

  error(first: number, last: number): number {
    return Math.abs(this.signed(first, last));
  }

  worst(first: number, last: number): number {
    return this.offChord.worst(first, last);
  }

  /** Positive where the run lies right of the chord. In longitude/latitude, square metres by the run's mean scale. */
  signed(first: number, last: number): number {
    return this.planar(first, last) * (this.course.scale ? this.unitAreaSum(first, last) / (last - first + 1) : 1);
  }

  /** The signed area of the ring that the run and its chord make, in the coordinates' own square units. */
  planar(first: number, last: number): number {
    const { xy } = this.course;
    const x = xy[2 * first];
    const y = xy[2 * first + 1];
    if (last - first > LONGEST_DIRECT) {
      this.trapezoids ??= new PrefixSums(xy.length / 2 - 1, (vertex) => trapezoid(xy, vertex, vertex + 1));
      return trapezoid(xy, first, last) - this.trapezoids.between(first, last);
    }
    let twice = 0;
    for (let i = 2 * first + 2; i < 2 * last; i += 2)
      twice += (xy[i] - x) * (xy[i + 3] - y) - (xy[i + 1] - y) * (xy[i + 2] - x);
    return twice / 2;
  }

  /** The ground area of a square unit, summed over the vertices from `first` to `last`. */
  unitAreaSum(first: number, last: number): number {
    const { scale } = this.course;
    if (!scale) return last - first + 1;
    this.unitAreas ??= new PrefixSums(scale.length / 2, (vertex) => scale[2 * vertex] * scale[2 * vertex + 1]);
    return this.unitAreas.between(first, last + 1);
  }
}

/** The signed area between a segment and the level of the course's first vertex. */
function trapezoid(xy: Float64Array, from: number, to: number): number {
  return ((xy[2 * to] - xy[2 * from]) * (xy[2 * to + 1] - xy[1] + (xy[2 * from + 1] - xy[1]))) / 2;
}

/** Running sums that also carry what rounding took from them, so that a short range of a long course stays accurate. */
class PrefixSums {
  private readonly sums: Float64Array;

  constructor(count: number, term: (index: number) => number) {
    const sums = (this.sums = new Float64Array(2 * count + 2));
    for (let i = 0; i < count; i++) {
      const before = sums[2 * i];
      const value = term(i);
      const sum = before + value;
      const taken = sum - before;
      sums[2 * i + 2] = sum;
      sums[2 * i + 3] = sums[2 * i + 1] + (before - (sum - taken) + (value - taken));
    }
  }

  between(start: number, end: number): number {
    const { sums } = this;
    return sums[2 * end] - sums[2 * start] + (sums[2 * end + 1] - sums[2 * start + 1]);
  }
}
