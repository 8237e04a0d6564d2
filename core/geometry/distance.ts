/** The squared distance from the point (px, py) to the segment from the origin to (dx, dy). */
export function squaredOffset(px: number, py: number, dx: number, dy: number): number {
  const along = px * dx + py * dy;
  if (along <= 0) return px * px + py * py;
  const squaredLength = dx * dx + dy * dy;
  if (along >= squaredLength) return (px - dx) * (px - dx) + (py - dy) * (py - dy);
  const across = px * dy - py * dx;
  return (across * across) / squaredLength;
}

/** The distance from p to the segment ab, with x stretched by `scaleX` and y by `scaleY`. */
export function distanceToSegment(
  px: number,
  py: number,
  ax: number,
  ay: number,
  bx: number,
  by: number,
  scaleX = 1,
  scaleY = 1,
): number {
  return Math.sqrt(squaredOffset((px - ax) * scaleX, (py - ay) * scaleY, (bx - ax) * scaleX, (by - ay) * scaleY));
}

/**
 * Whether segment s, with its ends from `ends[4 * s]` on, lies to one side of the line through (x, y) in the direction
 * (dx, dy), by more than `width` divided by the length of that direction. It has no branch to mispredict.
 */
export function liesAside(
  ends: Float64Array,
  s: number,
  x: number,
  y: number,
  dx: number,
  dy: number,
  width: number,
): boolean {
  const at = s << 2;
  const first = (ends[at] - x) * dy - (ends[at | 1] - y) * dx;
  const last = (ends[at | 2] - x) * dy - (ends[at | 3] - y) * dx;
  return Math.abs(first + last) - Math.abs(first - last) > 2 * width;
}
