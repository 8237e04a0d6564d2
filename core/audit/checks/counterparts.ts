import type { Box } from '../../geometry/cells.js';
import { boxAt, boxOf, pointAt, union, type Point } from '../space/boxes.js';
import { hasLength, isLoose, meetingsIn, type Meeting } from '../space/meetings.js';
import type { Ruler } from '../space/ruler.js';
import type { Sheet } from '../space/sheet.js';

/** Two paths of a sheet, among whose meetings another sheet's meeting looks for its counterpart. */
export interface Pair {
  sheet: Sheet;
  p: number;
  q: number;
  /** Whether a meeting at a shared vertex counts only if it is at the very place. */
  sharedStay?: boolean;
}

/** A point of `meeting` that is farther than `reach` from everywhere that the pair meets, if it has one. */
export function strayPoint(meeting: Meeting, pair: Pair, reach: number, ruler: Ruler): Point | undefined {
  const { sheet } = pair;
  const box = union(boxAt(meeting.from), boxAt(meeting.to));
  const others = meetingsIn(sheet, pair.p, pair.q, ruler.around(box, reach + searchMargin(box, ruler)));
  const isNear = (point: Point, other: Meeting): boolean => {
    const [a, b, c, d] = other.ends;
    const noise = ruler.noise(union(boxOf(sheet.xy, a, b), boxOf(sheet.xy, c, d)));
    // Rounding can slide a shallow crossing far along its segments, but hardly off them.
    const on = (from: number, to: number): boolean =>
      ruler.toSegment(point, pointAt(sheet.xy, from), pointAt(sheet.xy, to)) <= noise;
    if (on(a, b) && on(c, d)) return true;
    if (pair.sharedStay && !isLoose(other.kind)) return false;
    return ruler.toSegment(point, other.from, other.to) <= reach * (ruler.ellipsoid ? SCALE_DRIFT : 1) + noise;
  };
  return pointsToTry(meeting, others).find((point) => !others.some((other) => isNear(point, other)));
}

/** In longitude/latitude the distance between two places depends a little on whose scale is taken. */
export const SCALE_DRIFT = 1.001;

/** Generous, since the rounding of a crossing depends on the far ends of its segments. */
const searchMargin = (box: Box, ruler: Ruler): number => 1024 * ruler.noise(union(box, [1, 1, 1, 1]));

/** The ends of a stretch, and a point in each gap that the other meetings could leave in it. */
function pointsToTry(meeting: Meeting, others: Meeting[]): Point[] {
  const { from, to } = meeting;
  if (!hasLength(meeting)) return [from];
  const [dx, dy] = [to[0] - from[0], to[1] - from[1]];
  const along = ([x, y]: Point): number => ((x - from[0]) * dx + (y - from[1]) * dy) / (dx * dx + dy * dy);
  const inner = others.flatMap((other) => [along(other.from), along(other.to)]).filter((t) => t > 0 && t < 1);
  const cuts = [...new Set([0, ...inner, 1])].sort((s, t) => s - t);
  const middles = cuts.slice(1).map((cut, i) => (cut + cuts[i]) / 2);
  return [...middles.map((t): Point => [from[0] + t * dx, from[1] + t * dy]), from, to];
}
