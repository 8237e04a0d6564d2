import { constants, copyFileSync, readdirSync, statSync } from 'node:fs';
import { basename, extname, join, resolve } from 'node:path';
import { featureCount } from '../../geometry/shapes.js';
import { InputError } from '../../model/errors.js';
import { companionOf, stampOf, writeThroughSink } from '../disk/files.js';
import { cachedFolder, withScratchFolder } from '../disk/scratch.js';
import type { Contents, Reader, Reading, Source } from '../format.js';
import { formatOf, GEOPACKAGE } from '../formats.js';
import type { Built } from '../geometry/builder.js';
import { sourcesOf } from '../geopackage/read.js';
import { copyDatabase, databaseStamp, settleLogs } from '../geopackage/sqlite.js';
import { extensionOf, stemOf } from '../names.js';
import { CurveFound, Damage, NeedsGdal } from '../problems.js';
import { restoreIndex } from '../shapefile/read.js';
import { GdalFailure, loadGdal } from './driver.js';

const CONVERTED = 'converted.gpkg';
/** Names that no field has, since GDAL would take a field called "fid" for the id. */
const OWN_COLUMNS = ['-lco', 'FID=tautline_id', '-lco', 'GEOMETRY_NAME=tautline_geometry'];

const curveWarning = (path: string): string =>
  `${path} has true curves, which were made linear, in steps of 4 degrees.`;

/** Reads any file that GDAL knows, by having it converted to a GeoPackage. */
export const openWithGdal: Reader = async (path, options) => {
  const sources = await convert(path, options, false);
  return sources.map((source, i) => ({
    ...source,
    read: async () => {
      const contents = await source.read().catch(async (error) => {
        if (!(error instanceof CurveFound)) throw error;
        const linear = await (await convert(path, options, true))[i].read();
        return { ...linear, warnings: [...linear.warnings, curveWarning(path)] };
      });
      return formatOf(path) === GEOPACKAGE ? contents : withOwnAttributes(path, options, contents);
    },
  }));
};

/** The shapes of WKT that has curves, and comes from the file `shownAs`. */
export function linearShapes(wkts: string[], shownAs: string, options: Reading): Promise<Built> {
  return withScratchFolder(async (folder) => {
    const path = join(folder, 'curves.csv');
    await writeThroughSink(path, (sink) => {
      for (const wkt of ['WKT', ...wkts]) sink.text(`"${wkt.replaceAll('"', '')}",n\n`);
    });
    const { shapes, forms, geometry } = await (await convert(path, options, true))[0].read();
    const unread = wkts.findIndex((wkt, i) => wkt !== '' && !forms?.types[i]);
    if (unread >= 0 || !forms) throw new Damage(`the WKT of feature ${unread + 1} cannot be read`);
    return { shapes, forms, geometry, warnings: [curveWarning(shownAs)] };
  });
}

async function convert(path: string, options: Reading, linear: boolean): Promise<Source[]> {
  const format = formatOf(path);
  const stamp = statSync(path).isDirectory()
    ? readdirSync(path).map((name) => stampOf(join(path, name)))
    : databaseStamp(path);
  const companions = (format?.companions ?? []).flatMap((extension) => companionOf(path, extension) ?? []);
  const folder = await cachedFolder([resolve(path), linear, stamp, companions.map(stampOf)].join(), async (folder) => {
    options.pace.begin(`Reading ${basename(path)} with GDAL`, 1);
    const gdal = await loadGdal();
    const source = shielded(path, companions, folder);
    const args = ['-f', 'GPKG', '-lco', 'SPATIAL_INDEX=NO', ...(linear ? ['-nlt', 'CONVERT_TO_LINEAR'] : [])];
    // A GeoPackage is read in the order of its ids, and those of GeoJSON may be in any order.
    if (format?.gdal?.driver !== 'GeoJSON') args.push('-preserve_fid');
    try {
      const converted = join(folder, CONVERTED);
      const claimed = await gdal.translate(source, converted, format === GEOPACKAGE ? args : [...args, ...OWN_COLUMNS]);
      // GDAL takes the end of a FlatGeobuf for the end of its features, wherever it comes.
      if (
        extensionOf(path) === '.fgb' &&
        !((await sourcesOf(converted, path, options)[0]?.describe())?.features >= claimed)
      )
        throw new Damage('it is cut short');
    } catch (error) {
      if (!(error instanceof GdalFailure)) throw error;
      throw new InputError(
        `Cannot read ${path}: it is damaged, or is no vector format that GDAL knows (${error.message.replaceAll(source, basename(path))}). Export it again, as a GeoPackage if you can.`,
      );
    }
  });
  const sources = sourcesOf(join(folder, CONVERTED), path, options);
  const named = format?.reader && format !== GEOPACKAGE && sources.length === 1;
  return named ? [{ ...sources[0], name: stemOf(path), alias: sources[0].name }] : sources;
}

/** GDAL writes beside some files as it reads them, and needs the index of a shapefile. It gets a copy of those. */
function shielded(path: string, companions: string[], folder: string): string {
  const extension = extensionOf(path);
  const copy = join(folder, `source-${basename(path)}`);
  const copyOf = (file: string): string => copy.slice(0, -extension.length) + extname(file);
  if (extension === '.gpkg') {
    copyDatabase(path, copy);
    settleLogs(copy);
  } else if (extension === '.gml' || (extension === '.shp' && !companionOf(path, '.shx'))) {
    for (const file of [path, ...companions]) copyFileSync(file, copyOf(file), constants.COPYFILE_FICLONE);
    if (extension === '.shp') restoreIndex(copy);
  } else return path;
  return copy;
}

/**
 * The way through a GeoPackage loses the widths of dBASE fields and the nesting of JSON. So where a format has a reader
 * here, and it can read the file, only the geometry is GDAL's.
 */
async function withOwnAttributes(path: string, options: Reading, contents: Contents): Promise<Contents> {
  const { shapes, forms, geometry } = contents;
  try {
    const reader = await formatOf(path)?.reader?.();
    const own = await (await reader?.(path, options))?.[0].read();
    if (own && featureCount(own.shapes) === featureCount(shapes)) return { ...own, shapes, forms, geometry };
  } catch (error) {
    if (error instanceof Damage) contents.warnings.push(`GDAL read ${path}, but it seems damaged: ${error.message}.`);
    else if (!(error instanceof NeedsGdal)) throw error;
  }
  const invented = contents.unknownCrs?.includes('Undefined');
  return { ...contents, naming: undefined, ...(invented && { unknownCrs: undefined }) };
}
