import type { Box } from '../../geometry/cells.js';
import { distanceToSegment } from '../../geometry/distance.js';
import { metresPerX, metresPerY, type Ellipsoid } from '../../geometry/ellipsoid.js';
import { APART, contact } from '../../geometry/predicates.js';
import { grown, pointAt, type Point } from './boxes.js';

/** Measures in the scene's unit of distance: for longitude/latitude in metres, by the scale at the point in question. */
export class Ruler {
  constructor(readonly ellipsoid?: Ellipsoid) {}

  toSegment([x, y]: Point, from: Point, to: Point): number {
    const { ellipsoid } = this;
    const scaleX = ellipsoid ? metresPerX(ellipsoid, y) : 1;
    const scaleY = ellipsoid ? metresPerY(ellipsoid, y) : 1;
    return distanceToSegment(x, y, from[0], from[1], to[0], to[1], scaleX, scaleY);
  }

  betweenSegments(p: Float64Array, a: number, b: number, q: Float64Array, c: number, d: number): number {
    if (contact(p, a, b, q, c, d) !== APART) return 0;
    const [pa, pb, qc, qd] = [pointAt(p, a), pointAt(p, b), pointAt(q, c), pointAt(q, d)];
    return Math.min(
      this.toSegment(pa, qc, qd),
      this.toSegment(pb, qc, qd),
      this.toSegment(qc, pa, pb),
      this.toSegment(qd, pa, pb),
    );
  }

  /** Square units of distance in a square unit of the coordinates. */
  areaScale([, y]: Point): number {
    return this.ellipsoid ? metresPerX(this.ellipsoid, y) * metresPerY(this.ellipsoid, y) : 1;
  }

  around(box: Box, distance: number): Box {
    return grown(box, distance, this.ellipsoid);
  }

  /** How far rounding can put a point that was computed from coordinates in this box. */
  noise(box: Box): number {
    const size = Math.max(-box[0], -box[1], box[2], box[3]);
    return 16 * Number.EPSILON * size * (this.ellipsoid ? metresPerY(this.ellipsoid, 0) : 1);
  }
}
