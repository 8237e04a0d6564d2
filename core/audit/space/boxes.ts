import type { Box } from '../../geometry/cells.js';
import { metresPerX, metresPerY, type Ellipsoid } from '../../geometry/ellipsoid.js';

export type Point = [x: number, y: number];

export const pointAt = (xy: Float64Array, vertex: number): Point => [xy[2 * vertex], xy[2 * vertex + 1]];

export const boxAt = ([x, y]: Point): Box => [x, y, x, y];

/** The box of the vertices from `first` to `last`, both included; inside out if there are none. */
export function boxOf(xy: Float64Array, first: number, last: number): Box {
  let [minX, minY, maxX, maxY] = [Infinity, Infinity, -Infinity, -Infinity];
  for (let i = 2 * first; i <= 2 * last; i += 2) {
    if (xy[i] < minX) minX = xy[i];
    if (xy[i] > maxX) maxX = xy[i];
    if (xy[i + 1] < minY) minY = xy[i + 1];
    if (xy[i + 1] > maxY) maxY = xy[i + 1];
  }
  return [minX, minY, maxX, maxY];
}

export const union = (a: Box, b: Box): Box => [
  Math.min(a[0], b[0]),
  Math.min(a[1], b[1]),
  Math.max(a[2], b[2]),
  Math.max(a[3], b[3]),
];

/** A box that holds everything within `distance` of this one: in metres if there is an ellipsoid. */
export function grown(box: Box, distance: number, ellipsoid?: Ellipsoid): Box {
  let [dx, dy] = [distance, distance];
  if (ellipsoid) {
    dy = distance / metresPerY(ellipsoid, 0);
    const pole = Math.PI / 2 / ellipsoid.radiansPerUnit;
    dx = distance / metresPerX(ellipsoid, Math.min(pole, Math.max(-box[1], box[3]) + dy));
  }
  return [box[0] - dx, box[1] - dy, box[2] + dx, box[3] + dy];
}
