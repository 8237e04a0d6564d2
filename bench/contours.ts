/** The contour layers, traced by GDAL's tools from an SRTM tile of the Pyrenees in the data folder. */
import { execFileSync } from 'node:child_process';
import { existsSync, mkdirSync, mkdtempSync, renameSync, rmSync } from 'node:fs';
import { join } from 'node:path';
import { isInstalled } from './stopwatch.js';
import { Skip, type Bench } from './suite.js';

/** In metres of UTM zone 31N. */
const WHOLE_TILE = [338000, 4653000, 416000, 4759500];
export const ANDORRA = [365000, 4700000, 389000, 4727000];
const RECIPES: Record<string, { cell: number; interval: number; extent: number[] }> = {
  'contours-11m': { cell: 10, interval: 40, extent: WHOLE_TILE },
  'contours-1m': { cell: 10, interval: 40, extent: ANDORRA },
  'contours-dense': { cell: 75, interval: 5, extent: ANDORRA },
};

export function contourLayer(name: string, folder: string, bench: Bench): string {
  const layer = join(folder, `${name}.shp`);
  if (existsSync(layer)) return layer;
  const terrain = bench.data('terrain/pyrenees-N42E001.tif');
  if (!isInstalled('gdalwarp')) throw new Skip(`Making ${name} needs GDAL's tools. Install them, or use --contours.`);

  console.error(`Making ${layer}`);
  const { cell, interval, extent } = RECIPES[name];
  mkdirSync(folder, { recursive: true });
  const cwd = mkdtempSync(join(folder, 'making-'));
  const run = (program: string, ...args: (string | number)[]): unknown =>
    execFileSync(program, ['-q', ...args.map(String)], { cwd });
  try {
    const grid = ['-t_srs', 'EPSG:32631', '-te', ...extent, '-tr', cell, cell];
    run('gdalwarp', ...grid, '-r', 'cubic', '-ot', 'Float32', terrain, 'grid.tif');
    run('gdal_contour', '-a', 'elev', '-i', interval, 'grid.tif', `${name}.shp`);
    // The .shp goes last, since it is taken as the sign that the layer is whole.
    for (const extension of ['dbf', 'prj', 'shx', 'shp'])
      renameSync(join(cwd, `${name}.${extension}`), join(folder, `${name}.${extension}`));
  } finally {
    rmSync(cwd, { recursive: true, force: true });
  }
  return layer;
}
