/** Esri's WKT has no codes. A table, which scripts/make-esri-codes.ts makes, finds them without starting GDAL. */
import { crc32 } from 'node:zlib';
import type { Crs } from '../layer.js';
import { fingerprint } from './common.js';
import table from './esri-codes.json';

/** ArcGIS and PROJ round false origins in feet differently. */
const DIGITS = 9;

/** A digest of the name and the whole definition. */
export function esriKey(crs: Crs): string {
  const digest = (text: string): string => crc32(text).toString(36).padStart(7, '0');
  return digest(crs.name.toLowerCase()).slice(3) + digest(fingerprint(crs, DIGITS)).slice(2);
}

export function epsgCodeOf(crs: Crs): string | undefined {
  const code = /VERT/.test(crs.wkt) ? undefined : new RegExp(`${esriKey(crs)}=(\\d+)`).exec(table.join())?.[1];
  return code && `EPSG:${code}`;
}
