import { writeFileSync } from 'node:fs';
import { basename } from 'node:path';
import { counted } from '../../model/counts.js';
import { InputError } from '../../model/errors.js';
import { touchAhead } from '../../threads/touch-ahead.js';
import { readPrj } from '../crs/prj.js';
import { companionName, companionOf, FileWindow } from '../disk/files.js';
import type { Contents, Reader, Reading } from '../format.js';
import { ShapesBuilder } from '../geometry/builder.js';
import { HAS_M, HAS_Z, kindOfType, TYPE } from '../geometry/forms.js';
import { stemOf } from '../names.js';
import { explain } from '../problems.js';
import { NO_ATTRIBUTES } from '../values.js';
import { DbfTable } from './dbf-read.js';
import { HEADER_BYTES, INDEX_ENTRY_BYTES, LEAST_MEASURE, TYPE_OF_SHAPE, WITH_Z } from './layout.js';
import { indexedOffsets, readShapeType, RecordReader, walkedOffsets } from './shp-read.js';

interface Opened {
  shp: FileWindow;
  shapeType: number;
  offsets: number[];
  dbf?: DbfTable;
  warnings: string[];
}

export const openShapefile: Reader = async (path, options) => [
  {
    name: stemOf(path),
    describe: () =>
      withShapefile(path, options, async ({ shapeType, offsets, dbf }) => ({
        geometry: kindOfType(TYPE_OF_SHAPE[shapeType % 10] ?? 0),
        features: (dbf?.records ?? offsets).length,
      })),
    read: () => withShapefile(path, options, (opened) => readContents(path, opened, options)),
  },
];

async function withShapefile<T>(path: string, options: Reading, use: (opened: Opened) => Promise<T>): Promise<T> {
  const shp = new FileWindow(path);
  try {
    const shapeType = readShapeType(shp);
    const shxPath = companionOf(path, '.shx');
    const indexed = shxPath ? indexedOffsets(shxPath) : undefined;
    const offsets = indexed ?? walkedOffsets(shp, path);
    const dbf = openDbf(path, offsets.length, options);
    const warnings = [...(dbf?.warnings ?? [`${path} has no .dbf beside it, so it has no attributes.`])];
    if (shxPath && !indexed) warnings.push(`${shxPath} is damaged, so the shapes were read without it.`);
    return await use({ shp, shapeType, offsets, dbf, warnings });
  } finally {
    shp.close();
  }
}

function openDbf(shpPath: string, shapeCount: number, { encoding }: Reading): DbfTable | undefined {
  const path = companionOf(shpPath, '.dbf');
  if (!path) return undefined;
  try {
    const dbf = new DbfTable(path, companionOf(shpPath, '.cpg'), encoding);
    if (dbf.recordCount === shapeCount) return dbf;
    throw new InputError(
      `${shpPath} has ${counted(shapeCount, 'shape')}, but its .dbf has ${counted(dbf.recordCount, 'row')}. Get files that belong together, or remove the .dbf to go on without attributes.`,
    );
  } catch (error) {
    throw explain(error, 'read', path);
  }
}

async function readContents(path: string, opened: Opened, { pace }: Reading): Promise<Contents> {
  const { shp, shapeType, offsets, dbf, warnings } = opened;
  const hasZ = shapeType - (shapeType % 10) === WITH_Z;
  const builder = new ShapesBuilder(path, shp.size / (hasZ ? 24 : 16));
  if (hasZ) builder.ordinate('z');
  const reader = new RecordReader(shp, builder);
  pace.begin(`Reading ${basename(path)}`, shp.size);
  touchAhead(builder.xy);
  for (const record of dbf?.records ?? offsets.keys()) {
    builder.label = record;
    if (pace.advance(reader.read(offsets[record]))) await pace.pause();
  }
  const declared = TYPE_OF_SHAPE[shapeType % 10];
  const built = builder.finish(declared);
  const { shapes, forms } = built;
  if (shapes.m?.every((measure) => !(measure >= LEAST_MEASURE)) && !shapes.m.every(Number.isNaN)) delete shapes.m;
  if (declared === TYPE.multiPoint)
    forms.types = forms.types.map((_, f) =>
      shapes.featureStart[f] < shapes.featureStart[f + 1] ? declared | HAS_Z | HAS_M : 0,
    );
  if (reader.miswound > 0)
    warnings.push(
      `${path}: rings are wound the wrong way in ${counted(reader.miswound, 'feature')}, so holes were told by what lies inside what.`,
    );
  const { warnings: crsWarnings, ...crs } = await readPrj(path);
  return {
    ...built,
    ...crs,
    warnings: [...warnings, ...built.warnings, ...crsWarnings],
    fid: (feature) => dbf?.records[feature] ?? feature,
    table: async () => dbf ?? NO_ATTRIBUTES,
  };
}

/** Writes the .shx that a .shp lacks. */
export function restoreIndex(path: string): void {
  const shp = new FileWindow(path);
  try {
    const offsets = walkedOffsets(shp, path);
    const index = Buffer.alloc(HEADER_BYTES + INDEX_ENTRY_BYTES * offsets.length);
    shp.slice(0, HEADER_BYTES).copy(index);
    index.writeUInt32BE(index.length / 2, 24);
    offsets.forEach((offset, i) => {
      index.writeUInt32BE(offset / 2, HEADER_BYTES + INDEX_ENTRY_BYTES * i);
      shp.slice(offset + 4, 4).copy(index, HEADER_BYTES + INDEX_ENTRY_BYTES * i + 4);
    });
    writeFileSync(companionName(path, '.shx'), index);
  } finally {
    shp.close();
  }
}
