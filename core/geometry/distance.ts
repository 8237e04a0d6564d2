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
