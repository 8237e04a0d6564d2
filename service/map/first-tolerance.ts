import { metresPerX, metresPerY, type Ellipsoid } from '../../core/geometry/ellipsoid.js';
import { ownerOf, vertexCount, type Shapes } from '../../core/geometry/shapes.js';
import type { Extent, OpenLayer } from '../api.js';

const SAMPLES = 2000;
/** The pixels across a map that shows the whole layer. */
const PIXELS = 1000;

/**
 * A tolerance below the usual segment removes little, and one above a pixel of the whole view spoils a detailed layer.
 * The suggestion is the geometric mean of the two, as a round number.
 */
export function firstTolerance(
  shapes: Shapes,
  extent: Extent | undefined,
  ellipsoid?: Ellipsoid,
): OpenLayer['tolerance'] {
  const length = (ax: number, ay: number, bx: number, by: number): number => {
    if (!ellipsoid) return Math.hypot(bx - ax, by - ay);
    const latitude = (ay + by) / 2;
    return Math.hypot((bx - ax) * metresPerX(ellipsoid, latitude), (by - ay) * metresPerY(ellipsoid, latitude));
  };

  const { xy, pathStart } = shapes;
  const segments: number[] = [];
  for (let v = 1; v < vertexCount(shapes); v += Math.ceil(vertexCount(shapes) / SAMPLES)) {
    const segment = length(xy[2 * v - 2], xy[2 * v - 1], xy[2 * v], xy[2 * v + 1]);
    if (segment > 0 && pathStart[ownerOf(pathStart, v)] !== v) segments.push(segment);
  }
  const size = (extent && length(...extent)) || PIXELS;
  const usual = segments.sort((a, b) => a - b)[segments.length >> 1] ?? size / PIXELS;
  const suggested = round(Math.sqrt((usual * size) / PIXELS));
  return {
    suggested,
    min: round(suggested / 100),
    max: round(Math.max(2 * suggested, Math.min(100 * suggested, size / 4))),
  };
}

/** To the nearest of 1, 2 and 5 times a power of ten. */
function round(value: number): number {
  const step = Math.round(3 * Math.log10(value));
  const power = Math.floor(step / 3);
  return Number(`${[1, 2, 5][step - 3 * power]}e${power}`);
}
