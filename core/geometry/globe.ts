import type { Shapes } from './shapes.js';

/** Whether the coordinates could be degrees. Longitudes may run from 0 to 360, or on past the antimeridian. */
export function fitsTheGlobe({ xy }: Shapes): boolean {
  for (let i = 0; i < xy.length; i += 2) if (Math.abs(xy[i]) > 540 || Math.abs(xy[i + 1]) > 90.001) return false;
  return true;
}
