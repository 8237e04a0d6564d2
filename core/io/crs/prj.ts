import { writeFileSync } from 'node:fs';
import { companionName, companionOf } from '../disk/files.js';
import { loadGdal } from '../gdal/driver.js';
import type { Layer } from '../layer.js';
import { readUtf8 } from '../text/decode.js';
import { layerCrs } from './common.js';
import { isWkt2, parseWkt, wktOf } from './wkt.js';

/** The CRS in the .prj beside a file. */
export async function readPrj(path: string): Promise<Pick<Layer, 'crs' | 'unknownCrs' | 'warnings'>> {
  const prjPath = companionOf(path, '.prj');
  const text = prjPath ? readUtf8(prjPath).bytes.toString() : '';
  const isWkt = text.trim() === '' || parseWkt(text) !== undefined;
  const spelledOut = /^\s*(\+proj=[\w\s=+.,-]+|EPSG:\d+\s*)$/i.test(text)
    ? (await loadGdal()).wktOf(text.trim())
    : undefined;
  const warnings =
    isWkt || spelledOut
      ? []
      : [`${prjPath} is not WKT, so the CRS is unknown and distances are in the layer's own unit.`];
  const found = layerCrs(spelledOut ?? text);
  const code = found.crs && !found.crs.code ? (await import('./esri-codes.js')).epsgCodeOf(found.crs) : undefined;
  return found.crs && code ? { crs: { ...found.crs, code }, warnings } : { ...found, warnings };
}

/** Writes the CRS as it was read, except that WKT 2, which few programs take in a .prj, becomes WKT 1. */
export async function writePrj(path: string, layer: Layer): Promise<void> {
  const wkt = wktOf(layer);
  if (wkt === undefined) return;
  writeFileSync(companionName(path, '.prj'), (isWkt2(wkt) && (await loadGdal()).wktOf(wkt)) || wkt);
}
