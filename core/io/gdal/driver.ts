import { createRequire } from 'node:module';

import { InputError } from '../../model/errors.js';
import type { NativeModule } from './native.js';

/** All that is asked of GDAL. It converts to and from GeoPackage, which is read and written without it. */
export interface Gdal {
  /** Does what ogr2ogr does with these arguments, or throws a GdalFailure. Returns how many features the source claims to have, leaving out layers that do not say. */
  translate(source: string, target: string, args: string[]): Promise<number>;
  /** The WKT for a code or for a definition in any dialect. Undefined if it is unknown. */
  wktOf(definition: string): string | undefined;
  /** Longitude comes first. A point that cannot be transformed is not finite. */
  transform(xy: Float64Array, fromWkt: string, toWkt: string): Float64Array;
}

export class GdalFailure extends Error {
  /** Keeps the first line, to stand inside a sentence. */
  constructor(message: string) {
    super(message.split('\n')[0].replace(/\.$/, ''));
  }
}

export const CONFIGURATION = {
  OGR_WKT_PRECISION: '17',
  OGR_WKT_ROUND: 'NO',
  OGR_CSV_MAX_LINE_SIZE: '-1',
  OGR_GEOJSON_MAX_OBJ_SIZE: '0',
  // Holes are told by what lies inside what, and not by their winding.
  OGR_ORGANIZE_POLYGONS: 'DEFAULT',
  OGR_SQLITE_JOURNAL: 'OFF',
  OGR_SQLITE_SYNCHRONOUS: 'OFF',
  OGR_CURRENT_DATE: '2000-01-01T00:00:00.000Z',
  GML_DOWNLOAD_WFS_SCHEMA: 'NO',
  GML_DOWNLOAD_SCHEMA: 'NO',
  GDAL_PAM_ENABLED: 'NO',
  // The Arrow path starts threads, which WebAssembly has none of.
  OGR2OGR_USE_ARROW_API: 'NO',
};

/** Drivers by which a file would send GDAL to other files, to programs or to servers. */
export const INDIRECT_DRIVERS = /^(OGR_VRT|VRT|GDALG|GMLAS|WFS|OAPIF|OGCAPI|CSW|HTTP|GPSBabel|ODBC|PGeo|MSSQLSpatial)$/;

const require = createRequire(import.meta.url);
let loading: Promise<Gdal> | undefined;

/** gdal-async, if it is installed and loads. TAUTLINE_GDAL=wasm passes it over, and TAUTLINE_GDAL=native demands it. */
function nativeModule(): NativeModule | undefined {
  const wanted = process.env.TAUTLINE_GDAL;
  const { isMainThread } = process.getBuiltinModule('worker_threads');
  const unsupported = !isMainThread || (process.platform === 'win32' && 'electron' in process.versions);
  if (wanted === 'wasm' || (unsupported && wanted !== 'native')) return undefined;
  try {
    return require('gdal-async');
  } catch (error) {
    if (wanted !== 'native') return undefined;
    const cause = String((error as Error).message).split('\n')[0];
    throw new InputError(
      `TAUTLINE_GDAL is "native", but gdal-async does not load (${cause}). Install it, or unset that.`,
    );
  }
}

/** Which GDAL is in use. */
export function driverName(): string {
  const native = nativeModule();
  return native ? `gdal-async (GDAL ${native.version})` : 'gdal3.js (WebAssembly)';
}

export function loadGdal(): Promise<Gdal> {
  const native = nativeModule();
  return (loading ??= native
    ? import('./native.js').then(({ nativeGdal }) => nativeGdal(native))
    : import('./wasm.js').then(({ wasmGdal }) => wasmGdal()));
}
