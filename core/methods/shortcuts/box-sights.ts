import type { Course } from '../../measures/measure.js';
import { CLEAR, Sight } from './sight.js';

/**
 * A sight in which each dropped vertex confines the chord to a disc of some plane. It keeps the box that the discs
 * have in common, and the four discs that bound it.
 */
abstract class BoxSight extends Sight {
  /** The box as four upper bounds, on x, y, -x and -y, and the vertex that set each. */
  private readonly bounds = new Float64Array(4);
  private readonly setters = new Int32Array(4);

  from(origin: number): void {
    this.origin = origin;
    this.bounds[0] = this.bounds[1] = this.bounds[2] = this.bounds[3] = Infinity;
  }

  blocker(target: number): number {
    const divisor = this.divisor(target);
    if (divisor === 0 || this.bounds[0] === Infinity) return CLEAR;
    const x = this.offset(target, 0) / divisor;
    const y = this.offset(target, 1) / divisor;
    for (let side = 0; side < 4; side++) {
      const vertex = this.setters[side];
      if (!this.isNear(vertex, x * this.divisor(vertex), y * this.divisor(vertex))) return vertex;
    }
    return CLEAR;
  }

  /** What divides a vertex's offset from the origin to give its place in the plane. */
  protected abstract divisor(vertex: number): number;

  /** Adds a vertex's disc. False if the box is then empty. */
  protected confine(vertex: number): boolean {
    const { bounds, scale } = this;
    const scaleX = scale ? scale[2 * vertex] : 1;
    const scaleY = scale ? scale[2 * vertex + 1] : 1;
    const dx = this.offset(vertex, 0);
    const dy = this.offset(vertex, 1);
    const divisor = this.divisor(vertex);
    const radius = this.radius(dx * scaleX, dy * scaleY);
    this.tighten(0, (dx + radius / scaleX) / divisor, vertex);
    this.tighten(1, (dy + radius / scaleY) / divisor, vertex);
    this.tighten(2, (radius / scaleX - dx) / divisor, vertex);
    this.tighten(3, (radius / scaleY - dy) / divisor, vertex);
    return bounds[0] >= -bounds[2] && bounds[1] >= -bounds[3];
  }

  /** Whether a vertex is within the tolerance of the point at (x, y) from the origin. */
  protected isNear(vertex: number, x: number, y: number): boolean {
    const scaleX = this.scale ? this.scale[2 * vertex] : 1;
    const scaleY = this.scale ? this.scale[2 * vertex + 1] : 1;
    const dx = this.offset(vertex, 0) * scaleX;
    const dy = this.offset(vertex, 1) * scaleY;
    const offX = dx - x * scaleX;
    const offY = dy - y * scaleY;
    const radius = this.radius(dx, dy);
    return offX * offX + offY * offY <= radius * radius;
  }

  private offset(vertex: number, axis: number): number {
    return this.xy[2 * vertex + axis] - this.xy[2 * this.origin + axis];
  }

  private tighten(side: number, bound: number, vertex: number): void {
    if (bound >= this.bounds[side]) return;
    this.bounds[side] = bound;
    this.setters[side] = vertex;
  }
}

/** For the discrete Fréchet measure: from the first vertex that is not near the origin, all must be near the other end. */
export class EndSight extends BoxSight {
  private stepsToFirstFar = Infinity;

  override from(origin: number): void {
    super.from(origin);
    this.stepsToFirstFar = Infinity;
  }

  drop(vertex: number): boolean {
    const steps = Math.abs(vertex - this.origin);
    if (steps < this.stepsToFirstFar) {
      if (this.isNear(vertex, 0, 0)) return true;
      this.stepsToFirstFar = steps;
    }
    return this.confine(vertex);
  }

  protected divisor(): number {
    return 1;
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

  /** A fix at the time of the chord's start is measured against that start. */
  drop(vertex: number): boolean {
    return this.divisor(vertex) > 0 ? this.confine(vertex) : vertex < this.origin || this.isNear(vertex, 0, 0);
  }

  protected divisor(vertex: number): number {
    return Math.abs(this.time[vertex] - this.time[this.origin]);
  }
}
