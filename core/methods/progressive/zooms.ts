import { metresPerX, WGS84 } from '../../geometry/ellipsoid.js';

const TILE_PIXELS = 256;

/** Half a pixel of a web map at this zoom, in metres on the ground at this latitude in degrees. */
export function zoomTolerance(zoom: number, latitude = 0): number {
  return (180 * metresPerX(WGS84, latitude)) / (TILE_PIXELS * 2 ** zoom);
}

/** What a level, counted from 0 at the finest, is called in a file. The layer is named where there are several. */
export const levelName = (level: number, layer?: string): string =>
  `${layer === undefined ? '' : `${layer}_`}level_${level + 1}`;
