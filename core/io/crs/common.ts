/** The systems that are met so often that starting GDAL to look them up would be felt. */
import type { Crs, Layer } from '../layer.js';
import { childOf, crsFromWkt, ellipsoidOf, findIn, horizontalPart, parseWkt } from './wkt.js';

const authority = (code: number): string => `AUTHORITY["EPSG","${code}"]`;
const WGS84_WKT =
  `GEOGCS["WGS 84",DATUM["WGS_1984",SPHEROID["WGS 84",6378137,298.257223563,${authority(7030)}],${authority(6326)}],` +
  `PRIMEM["Greenwich",0,${authority(8901)}],UNIT["degree",0.0174532925199433,${authority(9122)}],${authority(4326)}]`;
const WEB_MERCATOR_EXTENSION =
  'EXTENSION["PROJ4","+proj=merc +a=6378137 +b=6378137 +lat_ts=0 +lon_0=0 +x_0=0 +y_0=0 +k=1 +units=m +nadgrids=@null +wktext +no_defs"],';

function projected(code: number, name: string, method: string, parameters: Record<string, number>, extra = ''): string {
  const list = Object.entries(parameters).map(([key, value]) => `PARAMETER["${key}",${value}],`);
  const axes = `UNIT["metre",1,${authority(9001)}],AXIS["Easting",EAST],AXIS["Northing",NORTH]`;
  return `PROJCS["WGS 84 / ${name}",${WGS84_WKT},PROJECTION["${method}"],${list.join('')}${axes},${extra}${authority(code)}]`;
}

function commonWkt(code: number): string | undefined {
  if (code === 4326) return WGS84_WKT;
  if (code === 3857) {
    const parameters = { central_meridian: 0, scale_factor: 1, false_easting: 0, false_northing: 0 };
    return projected(code, 'Pseudo-Mercator', 'Mercator_1SP', parameters, WEB_MERCATOR_EXTENSION);
  }
  const zone = code % 100;
  const south = code - zone === 32700;
  if ((code - zone !== 32600 && !south) || zone < 1 || zone > 60) return undefined;
  return projected(code, `UTM zone ${zone}${south ? 'S' : 'N'}`, 'Transverse_Mercator', {
    latitude_of_origin: 0,
    central_meridian: 6 * zone - 183,
    scale_factor: 0.9996,
    false_easting: 500000,
    false_northing: south ? 10000000 : 0,
  });
}

export function commonCrs(code: string): Crs | undefined {
  const wkt = commonWkt(Number(/^EPSG:(\d+)$/.exec(code)?.[1]));
  return wkt === undefined ? undefined : crsFromWkt(wkt);
}

export const LONGITUDE_LATITUDE = crsFromWkt(WGS84_WKT) as Crs;

/** Equal for two definitions that differ only in spelling. Unequal texts may still mean the same. */
export function fingerprint({ wkt, metresPerUnit, ellipsoid }: Crs, digits = 11): string {
  const node = horizontalPart(wkt);
  if (!node) return wkt;
  const plain = (name = ''): string => name.toLowerCase().replace(/^d_|[^a-z\d]/g, '');
  const rounded = (value: unknown): string => Number(value).toPrecision(digits);
  const conversion = childOf(node, /^CONVERSION$/) ?? node;
  const parameters = conversion.children.filter(({ keyword }) => keyword === 'PARAMETER');
  // The two standard parallels of a cone may come in either order.
  return JSON.stringify([
    plain(findIn(node, /DATUM$|^ENSEMBLE$/)?.values[0]),
    Object.values(ellipsoidOf(node, ellipsoid?.radiansPerUnit) ?? {}).map(rounded),
    rounded(findIn(node, /^PRIMEM$/)?.values[1] ?? 0),
    plain(childOf(conversion, /^(PROJECTION|METHOD)$/)?.values[0]),
    parameters
      .map(({ values }) => `${plain(values[0]).replace(/(?<=standardparallel)\d/, '')} ${rounded(values[1])}`)
      .sort(),
    childOf(node, /^EXTENSION$/)?.values,
    rounded(metresPerUnit),
  ]);
}

/** Esri's WKT has no codes. */
function commonCode(crs: Crs): string | undefined {
  if (/VERT/.test(crs.wkt) || parseWkt(crs.wkt)?.keyword === 'BOUNDCRS') return undefined;
  if (crs.name === 'WGS 1984 Web Mercator Auxiliary Sphere' && crs.metresPerUnit === 1) return 'EPSG:3857';
  const [, zone, side] = /UTM zone (\d+)([NS])$/i.exec(crs.name) ?? [];
  const candidate = commonCrs(`EPSG:${zone ? (side.toUpperCase() === 'N' ? 32600 : 32700) + Number(zone) : 4326}`);
  return candidate && fingerprint(candidate) === fingerprint(crs) ? candidate.code : undefined;
}

/** What a file's WKT means for its layer. */
export function layerCrs(wkt: string, code?: string): Pick<Layer, 'crs' | 'unknownCrs'> {
  const crs = crsFromWkt(wkt, code);
  if (!crs) return wkt.trim() === '' ? {} : { unknownCrs: wkt };
  const known = crs.code ?? commonCode(crs);
  return { crs: known ? { ...crs, code: known } : crs };
}
