import { WGS84 } from '../../geometry/ellipsoid.js';

const TILE_PIXELS = 256;

/** Half a pixel of a web map at this zoom, in metres on the ground at this latitude in degrees. */
export function zoomTolerance(zoom: number, latitude = 0): number {
  return (Math.PI * WGS84.semiMajor * Math.cos((latitude * Math.PI) / 180)) / (TILE_PIXELS * 2 ** zoom);
}

/** What a level, counted from 0 at the finest, is called in a file. The layer is named where there are several. */
export const levelName = (level: number, layer?: string): string =>
  `${layer === undefined ? '' : `${layer}_`}level_${level + 1}`;
