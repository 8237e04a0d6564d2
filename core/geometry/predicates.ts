import { orient2d } from 'robust-predicates';

/** Exact in sign: positive if c lies left of a→b (y up), negative if right, 0 if on the line. */
export function side(ax: number, ay: number, bx: number, by: number, cx: number, cy: number): number {
  return orient2d(bx, by, ax, ay, cx, cy);
}

/** Whether p, known to be on the line through a and b, lies strictly between them. */
function between(px: number, py: number, ax: number, ay: number, bx: number, by: number): boolean {
  if (ax !== bx) return ax < bx ? ax < px && px < bx : bx < px && px < ax;
  return px === ax && (ay < by ? ay < py && py < by : by < py && py < ay);
}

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
  const ax = p[2 * a];
  const ay = p[2 * a + 1];
  const bx = p[2 * b];
  const by = p[2 * b + 1];
  const cx = q[2 * c];
  const cy = q[2 * c + 1];
  const dx = q[2 * d];
  const dy = q[2 * d + 1];
  const sideC = side(ax, ay, bx, by, cx, cy);
  const sideD = side(ax, ay, bx, by, dx, dy);
  if ((sideC > 0 && sideD > 0) || (sideC < 0 && sideD < 0)) return APART;
  const sideA = side(cx, cy, dx, dy, ax, ay);
  const sideB = side(cx, cy, dx, dy, bx, by);
  if ((sideA > 0 && sideB > 0) || (sideA < 0 && sideB < 0)) return APART;
  if (sideA !== 0 && sideB !== 0 && sideC !== 0 && sideD !== 0) return CROSSING;
  if (
    (sideA === 0 && between(ax, ay, cx, cy, dx, dy)) ||
    (sideB === 0 && between(bx, by, cx, cy, dx, dy)) ||
    (sideC === 0 && between(cx, cy, ax, ay, bx, by)) ||
    (sideD === 0 && between(dx, dy, ax, ay, bx, by))
  )
    return TOUCHING;
  const aShared = (ax === cx && ay === cy) || (ax === dx && ay === dy);
  const bShared = (bx === cx && by === cy) || (bx === dx && by === dy);
  if (aShared && bShared && (ax !== bx || ay !== by)) return SAME;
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
