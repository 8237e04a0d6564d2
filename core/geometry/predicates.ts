import { orient2d } from 'robust-predicates';

/** Exact in sign: positive if c lies left of a→b (y up), negative if right, 0 if on the line. */
export function side(ax: number, ay: number, bx: number, by: number, cx: number, cy: number): number {
  return orient2d(bx, by, ax, ay, cx, cy);
}

/** Well over the rounding of a turn, as a share of its two terms: Shewchuk's bound is 3.3e-16. */
const CLEAR_TURN = 1e-15;

/**
 * The sign of `side` for the vertices a and b of `p` and c of `q`. It calls that only for a close case, since a call
 * that V8 does not inline allocates each coordinate.
 */
export function sideOfVertex(p: Float64Array, a: number, b: number, q: Float64Array, c: number): number {
  const left = (p[2 * a] - q[2 * c]) * (p[2 * b + 1] - q[2 * c + 1]);
  const right = (p[2 * a + 1] - q[2 * c + 1]) * (p[2 * b] - q[2 * c]);
  if (Math.abs(left - right) >= CLEAR_TURN * Math.abs(left + right)) return +(left > right) - +(left < right);
  const turn = side(p[2 * a], p[2 * a + 1], p[2 * b], p[2 * b + 1], q[2 * c], q[2 * c + 1]);
  return +(turn > 0) - +(turn < 0);
}

/** Whether vertex c of `q`, known to be on the line through the vertices a and b of `p`, lies strictly between them. */
function between(p: Float64Array, a: number, b: number, q: Float64Array, c: number): boolean {
  const axis = +(p[2 * a] === p[2 * b]);
  const from = p[2 * a + axis];
  const to = p[2 * b + axis];
  const here = q[2 * c + axis];
  return from < to ? from < here && here < to : to < here && here < from;
}

/** Whether vertex a of `p` and vertex c of `q` are in the same place. */
export const coincide = (p: Float64Array, a: number, q: Float64Array, c: number): boolean =>
  p[2 * a] === q[2 * c] && p[2 * a + 1] === q[2 * c + 1];

/** Whether p lies on the segment ab, its ends included. */
export function onSegment(px: number, py: number, ax: number, ay: number, bx: number, by: number): boolean {
  if ((px < ax && px < bx) || (px > ax && px > bx) || (py < ay && py < by) || (py > ay && py > by)) return false;
  return side(ax, ay, bx, by, px, py) === 0;
}

/** The segments have no point in common. */
export const APART = 0;
/** They have an end in common, and nothing else. */
export const JOINED = 1;
/** They have the same two ends, and a length. */
export const SAME = 2;
/** An end of one lies strictly inside the other: a T, or an overlap along a line. */
export const TOUCHING = 3;
/** They cross at a point strictly inside both. */
export const CROSSING = 4;

/** How segment a–b of the coordinates `p` meets segment c–d of `q`. Exact; either may have no length. */
export function contact(p: Float64Array, a: number, b: number, q: Float64Array, c: number, d: number): number {
  const sideC = sideOfVertex(p, a, b, q, c);
  const sideD = sideOfVertex(p, a, b, q, d);
  if (sideC === sideD && sideC !== 0) return APART;
  const sideA = sideOfVertex(q, c, d, p, a);
  const sideB = sideOfVertex(q, c, d, p, b);
  if (sideA === sideB && sideA !== 0) return APART;
  if (sideA !== 0 && sideB !== 0 && sideC !== 0 && sideD !== 0) return CROSSING;
  if (
    (sideA === 0 && between(q, c, d, p, a)) ||
    (sideB === 0 && between(q, c, d, p, b)) ||
    (sideC === 0 && between(p, a, b, q, c)) ||
    (sideD === 0 && between(p, a, b, q, d))
  )
    return TOUCHING;
  const aShared = coincide(p, a, q, c) || coincide(p, a, q, d);
  const bShared = coincide(p, b, q, c) || coincide(p, b, q, d);
  if (aShared && bShared && !coincide(p, a, p, b)) return SAME;
  return aShared || bShared ? JOINED : APART;
}

/** A point that two segments which meet have in common; rounded where they cross. */
export function meetingPoint(
  p: Float64Array,
  a: number,
  b: number,
  q: Float64Array,
  c: number,
  d: number,
): [x: number, y: number] {
  const [ax, ay, bx, by] = [p[2 * a], p[2 * a + 1], p[2 * b], p[2 * b + 1]];
  const [cx, cy, dx, dy] = [q[2 * c], q[2 * c + 1], q[2 * d], q[2 * d + 1]];
  if (onSegment(ax, ay, cx, cy, dx, dy)) return [ax, ay];
  if (onSegment(bx, by, cx, cy, dx, dy)) return [bx, by];
  if (onSegment(cx, cy, ax, ay, bx, by)) return [cx, cy];
  if (onSegment(dx, dy, ax, ay, bx, by)) return [dx, dy];
  const sideA = side(cx, cy, dx, dy, ax, ay);
  const along = sideA / (sideA - side(cx, cy, dx, dy, bx, by));
  return [ax + along * (bx - ax), ay + along * (by - ay)];
}
