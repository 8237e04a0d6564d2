import { squaredOffset } from '../geometry/distance.js';
import type { Run } from './rule.js';

/** An upper bound on the distance from a chord to its run. Exactly 0 for a single segment. */
export function reachOf(xy: Float64Array, first: number, last: number): number {
  if (last - first < 2) return 0;
  const x = xy[2 * first];
  const y = xy[2 * first + 1];
  const dx = xy[2 * last] - x;
  const dy = xy[2 * last + 1] - y;
  const squaredLength = dx * dx + dy * dy;
  let largestAcross = 0;
  let largestBeyond = 0;
  for (let i = 2 * first + 2; i < 2 * last; i += 2) {
    const px = xy[i] - x;
    const py = xy[i + 1] - y;
    const along = px * dx + py * dy;
    const across = Math.abs(px * dy - py * dx);
    if (across > largestAcross) largestAcross = across;
    if (along <= 0 || along >= squaredLength) largestBeyond = Math.max(largestBeyond, squaredOffset(px, py, dx, dy));
  }
  const length = Math.sqrt(squaredLength);
  const reach = Math.max(length > 0 ? largestAcross / length : 0, Math.sqrt(largestBeyond));
  // The margin covers rounding here and in the tests that use the bound.
  return reach + 1e-9 * (reach + length);
}

/** Whether the run could pass over a point on its way to the chord. Its own ends do not count. */
export function withinReach({ xy, first, last, reach, minX, minY, maxX, maxY }: Run, x: number, y: number): boolean {
  if (x < minX || x > maxX || y < minY || y > maxY) return false;
  return nearChord(xy, first, last, reach, x, y);
}

export function nearChord(xy: Float64Array, first: number, last: number, reach: number, x: number, y: number): boolean {
  const ax = xy[2 * first];
  const ay = xy[2 * first + 1];
  const bx = xy[2 * last];
  const by = xy[2 * last + 1];
  if ((x === ax && y === ay) || (x === bx && y === by)) return false;
  return squaredOffset(x - ax, y - ay, bx - ax, by - ay) <= reach * reach;
}
