import { squaredOffset } from '../../geometry/distance.js';
import { Capsules } from './capsules.js';
import { CLEAR, Sight } from './sight.js';

/**
 * Chan and Chin's wedge, for the Hausdorff measure: the directions in which a ray from the origin passes within the
 * tolerance of every dropped vertex. Its edges are vectors in the course's own coordinates, so in longitude/latitude
 * each vertex brings its own ellipse.
 */
export class Wedge extends Sight {
  /** The vertices whose tangents are the edges; CLEAR while every direction is free. */
  private leftVertex = CLEAR;
  private rightVertex = CLEAR;
  private leftX = NaN;
  private leftY = NaN;
  private rightX = NaN;
  private rightY = NaN;
  private x = NaN;
  private y = NaN;
  /** The dropped vertex farthest from the origin, which a chord must not stop short of, and its squared distance. */
  protected farthest = CLEAR;
  protected reach = NaN;
  /** The same distance for the blocks that were dropped whole; an upper bound. */
  private blockReach = NaN;
  /** The smallest scales among the dropped vertices. */
  private leastScaleX = NaN;
  private leastScaleY = NaN;
  private capsules?: Capsules;

  from(origin: number): void {
    this.origin = origin;
    this.x = this.xy[2 * origin];
    this.y = this.xy[2 * origin + 1];
    this.leftVertex = this.rightVertex = this.farthest = CLEAR;
    this.reach = this.blockReach = 0;
    this.leastScaleX = this.leastScaleY = this.scale === undefined ? 1 : Number.MAX_VALUE;
  }

  drop(vertex: number): boolean {
    const { xy, scale } = this;
    let px = xy[2 * vertex] - this.x;
    let py = xy[2 * vertex + 1] - this.y;
    if (scale !== undefined) {
      px *= scale[2 * vertex];
      py *= scale[2 * vertex + 1];
      this.leastScaleX = Math.min(this.leastScaleX, scale[2 * vertex]);
      this.leastScaleY = Math.min(this.leastScaleY, scale[2 * vertex + 1]);
    }
    const radius = this.radius(px, py);
    const squared = px * px + py * py;
    if (radius < 0) return false;
    if (squared <= radius * radius) return true;
    if (squared > this.reach) {
      this.reach = squared;
      this.farthest = vertex;
    }

    const tangent = Math.sqrt(squared - radius * radius);
    let leftX = px * tangent - py * radius;
    let leftY = py * tangent + px * radius;
    let rightX = px * tangent + py * radius;
    let rightY = py * tangent - px * radius;
    if (scale !== undefined) {
      leftX *= scale[2 * vertex + 1];
      rightX *= scale[2 * vertex + 1];
      leftY *= scale[2 * vertex];
      rightY *= scale[2 * vertex];
    }

    let narrowsRight = true;
    let narrowsLeft = true;
    if (this.leftVertex !== CLEAR) {
      narrowsRight = this.rightX * rightY > this.rightY * rightX;
      const overlap = narrowsRight
        ? rightX * this.leftY >= rightY * this.leftX
        : this.rightX * leftY >= this.rightY * leftX;
      if (!overlap) return false;
      narrowsLeft = leftX * this.leftY > leftY * this.leftX;
    }
    if (narrowsRight) {
      this.rightVertex = vertex;
      this.rightX = rightX;
      this.rightY = rightY;
    }
    if (narrowsLeft) {
      this.leftVertex = vertex;
      this.leftX = leftX;
      this.leftY = leftY;
    }
    return true;
  }

  blocker(target: number): number {
    if (this.leftVertex === CLEAR) return CLEAR;
    const dx = this.xy[2 * target] - this.x;
    const dy = this.xy[2 * target + 1] - this.y;
    if (this.rightX * dy < this.rightY * dx) return this.rightVertex;
    if (dx * this.leftY < dy * this.leftX) return this.leftVertex;
    return this.reach <= this.covered(target) || !this.stopsShort(target) ? CLEAR : this.farthest;
  }

  override vouches(target: number): boolean {
    return Math.max(this.reach, this.blockReach) <= this.covered(target);
  }

