import { squaredOffset } from '../../geometry/distance.js';
import { side } from '../../geometry/predicates.js';

/** A hull of up to so many corners is read faster from end to end than by bisection. */
const SMALL_HULL = 24;

/** The upper (turn 1) or lower (turn -1) side of a convex hull: its corners, ordered by x and then y. */
class Chain {
  corners = new Int32Array(64);
  size = 0;

  constructor(
    private readonly xy: Float64Array,
    private readonly turn: number,
  ) {}

  add(vertex: number): void {
    const at = this.placeOf(vertex);
    if (at < 0) return;
    const { corners, size } = this;
    if (at > 0 && at < size && !this.bulges(corners[at - 1], vertex, corners[at])) return;
    let before = at;
    while (before >= 2 && !this.bulges(corners[before - 2], corners[before - 1], vertex)) before--;
    let after = at;
    while (after + 1 < size && !this.bulges(vertex, corners[after], corners[after + 1])) after++;
    if (size === corners.length) (this.corners = new Int32Array(2 * size)).set(corners);
    if (after !== before + 1 && after < size) this.corners.copyWithin(before + 1, after, size);
    this.corners[before] = vertex;
    this.size += before + 1 - after;
  }

  /** The corner farthest in the direction (dx, dy), which must face this side of the hull. */
  extreme(dx: number, dy: number): number {
    const { xy, corners } = this;
    let low = 0;
    let high = this.size - 1;
    while (low < high) {
      const middle = (low + high) >>> 1;
      const a = 2 * corners[middle];
      const b = 2 * corners[middle + 1];
      if ((xy[b] - xy[a]) * dx + (xy[b + 1] - xy[a + 1]) * dy > 0) low = middle + 1;
      else high = middle;
    }
    return corners[low];
  }

  /** How many corners come before the vertex, or -1 if one is in the same place. */
  private placeOf(vertex: number): number {
    const { xy, corners } = this;
    let low = 0;
    let high = this.size;
    while (low < high) {
      const middle = (low + high) >>> 1;
      const corner = 2 * corners[middle];
      const lead = xy[2 * vertex] - xy[corner] || xy[2 * vertex + 1] - xy[corner + 1];
      if (lead === 0) return -1;
      if (lead > 0) low = middle + 1;
      else high = middle;
    }
    return low;
  }

  private bulges(a: number, b: number, c: number): boolean {
    const { xy } = this;
    return this.turn * side(xy[2 * a], xy[2 * a + 1], xy[2 * c], xy[2 * c + 1], xy[2 * b], xy[2 * b + 1]) > 0;
  }
}

/**
 * The convex hull of a growing run, in the plane. Distance to a segment is convex, so the vertex farthest from a chord
 * is a corner of its run's hull. It is found by bisection, unless the run overshoots an end of the chord.
 */
export class RunHull {
  private readonly upper: Chain;
  private readonly lower: Chain;
  private x = 0;
  private y = 0;

  constructor(private readonly xy: Float64Array) {
    this.upper = new Chain(xy, 1);
    this.lower = new Chain(xy, -1);
  }

  startAt(first: number): void {
    this.x = this.xy[2 * first];
    this.y = this.xy[2 * first + 1];
    this.upper.size = this.lower.size = 0;
    this.add(first);
  }

  add(vertex: number): void {
    this.upper.add(vertex);
    this.lower.add(vertex);
  }

  /** The Hausdorff error of the chord from the start to `last`, the vertex added last. */
  errorTo(last: number): number {
    const dx = this.xy[2 * last] - this.x;
    const dy = this.xy[2 * last + 1] - this.y;
    if (this.upper.size + this.lower.size <= SMALL_HULL || this.overshoots(dx, dy))
      return Math.sqrt(Math.max(this.farthest(this.upper, dx, dy), this.farthest(this.lower, dx, dy)));
    return Math.sqrt(Math.max(this.offset(this.extreme(-dy, dx), dx, dy), this.offset(this.extreme(dy, -dx), dx, dy)));
  }

  private overshoots(dx: number, dy: number): boolean {
    const squaredLength = dx * dx + dy * dy;
    return (
      squaredLength === 0 ||
      this.along(this.extreme(-dx, -dy), dx, dy) < 0 ||
      this.along(this.extreme(dx, dy), dx, dy) > squaredLength
    );
  }

  private extreme(dx: number, dy: number): number {
    return (dy > 0 ? this.upper : this.lower).extreme(dx, dy);
  }

  private farthest({ corners, size }: Chain, dx: number, dy: number): number {
    let most = 0;
    for (let i = 0; i < size; i++) {
      const offset = this.offset(corners[i], dx, dy);
      if (offset > most) most = offset;
    }
    return most;
  }

  private along(vertex: number, dx: number, dy: number): number {
    return (this.xy[2 * vertex] - this.x) * dx + (this.xy[2 * vertex + 1] - this.y) * dy;
  }

  private offset(vertex: number, dx: number, dy: number): number {
    return squaredOffset(this.xy[2 * vertex] - this.x, this.xy[2 * vertex + 1] - this.y, dx, dy);
  }
}
