import { side } from '../../geometry/predicates.js';
import type { Shapes } from '../../geometry/shapes.js';

/** The area inside a closed path: positive if it runs anticlockwise, and 0 if rounding could account for all of it. */
export function signedArea({ xy, pathStart }: Shapes, path: number): number {
  const first = 2 * pathStart[path];
  const last = 2 * (pathStart[path + 1] - 1);
  let sum = 0;
  let size = 0;
  for (let i = first + 2; i < last - 2; i += 2) {
    const triangle = side(xy[first], xy[first + 1], xy[i], xy[i + 1], xy[i + 2], xy[i + 3]);
    sum += triangle;
    size += Math.abs(triangle);
  }
  return Math.abs(sum) > 1e-12 * size ? sum / 2 : 0;
}
