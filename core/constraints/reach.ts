import { squaredOffset } from '../geometry/distance.js';
import type { Run } from './rule.js';

/**
 * Writes the box of a run at `boxes[at]` and returns its reach: a little more than its distance from its chord, or
 * exactly 0 for a single segment.
 */
export function measureRun(xy: Float64Array, first: number, last: number, boxes: Float64Array, at: number): number {
  const x = xy[2 * first];
  const y = xy[2 * first + 1];
  const dx = xy[2 * last] - x;
  const dy = xy[2 * last + 1] - y;
  const squaredLength = dx * dx + dy * dy;
  let minX = dx < 0 ? xy[2 * last] : x;
  let maxX = dx < 0 ? x : xy[2 * last];
  let minY = dy < 0 ? xy[2 * last + 1] : y;
  let maxY = dy < 0 ? y : xy[2 * last + 1];
  let largestAcross = 0;
  let largestBeyond = 0;
  for (let i = 2 * first + 2; i < 2 * last; i += 2) {
    const vx = xy[i];
    const vy = xy[i + 1];
    if (vx < minX) minX = vx;
    if (vx > maxX) maxX = vx;
    if (vy < minY) minY = vy;
    if (vy > maxY) maxY = vy;
    const px = vx - x;
    const py = vy - y;
    const along = px * dx + py * dy;
    const across = Math.abs(px * dy - py * dx);
    if (across > largestAcross) largestAcross = across;
    if (along <= 0 || along >= squaredLength) largestBeyond = Math.max(largestBeyond, squaredOffset(px, py, dx, dy));
  }
  boxes[at] = minX;
  boxes[at + 1] = minY;
  boxes[at + 2] = maxX;
  boxes[at + 3] = maxY;
  if (last - first < 2) return 0;
  const length = Math.sqrt(squaredLength);
  const reach = Math.max(length > 0 ? largestAcross / length : 0, Math.sqrt(largestBeyond));
  // The margin covers rounding here and in the tests that use the bound.
  return reach + 1e-9 * (reach + length);
}

/** Whether the run could pass over a point on its way to the chord. Its own ends do not count. */
export function withinReach(run: Run, x: number, y: number): boolean {
  if (+(x < run.minX) | +(x > run.maxX) | +(y < run.minY) | +(y > run.maxY)) return false;
  const { xy, first, last, reach } = run;
  const ax = xy[2 * first];
  const ay = xy[2 * first + 1];
  const bx = xy[2 * last];
  const by = xy[2 * last + 1];
  if ((x === ax && y === ay) || (x === bx && y === by)) return false;
  return squaredOffset(x - ax, y - ay, bx - ax, by - ay) <= reach * reach;
}
