/** Coordinates on the map. Every vertex keeps its index, so a result's mask fits in any CRS. */
import { WGS84 } from '../../core/geometry/ellipsoid.js';
import { pathCount, type Shapes } from '../../core/geometry/shapes.js';
import { sameCrs, transformPoints } from '../../core/io/crs.js';
import type { Crs } from '../../core/io/layer.js';
import type { Point } from '../api.js';

/** A segment that is drawn 20 times its length on the ground has been torn. */
const TORN_METRES_PER_RADIAN = 20 * WGS84.semiMajor;
/** A segment shorter than this cannot spoil the map, however it is stretched. */
const HARMLESS_METRES = 1_000_000;

async function moved(xy: Float64Array, from: Crs | undefined, to: Crs | undefined): Promise<Float64Array> {
  return !from || !to || xy.length === 0 || (await sameCrs(from, to)) ? xy : transformPoints(xy, from, to);
}

/**
 * A path becomes NaN if any of it has no place on the map, or if the projection tears it. That befalls the far side of a
 * world layer under a local CRS, which would otherwise be smeared across the view.
 */
export async function shapesOnMap(shapes: Shapes, from: Crs | undefined, to: Crs | undefined): Promise<Shapes> {
  const { xy: own, pathStart } = shapes;
  const xy = await moved(own, from, to);
  if (xy === own) return shapes;
  const radiansPerUnit = to?.ellipsoid ? undefined : from?.ellipsoid?.radiansPerUnit;
  const length = (of: Float64Array, i: number): number => Math.abs(of[i] - of[i - 2]) + Math.abs(of[i + 1] - of[i - 1]);
  const isTorn = (i: number): boolean => {
    const metres = length(xy, i) * (to?.metresPerUnit ?? 1);
    return (
      radiansPerUnit !== undefined &&
      metres > Math.max(HARMLESS_METRES, TORN_METRES_PER_RADIAN * radiansPerUnit * length(own, i))
    );
  };
  for (let path = 0; path < pathCount(shapes); path++) {
    const [start, end] = [2 * pathStart[path], 2 * pathStart[path + 1]];
    let i = start;
    while (i < end && !Number.isNaN(xy[i]) && !(i > start && isTorn(i))) i += 2;
    if (i < end) xy.fill(NaN, start, end);
  }
  return { ...shapes, xy };
}

export async function pointsOnMap(points: Point[], from: Crs | undefined, to: Crs | undefined): Promise<Point[]> {
  const xy = await moved(Float64Array.from(points.flat()), from, to);
  return points.map((_, i) => [xy[2 * i], xy[2 * i + 1]]);
}
