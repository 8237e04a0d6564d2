import type { Shapes } from '../geometry/shapes.js';
import { InputError } from '../model/errors.js';
import { commonCrs, fingerprint } from './crs/common.js';
import type { Crs } from './layer.js';

/** The CRS with a code such as `EPSG:32631`. */
export async function crsFromCode(code: string): Promise<Crs> {
  const crs = commonCrs(code.trim().toUpperCase());
  if (!crs) throw new InputError(`"${code}" is not a known CRS. Give a code such as EPSG:32631.`);
  return crs;
}

/** Whether the same coordinates mean the same place in both. A missing CRS is the same only as another. */
export async function sameCrs(a: Crs | undefined, b: Crs | undefined): Promise<boolean> {
  if (!a || !b) return a === b;
  return (a.code !== undefined && a.code === b.code) || fingerprint(a) === fingerprint(b);
}

/** The same shapes in another CRS. Z and M stay as they are. */
export async function reproject(shapes: Shapes, from: Crs, to: Crs): Promise<Shapes> {
  const { default: proj4 } = await import('proj4');
  const converter = proj4(from.wkt, to.wkt);
  const xy = new Float64Array(shapes.xy.length);
  for (let i = 0; i < xy.length; i += 2) xy.set(converter.forward([shapes.xy[i], shapes.xy[i + 1]]), i);
  return { ...shapes, xy };
}
