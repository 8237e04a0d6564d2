import type { Course } from '../../measures/measure.js';
import { CLEAR, Sight } from './sight.js';

/** A sight in which each dropped vertex confines the chord to a disc of some plane. It keeps the discs' common box. */
abstract class BoxSight extends Sight {
  /** The box as four upper bounds, on x, y, -x and -y, and the vertex that set each. */
  private readonly bounds = new Float64Array(4);
  private readonly setters = new Int32Array(4);

  from(origin: number): void {
    this.origin = origin;
    this.bounds[0] = this.bounds[1] = this.bounds[2] = this.bounds[3] = Infinity;
  }

  drop(vertex: number): boolean {
    const { bounds, scale } = this;
    const scaleX = scale ? scale[2 * vertex] : 1;
    const scaleY = scale ? scale[2 * vertex + 1] : 1;
    const dx = this.offset(vertex, 0);
    const dy = this.offset(vertex, 1);
    const radius = this.radius(dx * scaleX, dy * scaleY);
    const near = (dx * scaleX) ** 2 + (dy * scaleY) ** 2 <= radius * radius;
    // A vertex that sets no disc is measured against the chord's start.
    if (!this.confines(vertex, near)) return near || vertex < this.origin;
    const divisor = this.divisor(vertex);
    this.tighten(0, (dx + radius / scaleX) / divisor, vertex);
    this.tighten(1, (dy + radius / scaleY) / divisor, vertex);
    this.tighten(2, (radius / scaleX - dx) / divisor, vertex);
    this.tighten(3, (radius / scaleY - dy) / divisor, vertex);
    return bounds[0] >= -bounds[2] && bounds[1] >= -bounds[3];
  }

  blocker(target: number): number {
    const { bounds, setters } = this;
    const divisor = this.divisor(target);
    if (divisor === 0) return CLEAR;
    const x = this.offset(target, 0) / divisor;
    const y = this.offset(target, 1) / divisor;
    if (x > bounds[0]) return setters[0];
    if (y > bounds[1]) return setters[1];
    if (-x > bounds[2]) return setters[2];
    return -y > bounds[3] ? setters[3] : CLEAR;
  }

  /** What divides a vertex's offset from the origin to give its place in the plane. */
  protected abstract divisor(vertex: number): number;

  /** Whether a dropped vertex sets a disc. `near` says if it is within the tolerance of the origin. */
  protected abstract confines(vertex: number, near: boolean): boolean;

  private offset(vertex: number, axis: number): number {
    return this.xy[2 * vertex + axis] - this.xy[2 * this.origin + axis];
  }

  private tighten(side: number, bound: number, vertex: number): void {
    if (bound >= this.bounds[side]) return;
    this.bounds[side] = bound;
    this.setters[side] = vertex;
  }
}

/** For the discrete Fréchet measure: a vertex that is not near the origin must be near the chord's other end. */
export class EndSight extends BoxSight {
  protected divisor(): number {
    return 1;
  }

  protected confines(_vertex: number, near: boolean): boolean {
    return !near;
  }
}

/** For the synchronised distance: each dropped fix bounds the chord's velocity. */
export class VelocitySight extends BoxSight {
  constructor(
    course: Course,
    private readonly time: Float64Array,
    tolerance: number,
    lean: number,
  ) {
    super(course, tolerance, lean);
  }

  protected divisor(vertex: number): number {
    return Math.abs(this.time[vertex] - this.time[this.origin]);
  }

  protected confines(vertex: number): boolean {
    return this.divisor(vertex) > 0;
  }
}
