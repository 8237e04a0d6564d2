/** Boxes lie in flat arrays as minX, minY, maxX, maxY. */

/** Writes the box of the vertices from `first` to `last` at `boxes[at]`. */
export function writeBox(xy: Float64Array, first: number, last: number, boxes: Float64Array, at: number): void {
  let minX = xy[2 * first];
  let minY = xy[2 * first + 1];
  let maxX = minX;
  let maxY = minY;
  for (let i = 2 * first + 2; i <= 2 * last; i += 2) {
    const x = xy[i];
    const y = xy[i + 1];
    if (x < minX) minX = x;
    if (x > maxX) maxX = x;
    if (y < minY) minY = y;
    if (y > maxY) maxY = y;
  }
  boxes[at] = minX;
  boxes[at + 1] = minY;
  boxes[at + 2] = maxX;
  boxes[at + 3] = maxY;
}

/** Whether the box of the segment a–b meets the given one. */
export function segmentNearBox(
  xy: Float64Array,
  a: number,
  b: number,
  minX: number,
  minY: number,
  maxX: number,
  maxY: number,
): boolean {
  const ax = xy[2 * a];
  const bx = xy[2 * b];
  if ((ax < minX && bx < minX) || (ax > maxX && bx > maxX)) return false;
  const ay = xy[2 * a + 1];
  const by = xy[2 * b + 1];
  return !((ay < minY && by < minY) || (ay > maxY && by > maxY));
}

export const samePlace = (xy: Float64Array, a: number, b: number): boolean =>
  xy[2 * a] === xy[2 * b] && xy[2 * a + 1] === xy[2 * b + 1];

/** Negative if vertex a comes before b by x and then y, 0 if they are in the same place. */
export const comparePlaces = (xy: Float64Array, a: number, b: number): number =>
  xy[2 * a] - xy[2 * b] || xy[2 * a + 1] - xy[2 * b + 1];
