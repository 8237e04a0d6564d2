import { copyFileSync, existsSync } from 'node:fs';
import { basename, join } from 'node:path';
import { InputError } from '../../model/errors.js';
import type { Pace } from '../../model/pace.js';
import { companionName } from '../disk/files.js';
import { withScratchFolder } from '../disk/scratch.js';
import type { Format, NamedOutput } from '../format.js';
import { GEOPACKAGE, SHAPEFILE } from '../formats.js';
import { writeGeoPackage } from '../geopackage/write.js';
import { SHAPE } from '../shapefile/layout.js';
import { writeShapefile, type ShapeWriter } from '../shapefile/write.js';
import { NO_ATTRIBUTES } from '../values.js';
import { compareWritten } from './compare.js';
import { GdalFailure, loadGdal } from './driver.js';

/** The formats that are always in longitude and latitude. */
const GEOGRAPHIC = ['KML', 'GPX'];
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
  const [output] = outputs;
  if (format === SHAPEFILE) return writeShapefile(path, outputs, pace, shapeWriter(output));
  const geographic = GEOGRAPHIC.includes(format.name);
  if (geographic && !output.layer.crs)
    throw new InputError(
      `Cannot write ${basename(path)}: ${format.name} is in longitude and latitude, and ${output.name} has no CRS to convert from. Write a GeoPackage.`,
    );
  const args = geographic
    ? ['-t_srs', 'EPSG:4326']
    : output.layer.crs || output.layer.unknownCrs
      ? []
      : ['-a_srs', 'NONE'];
  await convert(format, path, [format.name === 'DXF' ? withoutAttributes(output) : output], args, pace);
  return compareWritten(format, path, output, pace);
}

/** The attributes and the CRS of a shapefile are written without GDAL, which would change their spelling. */
function shapeWriter(output: NamedOutput): ShapeWriter {
  return (path, view, shape, pace) =>
    withScratchFolder(async (folder) => {
      const type = SHAPE_TYPES[shape] + (view.z ? 'Z' : '') + (view.m ? 'M' : '');
      await convert(SHAPEFILE, join(folder, 'shapes.shp'), [withoutAttributes(output)], ['-nlt', type], pace);
      for (const extension of ['.shp', '.shx'])
        copyFileSync(join(folder, `shapes${extension}`), companionName(path, extension));
    });
}

function withoutAttributes(output: NamedOutput): NamedOutput {
  return { ...output, layer: { ...output.layer, table: async () => NO_ATTRIBUTES } };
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
      throw new InputError(
        `Cannot write ${basename(path)} as ${format.name} (${error.message}). Check that the disk has room, or write a GeoPackage.`,
      );
    }
  });
}
