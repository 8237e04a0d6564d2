import type { Shapes } from '../../core/geometry/shapes.js';
import { reproject, sameCrs } from '../../core/io/crs.js';
import type { Crs } from '../../core/io/layer.js';
import type { Point } from '../api.js';

export async function shapesOnMap(shapes: Shapes, from: Crs | undefined, to: Crs | undefined): Promise<Shapes> {
  return !from || !to || (await sameCrs(from, to)) ? shapes : reproject(shapes, from, to);
}

export async function pointsOnMap(points: Point[], from: Crs | undefined, to: Crs | undefined): Promise<Point[]> {
  const starts = Uint32Array.from({ length: points.length + 1 }, (_, i) => i);
  const shapes = {
    xy: Float64Array.from(points.flat()),
    pathStart: starts,
    pathKind: new Uint8Array(points.length),
    featureStart: starts,
  };
  const { xy } = await shapesOnMap(shapes, from, to);
  return points.map((_, i) => [xy[2 * i], xy[2 * i + 1]]);
}
