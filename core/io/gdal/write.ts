import { copyFileSync, existsSync } from 'node:fs';
import { basename, join } from 'node:path';
import { applyMask } from '../../geometry/mask.js';
import { InputError } from '../../model/errors.js';
import type { Pace } from '../../model/pace.js';
import { inLongitudeLatitude } from '../crs/geographic.js';
import { wktOf } from '../crs/wkt.js';
import { companionName } from '../disk/files.js';
import { withScratchFolder } from '../disk/scratch.js';
import type { Format, NamedOutput } from '../format.js';
import { GEOPACKAGE, SHAPEFILE } from '../formats.js';
import { writeGeoJson } from '../geojson/write.js';
import { writeGeoPackage } from '../geopackage/write.js';
import type { Table } from '../layer.js';
import { Losses } from '../losses.js';
import { SHAPE } from '../shapefile/layout.js';
import { writeShapefile, type ShapeWriter } from '../shapefile/write.js';
import { idTable, NO_ATTRIBUTES } from '../values.js';
import { compareWritten } from './compare.js';
import { restoreDigits } from './digits.js';
import { GdalFailure, loadGdal } from './driver.js';

const SHAPE_TYPES = {
  [SHAPE.point]: 'POINT',
  [SHAPE.line]: 'MULTILINESTRING',
  [SHAPE.polygon]: 'MULTIPOLYGON',
  [SHAPE.multiPoint]: 'MULTIPOINT',
};

/** Has GDAL write a file, and reads it back to see what was lost. */
export async function writeWithGdal(
  format: Format,
  path: string,
  outputs: NamedOutput[],
  pace: Pace,
): Promise<string[]> {
  if (format === GEOPACKAGE)
    return convert(format, path, outputs, existsSync(path) ? ['-update', '-overwrite'] : [], pace);
  if (format === SHAPEFILE) return writeShapefile(path, outputs, pace, shapeWriter(outputs[0]));
  const { driver } = format.gdal ?? {};
  // In GeoJSON, GDAL can name a CRS only by its EPSG code.
  if (driver === 'GeoJSON' && !outputs[0].layer.crs?.code?.startsWith('EPSG')) return writeGeoJson(path, outputs, pace);
  const losses = new Losses();
  const output = driver === 'GPX' ? await inLongitudeLatitude(outputs[0], driver, losses) : outputs[0];
  const { layer, keep, m } = output;
  const args = wktOf(layer) === undefined ? ['-a_srs', 'NONE'] : [];
  if (driver === 'OpenFileGDB' && !(layer.fid(0) > 0)) args.push('-unsetFid');
  const own = await layer.table();
  const table =
    driver === 'DXF' ? NO_ATTRIBUTES : driver === 'MapInfo File' && own.fields.length === 0 ? idTable(layer) : own;
  await convert(format, path, [withTable(output, table)], args, pace);
  const whole = m ? { ...layer.shapes, m } : layer.shapes;
  const meant = keep ? applyMask(whole, keep).shapes : whole;
  await restoreDigits(path, meant);
  await compareWritten(format.name, path, { output, meant }, losses, pace);
  return losses.warnings();
}

/** The attributes and the CRS of a shapefile are written without GDAL, which would change their spelling. */
function shapeWriter(output: NamedOutput): ShapeWriter {
  return (path, view, shape, pace) =>
    withScratchFolder(async (folder) => {
      const type = SHAPE_TYPES[shape] + (view.z ? 'Z' : '') + (view.m ? 'M' : '');
      await convert(SHAPEFILE, join(folder, 'shapes.shp'), [withTable(output, NO_ATTRIBUTES)], ['-nlt', type], pace);
      for (const extension of ['.shp', '.shx'])
        copyFileSync(join(folder, `shapes${extension}`), companionName(path, extension));
    });
}

function withTable(output: NamedOutput, table: Table): NamedOutput {
  return { ...output, layer: { ...output.layer, table: async () => table } };
}

function convert(format: Format, path: string, outputs: NamedOutput[], args: string[], pace: Pace): Promise<string[]> {
  return withScratchFolder(async (folder) => {
    const { driver = '', options = [] } = format.gdal ?? {};
    const between = join(folder, 'between.gpkg');
    const warnings = await writeGeoPackage(between, outputs, pace);
    pace.begin(`Writing ${basename(path)} with GDAL`, 1);
    try {
      await (await loadGdal()).translate(between, path, ['-f', driver, ...options, ...args]);
      return warnings;
    } catch (error) {
      if (!(error instanceof GdalFailure)) throw error;
      const wayOut = /space|disk|I\/O|(error|fail).*writ/i.test(error.message)
        ? 'Check that the disk has room.'
        : 'Write a GeoPackage.';
      throw new InputError(`Cannot write ${basename(path)} as ${format.name} (${error.message}). ${wayOut}`);
    }
  });
}
