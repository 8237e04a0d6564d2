import { writeFileSync } from 'node:fs';
import { companionName, companionOf } from '../disk/files.js';
import type { Layer } from '../layer.js';
import { readUtf8 } from '../text/decode.js';
import { layerCrs } from './common.js';
import { parseWkt, wktOf } from './wkt.js';

/** The CRS in the .prj beside a file. */
export async function readPrj(path: string): Promise<Pick<Layer, 'crs' | 'unknownCrs' | 'warnings'>> {
  const prjPath = companionOf(path, '.prj');
  if (!prjPath) return { warnings: [] };
  const wkt = readUtf8(prjPath).bytes.toString();
  const found = layerCrs(wkt);
  const understood = found.unknownCrs === undefined || parseWkt(wkt) !== undefined;
  return {
    ...found,
    warnings: understood ? [] : [`${prjPath} holds no known CRS, so distances are in the layer's own unit.`],
  };
}

export async function writePrj(path: string, layer: Layer): Promise<void> {
  const wkt = wktOf(layer);
  if (wkt !== undefined) writeFileSync(companionName(path, '.prj'), wkt);
}
