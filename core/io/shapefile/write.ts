import { statSync } from 'node:fs';
import { basename } from 'node:path';
import { InputError } from '../../model/errors.js';
import type { Pace } from '../../model/pace.js';
import { writePrj } from '../crs/prj.js';
import { companionName, writeThroughSink } from '../disk/files.js';
import type { NamedOutput } from '../format.js';
import { geometryKind, HAS_Z, TYPE } from '../geometry/forms.js';
import { FeatureView } from '../geometry/view.js';
import type { Layer } from '../layer.js';
import { Losses } from '../losses.js';
import { idTable } from '../values.js';
import { DbfTable } from './dbf-read.js';
import { writeDbf } from './dbf-write.js';
import { SHAPE } from './layout.js';
import { RecordWriter } from './shp-write.js';

export const SHAPEFILE_BYTES = { portable: 2 ** 31 - 1, most: 2 ** 32 - 2 };

/** Writes the .shp and .shx. */
export type ShapeWriter = (path: string, view: FeatureView, shape: number, pace: Pace) => Promise<void>;

const writeRecords: ShapeWriter = (path, view, shape, pace) =>
  writeThroughSink(path, (shp) =>
    writeThroughSink(companionName(path, '.shx'), async (shx) => {
      const writer = new RecordWriter(shp, shx, view, shape);
      pace.begin(`Writing ${basename(path)}`, view.features.length);
      for (const feature of view.features) {
        writer.write(feature);
        if (shp.size > SHAPEFILE_BYTES.most)
          throw new InputError(`${basename(path)} would pass the 4 GB that a shapefile can hold. Write a GeoPackage.`);
        if (pace.advance()) await pace.pause();
      }
      writer.finish();
    }),
  );

export async function writeShapefile(
  path: string,
  [output]: NamedOutput[],
  pace: Pace,
  writeShapes = writeRecords,
): Promise<string[]> {
  const { layer } = output;
  const view = new FeatureView(output);
  const losses = new Losses();
  await writeShapes(path, view, shapeFor(path, layer, view, losses), pace);
  const table = await layer.table();
  const bare = !(table instanceof DbfTable) && table.fields.length === 0;
  await writeDbf(path, bare ? idTable(layer) : table, view.features, losses, pace);
  await writePrj(path, layer);
  if (!bare) losses.noteIds(layer, view, 'A shapefile');
  if ([path, companionName(path, '.dbf')].some((file) => statSync(file).size > SHAPEFILE_BYTES.portable))
    losses.note('The shapefile is over 2 GB, which many programs cannot open. A GeoPackage has no such limit.');
  return losses.warnings();
}

/** The one SHAPE that holds every feature of a layer. */
function shapeFor(path: string, layer: Layer, view: FeatureView, losses: Losses): number {
  const kind = geometryKind(layer.shapes, layer.forms?.declared);
  if (kind === 'mixed')
    throw new InputError(
      `Cannot write ${basename(path)}: ${layer.name} mixes points, lines or polygons, and a shapefile holds one kind. Write a GeoPackage.`,
    );
  const { featureStart } = layer.shapes;
  let multiple = layer.forms?.declared === TYPE.multiPoint;
  for (const feature of view.features) {
    const type = view.typeOf(feature);
    multiple ||= type > TYPE.point;
    if (featureStart[feature] === featureStart[feature + 1]) {
      if (type !== 0) losses.count('A shapefile has no empty geometries, so they are null');
    } else if (type === TYPE.collection)
      losses.count('A shapefile has no collections, so their members are parts of one shape');
    else if (view.z && !(view.dimensionsOf(feature) & HAS_Z))
      losses.count('In a shapefile all shapes have Z or none has, so Z is 0');
  }
  return kind === 'point' && multiple ? SHAPE.multiPoint : SHAPE[kind === 'none' ? 'line' : kind];
}
