import { readdirSync, readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { expect } from 'vitest';
import { featureCount } from '../../core/geometry/shapes.js';
import { ShapesBuilder } from '../../core/io/geometry/builder.js';
import { FeatureView } from '../../core/io/geometry/view.js';
import { WktReader, wktText } from '../../core/io/geometry/wkt.js';
import { createFeatureTable, initialiseGeoPackage } from '../../core/io/geopackage/schema.js';
import { openDatabase, type Database } from '../../core/io/geopackage/sqlite.js';
import { commonCrs } from '../../core/io/crs/common.js';
import { createLayer, readLayer, writeLayers } from '../../core/io/index.js';
import type { FieldType, Layer, Value, WriteOptions } from '../../core/io/layer.js';
import { InputError } from '../../core/model/errors.js';
import { tempFolder } from '../support/folder.js';

export const UTM = commonCrs('EPSG:32631');

/** A layer in UTM from WKT, with each field given as its type and then its values. */
export function layerOf(wkts: (string | null)[], columns: Record<string, [FieldType, ...Value[]]> = {}): Layer {
  const builder = new ShapesBuilder('sketch');
  for (const wkt of wkts)
    if (wkt === null) builder.endFeature();
    else new WktReader(builder).read(wkt);
  const { shapes, forms } = builder.finish();
  const fields = Object.entries(columns).map(([name, [type]]) => ({ name, type }));
  const rows = wkts.map((_, i) => Object.values(columns).map((column) => column[i + 1]));
  return { ...createLayer({ name: 'sketch', shapes, crs: UTM, fields, rows }), forms };
}

export const ROADS = layerOf(['LINESTRING (0 0,5 1,10 0)', 'LINESTRING (0 20,5 30,10 20)'], {
  name: ['text', 'Åby', 'Zürich'],
  lanes: ['integer', 2, null],
});

export function wktsOf(layer: Layer): (string | null)[] {
  const view = new FeatureView({ layer });
  return Array.from(view.features, (feature) => {
    view.load(feature);
    const geometry = view.geometry();
    return geometry ? wktText(view, geometry) : null;
  });
}

/** The attributes, in the form that layerOf takes. */
export async function columnsOf(layer: Layer) {
  const { fields, row } = await layer.table();
  const rows = Array.from({ length: featureCount(layer.shapes) }, (_, i) => row(i));
  return Object.fromEntries(fields.map(({ name, type }, i) => [name, [type, ...rows.map((values) => values[i])]]));
}

export const idsOf = (layer: Layer) => Array.from({ length: featureCount(layer.shapes) }, (_, i) => layer.fid(i));

/** Writes a layer into a new folder. */
export async function saved(layer: Layer, name: string, options?: WriteOptions) {
  const folder = tempFolder();
  const path = join(folder, name);
  const { warnings } = await writeLayers(path, [{ layer }], options);
  const beside = (extension: string) => path.replace(/\.\w+$/, extension);
  return { folder, path, beside, warnings: warnings.join('\n') };
}

export async function roundTrip(layer: Layer, name: string, options?: WriteOptions) {
  const written = await saved(layer, name, options);
  return { ...written, back: await readLayer(written.path, options) };
}

export function fileWith(name: string, contents: string | Uint8Array): string {
  const path = join(tempFolder(), name);
  writeFileSync(path, contents);
  return path;
}

export function editFile(path: string, edit: (bytes: Buffer) => unknown): void {
  const bytes = readFileSync(path);
  const result = edit(bytes);
  writeFileSync(path, result instanceof Uint8Array ? result : bytes);
}

export const contentsOf = (folder: string) =>
  Object.fromEntries(readdirSync(folder).map((name) => [name, readFileSync(join(folder, name)).toString('hex')]));

export async function expectRefusal(work: Promise<unknown>, message: RegExp): Promise<void> {
  await expect(work).rejects.toThrow(message);
  await expect(work).rejects.toBeInstanceOf(InputError);
}

/** A GeoPackage with the empty layer "raw" and no spatial index, left open for the caller to fill. */
export function rawGeoPackage(path: string, srsId = 4326): Database {
  const database = openDatabase(path);
  initialiseGeoPackage(database);
  const fields = [{ name: 'label', type: 'text' as const }];
  createFeatureTable(database, {
    name: 'raw',
    idColumn: 'id',
    geometryColumn: 'shape',
    type: 0,
    srsId,
    z: 2,
    m: 2,
    fields,
  });
  return database;
}

/** A big-endian GeoPackage geometry of a WKB type that is a count and then its positions. */
export function blobOf(type: number, ...ordinates: number[]): Buffer {
  const blob = Buffer.alloc(17 + 8 * ordinates.length);
  blob.write('GP');
  blob.writeUInt32BE(type, 9);
  blob.writeUInt32BE(ordinates.length / 2, 13);
  ordinates.forEach((value, i) => blob.writeDoubleBE(value, 17 + 8 * i));
  return blob;
}
