import { applyMask } from '../geometry/mask.js';
import { featureCount, vertexCount, type Shapes } from '../geometry/shapes.js';
import { InputError } from '../model/errors.js';
import { commonCrs, fingerprint } from './crs/common.js';
import { crsFromWkt, ellipsoidOf, findIn, horizontalPart } from './crs/wkt.js';
import { loadGdal } from './gdal/driver.js';
import type { Crs } from './layer.js';

/** Datums between which PROJ, without grids, shifts nothing. */
const LIKE_WGS84 =
  /^(D_)?(WGS_?(19)?84|World.Geodetic.System.1984|ETRS_?(19)?89|European.Terrestrial.Reference.System.1989|North.American.(Datum.)?1983)$/i;
/** The projections for which proj4 is tested against GDAL. */
const LIGHT_PROJECTIONS = /^(Transverse_Mercator|Lambert_Conformal_Conic_2SP)$/;
const SAME_WITHIN_METRES = 1e-4;

/** The CRS with a code such as `EPSG:32631`. */
export async function crsFromCode(given: string): Promise<Crs> {
  const code = given
    .trim()
    .toUpperCase()
    .replace(/^(?=\d)/, 'EPSG:');
  const common = commonCrs(code);
  if (common) return common;
  const wkt = /^(EPSG|ESRI):\d+$/.test(code) ? (await loadGdal()).wktOf(code) : undefined;
  const crs = wkt && crsFromWkt(wkt, code);
  if (!crs) throw new InputError(`"${given}" is not a known CRS. Give a code such as EPSG:32631.`);
  return crs;
}

/** Whether the same coordinates mean the same place in both. A missing CRS is the same only as another. */
export async function sameCrs(a: Crs | undefined, b: Crs | undefined): Promise<boolean> {
  if (!a || !b) return a === b;
  if ((a.code !== undefined && a.code === b.code) || fingerprint(a) === fingerprint(b)) return true;
  // A code that was inferred from Esri's WKT may be one of several that differ only in the order of their axes.
  const statesCode = ({ code, wkt }: Crs): boolean => code !== undefined && !/^COMPD|DATUM\["D_/.test(wkt);
  if ((statesCode(a) && statesCode(b)) || !a.ellipsoid !== !b.ellipsoid) return false;
  // One system has many spellings, so it comes down to whether points move.
  const probes = probesIn(a);
  const moved = await transformPoints(probes, a, b);
  const metres = a.ellipsoid ? a.ellipsoid.semiMajor * a.ellipsoid.radiansPerUnit : a.metresPerUnit;
  const [radiusA, radiusB] = [a, b].map(({ wkt }) => ellipsoidOf(horizontalPart(wkt))?.semiMajor);
  return radiusA === radiusB && probes.every((value, i) => Math.abs(value - moved[i]) * metres < SAME_WITHIN_METRES);
}

/** A few points where a CRS is defined: around its false origin, or on several continents. */
function probesIn({ wkt, ellipsoid }: Crs): Float64Array {
  if (ellipsoid) return Float64Array.of(5, 50, -100, 40, 135, -25);
  const [x, y] = ['easting', 'northing'].map((axis) =>
    Number(new RegExp(`PARAMETER\\["[^"]*${axis}[^"]*", *([^,\\]]+)`, 'i').exec(wkt)?.[1] ?? 0),
  );
  return Float64Array.of(x + 1e3, y + 2e3, x + 1e5, y + 3e4, x - 5e4, y + 2e5);
}

/** Points in another CRS. One that has no place there is NaN. */
export async function transformPoints(xy: Float64Array, from: Crs, to: Crs): Promise<Float64Array> {
  const moved =
    isLight(from) && isLight(to) ? await withProj4(xy, from, to) : (await loadGdal()).transform(xy, from.wkt, to.wkt);
  for (let i = 0; i < moved.length; i += 2) if (!Number.isFinite(moved[i] + moved[i + 1])) moved.fill(NaN, i, i + 2);
  return moved;
}

/** The same shapes in another CRS. Z and M stay as they are. Features that have no place there lose their paths. */
export async function reproject(shapes: Shapes, from: Crs, to: Crs): Promise<Shapes> {
  const moved = { ...shapes, xy: await transformPoints(shapes.xy, from, to) };
  if (!moved.xy.includes(NaN)) return moved;
  const { pathStart, featureStart } = shapes;
  const keep = new Uint8Array(vertexCount(shapes));
  for (let feature = 0; feature < featureCount(shapes); feature++) {
    const [start, end] = [pathStart[featureStart[feature]], pathStart[featureStart[feature + 1]]];
    if (!moved.xy.subarray(2 * start, 2 * end).includes(NaN)) keep.fill(1, start, end);
  }
  if (keep.includes(1)) return applyMask(moved, keep).shapes;
  throw new InputError(
    `Cannot convert a layer from ${from.name} to ${to.name}. Check that it has the CRS that it claims, or convert it in a GIS.`,
  );
}

/** Whether proj4, which starts at once, gives what GDAL would. */
function isLight({ wkt, code }: Crs): boolean {
  if (commonCrs(code ?? '')) return true;
  const node = horizontalPart(wkt);
  const plain =
    /^(PROJCS|GEOGCS)\[/.test(wkt) &&
    !/WEST\]|EXTENSION|AXIS\["\w+",SOUTH/.test(wkt) &&
    Number(findIn(node, /^PRIMEM$/)?.values[1]) === 0;
  const projection = findIn(node, /^PROJECTION$/)?.values[0];
  return (
    plain &&
    LIKE_WGS84.test(findIn(node, /^DATUM$/)?.values[0] ?? '') &&
    (!projection || LIGHT_PROJECTIONS.test(projection))
  );
}

async function withProj4(xy: Float64Array, from: Crs, to: Crs): Promise<Float64Array> {
  const { default: proj4 } = await import('proj4');
  const [source, target] = [from, to].map(({ code, wkt }) =>
    code === 'EPSG:3857' ? code : (commonCrs(code ?? '')?.wkt ?? wkt),
  );
  const moved = new Float64Array(xy.length).fill(NaN);
  const converter = proj4(source, target);
  for (let i = 0; i < xy.length; i += 2) {
    try {
      [moved[i], moved[i + 1]] = converter.forward([xy[i], xy[i + 1]]);
    } catch {
      // The point stays NaN.
    }
  }
  return moved;
}