  override hides(start: number, size: number): boolean {
    if (this.leftVertex === CLEAR) return false;
    const capsule = this.capsuleOf(start, size);
    return (
      capsule.leastOffset(this.x, this.y, this.leftX, this.leftY) > 0 ||
      capsule.leastOffset(this.x, this.y, -this.rightX, -this.rightY) > 0 ||
      this.stopsShort(start, capsule)
    );
  }

  override dropsBlock(start: number, size: number, target: number): boolean {
    const capsule = this.capsuleOf(start, size);
    const { x, y, tolerance } = this;
    const near = capsule.greatestDistance(x, y, 0, 0);
    if (near <= tolerance) return true;
    if (this.leftVertex === CLEAR) return false;
    // Both edges pass near enough to every vertex of the block, so every ray between them does.
    const [leftLength, rightLength] = [
      capsule.lengthOf(this.leftX, this.leftY),
      capsule.lengthOf(this.rightX, this.rightY),
    ];
    if (
      capsule.greatestDistance(x, y, (this.leftX * near) / leftLength, (this.leftY * near) / leftLength) > tolerance ||
      capsule.greatestDistance(x, y, (this.rightX * near) / rightLength, (this.rightY * near) / rightLength) > tolerance
    )
      return false;
    this.leastScaleX = Math.min(this.leastScaleX, capsule.leastScaleX);
    this.leastScaleY = Math.min(this.leastScaleY, capsule.leastScaleY);
    if (near * near > Math.max(this.reach, this.covered(target))) return false;
    this.blockReach = Math.max(this.blockReach, near * near);
    return true;
  }

  /** A vertex near the ray, and at most this squared distance from the origin, is near the chord to `target` too. */
  private covered(target: number): number {
    const dx = (this.xy[2 * target] - this.x) * this.leastScaleX;
    const dy = (this.xy[2 * target + 1] - this.y) * this.leastScaleY;
    return dx * dx + dy * dy + this.tolerance * this.tolerance * (1 - 1e-9);
  }

  /** Whether the farthest vertex is too far from the chord to `target`, or from all chords to the block that it starts. */
  private stopsShort(target: number, block?: Capsules): boolean {
    const { xy, scale, farthest } = this;
    const scaleX = scale ? scale[2 * farthest] : 1;
    const scaleY = scale ? scale[2 * farthest + 1] : 1;
    const px = (xy[2 * farthest] - this.x) * scaleX;
    const py = (xy[2 * farthest + 1] - this.y) * scaleY;
    const radius = this.radius(px, py) + (block ? block.extent(scaleX, scaleY) : 0);
    return (
      squaredOffset(px, py, (xy[2 * target] - this.x) * scaleX, (xy[2 * target + 1] - this.y) * scaleY) >
      radius * radius
    );
  }

  private capsuleOf(start: number, size: number): Capsules {
    return (this.capsules ??= new Capsules({ xy: this.xy, scale: this.scale })).select(start, size);
  }
}

/** For the Fréchet measure, which is never below the Hausdorff: the wedge also closes where the run doubles back. */
export class OneWayWedge extends Wedge {
  override drop(vertex: number): boolean {
    return super.drop(vertex) && !this.doublesBack(vertex);
  }

  override vouches(): boolean {
    return false;
  }

  /** Whether a vertex after the farthest is more than twice the tolerance nearer to the origin. */
  private doublesBack(vertex: number): boolean {
    const { xy, scale, origin, farthest } = this;
    if (farthest === CLEAR || Math.abs(vertex - origin) <= Math.abs(farthest - origin)) return false;
    const scaleX = scale ? scale[2 * vertex] : 1;
    const scaleY = scale ? scale[2 * vertex + 1] : 1;
    const stretch = scale ? Math.max(scale[2 * farthest] / scaleX, scale[2 * farthest + 1] / scaleY) : 1;
    const px = (xy[2 * vertex] - xy[2 * origin]) * scaleX;
    const py = (xy[2 * vertex + 1] - xy[2 * origin + 1]) * scaleY;
    const radius = this.radius(px, py);
    return Math.sqrt(this.reach) - radius > stretch * (Math.sqrt(px * px + py * py) + radius);
  }
}
