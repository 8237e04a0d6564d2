import { sharedFloats } from './shared-arrays.js';

/** What turns longitude and latitude into metres. */
export interface Ellipsoid {
  /** In metres. */
  semiMajor: number;
  eccentricitySquared: number;
  /** The size of the coordinates' unit: π / 180 for degrees. */
  radiansPerUnit: number;
}

export const WGS84: Ellipsoid = {
  semiMajor: 6378137,
  eccentricitySquared: 0.0066943799901413165,
  radiansPerUnit: Math.PI / 180,
};

/** Metres in one unit of longitude at a latitude. */
export function metresPerX({ semiMajor, eccentricitySquared, radiansPerUnit }: Ellipsoid, latitude: number): number {
  const sine = Math.sin(latitude * radiansPerUnit);
  const cosine = Math.abs(Math.cos(latitude * radiansPerUnit));
  return (semiMajor * radiansPerUnit * cosine) / Math.sqrt(1 - eccentricitySquared * sine * sine);
}

/** Metres in one unit of latitude at a latitude. */
export function metresPerY({ semiMajor, eccentricitySquared, radiansPerUnit }: Ellipsoid, latitude: number): number {
  const sine = Math.sin(latitude * radiansPerUnit);
  const w = 1 - eccentricitySquared * sine * sine;
  return (semiMajor * radiansPerUnit * (1 - eccentricitySquared)) / (w * Math.sqrt(w));
}

/** metresPerX and metresPerY at each vertex, laid out like `xy`. */
export function groundScales(ellipsoid: Ellipsoid, xy: Float64Array): Float64Array {
  const scale = sharedFloats(xy.length);
  for (let i = 0; i < xy.length; i += 2) {
    scale[i] = metresPerX(ellipsoid, xy[i + 1]);
    scale[i + 1] = metresPerY(ellipsoid, xy[i + 1]);
  }
  return scale;
}
