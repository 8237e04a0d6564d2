import { distanceToSegment } from '../../geometry/distance.js';
import type { Course } from '../../measures/measure.js';
import { blockCount, blockNumber } from './sight.js';

/** Stands for a radius of 0, which marks a block that has not been measured. */
const THINNEST = 1e-100;

/**
 * Bounds each block of a course by a capsule: the segment between its ends, and a radius. Distances are taken at the
 * block's largest scale, so that they are never too small. A block is measured when it is first selected.
 */
export class Capsules {
  /** For each block: its radius, or 0 if unknown; in longitude/latitude also its largest and smallest scales. */
  private readonly table: Float64Array;
  private readonly stride: number;
  private first = 0;
  private last = 0;
  private radius = NaN;
  private scaleX = 1;
  private scaleY = 1;
  leastScaleX = 1;
  leastScaleY = 1;

  constructor(private readonly course: Course) {
    this.stride = course.scale ? 5 : 1;
    this.table = new Float64Array(this.stride * blockCount(course));
  }

  /** Makes the other methods speak of this block. */
  select(start: number, size: number): this {
    const { table } = this;
    const at = this.stride * blockNumber(start, size);
    this.first = start;
    this.last = start + size - 1;
    if (this.course.scale) {
      if (table[at] === 0) this.measureScales(this.course.scale, at);
      this.scaleX = table[at + 1];
      this.scaleY = table[at + 2];
      this.leastScaleX = table[at + 3];
      this.leastScaleY = table[at + 4];
    }
    this.radius = table[at] ||= this.measureRadius();
    return this;
  }

  lengthOf(dx: number, dy: number): number {
    const [east, north] = [dx * this.scaleX, dy * this.scaleY];
    return Math.sqrt(east * east + north * north);
  }

  /** No vertex is farther than this from the block's first, at the given scale. */
  extent(scaleX: number, scaleY: number): number {
    const { xy } = this.course;
    const { first, last } = this;
    const length = this.lengthOf(xy[2 * last] - xy[2 * first], xy[2 * last + 1] - xy[2 * first + 1]);
    return (length + this.radius) * Math.max(scaleX / this.scaleX, scaleY / this.scaleY);
  }

  /** No vertex is farther than this from the segment that runs from (x, y) along (dx, dy). */
  greatestDistance(x: number, y: number, dx: number, dy: number): number {
    const { xy } = this.course;
    const { first, last, scaleX, scaleY } = this;
    const atFirst = distanceToSegment(xy[2 * first] - x, xy[2 * first + 1] - y, 0, 0, dx, dy, scaleX, scaleY);
    const atLast = distanceToSegment(xy[2 * last] - x, xy[2 * last + 1] - y, 0, 0, dx, dy, scaleX, scaleY);
    return Math.max(atFirst, atLast) + this.radius;
  }

  /** A lower bound of the cross product of (dx, dy) with a vertex's offset from (x, y): positive if all lie left. */
  leastOffset(x: number, y: number, dx: number, dy: number): number {
    const { xy } = this.course;
    const { first, last } = this;
    const atFirst = dx * (xy[2 * first + 1] - y) - dy * (xy[2 * first] - x);
    const atLast = dx * (xy[2 * last + 1] - y) - dy * (xy[2 * last] - x);
    return Math.min(atFirst, atLast) - (this.radius * this.lengthOf(dx, dy)) / (this.scaleX * this.scaleY);
  }

  private measureRadius(): number {
    const { xy } = this.course;
    const { first, last, scaleX, scaleY } = this;
    const [ax, ay, bx, by] = [xy[2 * first], xy[2 * first + 1], xy[2 * last], xy[2 * last + 1]];
    let radius = THINNEST;
    for (let v = first + 1; v < last; v++)
      radius = Math.max(radius, distanceToSegment(xy[2 * v], xy[2 * v + 1], ax, ay, bx, by, scaleX, scaleY));
    return radius;
  }

  private measureScales(scale: Float64Array, at: number): void {
    const { table } = this;
    table[at + 3] = table[at + 4] = Infinity;
    for (let i = 2 * this.first; i < 2 * this.last + 2; i++) {
      const axis = at + (i & 1);
      table[axis + 1] = Math.max(table[axis + 1], scale[i]);
      table[axis + 3] = Math.min(table[axis + 3], scale[i]);
    }
  }
}
