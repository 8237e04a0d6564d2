import { basename } from 'node:path';
import { InputError } from '../../model/errors.js';
import type { Pace } from '../../model/pace.js';
import { ByteSink } from '../disk/files.js';
import { withScratchFolder } from '../disk/scratch.js';
import type { NamedOutput, Writer } from '../format.js';
import { HAS_M, HAS_Z, MULTI, singleOf } from '../geometry/forms.js';
import { emptyBox, FeatureView, widen } from '../geometry/view.js';
import type { Field, Layer, Table, Value } from '../layer.js';
import { Losses } from '../losses.js';
import { distinctNames, freeName } from '../names.js';
import { encodeBlob } from './blob.js';
import { createSpatialIndex } from './rtree.js';
import {
  createFeatureTable,
  dropFeatureTable,
  initialiseGeoPackage,
  registerCrs,
  type FeatureTable,
} from './schema.js';
import { hasTable, isSqliteError, openDatabase, privateName, quoted, type Database } from './sqlite.js';
import { changedSinceRead, GeoPackageTable, type Id } from './table.js';

const ROWS_PER_COPY = 4096;

/** Adds layers to the GeoPackage at `path`, or to a new one, in place of any that have their names. */
export const writeGeoPackage: Writer = async (path, outputs, pace) => {
  const losses = new Losses();
  const database = openDatabase(path);
  try {
    // The file is thrown away if anything fails, so it needs no journal.
    database.exec('PRAGMA journal_mode = OFF; PRAGMA synchronous = OFF; PRAGMA foreign_keys = OFF');
    initialiseGeoPackage(database);
    for (const output of outputs) await writeLayer(database, output, losses, pace);
  } catch (error) {
    if (!isSqliteError(error)) throw error;
    const wayOut = /disk I\/O|full/.test(error.message)
      ? 'The disk may be full: free some space, or choose another.'
      : 'Choose another name or format.';
    throw new InputError(`Cannot write ${basename(path)}: ${error.message}. ${wayOut}`);
  } finally {
    database.close();
  }
  return losses.warnings();
};

async function writeLayer(database: Database, output: NamedOutput, losses: Losses, pace: Pace): Promise<void> {
  const { layer, name } = output;
  checkName(database, name);
  const view = new FeatureView(output);
  const attributes = await layer.table();
  const table = planTable(output, view, attributes, registerCrs(database, layer), losses);
  dropFeatureTable(database, name);
  createFeatureTable(database, table);
  const ids = chooseIds(layer, view, losses);
  const sink = new ByteSink();
  const indexed = { ids: [] as Id[], bounds: new Float64Array(4 * ids.length) };
  const extent = emptyBox();
  const blobOf = (position: number): Uint8Array | null => {
    view.load(view.features[position]);
    if (view.pathCount > 0) {
      indexed.bounds.set(view.box, 4 * indexed.ids.length);
      indexed.ids.push(ids[position]);
      widen(extent, view.box);
    }
    return encodeBlob(sink, view, table.srsId, table.type);
  };
  pace.begin(`Writing ${name}`, ids.length);
  const rows = { database, table, features: view.features, ids, blobOf, losses, pace };
  await (canCopy(attributes, rows) ? copyRows(rows, attributes) : insertRows(rows, attributes));
  if (indexed.ids.length > 0)
    database.run('UPDATE gpkg_contents SET min_x = ?, min_y = ?, max_x = ?, max_y = ? WHERE table_name = ?', [
      ...extent,
      name,
    ]);
  database.exec('BEGIN');
  createSpatialIndex(database, table, indexed);
  database.exec('COMMIT');
}

function checkName(database: Database, name: string): void {
  const isFeatures = database.get('SELECT 1 FROM gpkg_geometry_columns WHERE table_name = ? COLLATE NOCASE', [name]);
  if (/^(gpkg|sqlite|rtree)_|\0/i.test(name) || (!isFeatures && hasTable(database, name)))
    throw new InputError(
      `A layer cannot be called "${name}": the GeoPackage needs that name for another table. Choose another, as in FILE.gpkg:NAME.`,
    );
}

function planTable(
  { layer, name }: NamedOutput,
  view: FeatureView,
  { fields }: Table,
  srsId: number,
  losses: Losses,
): FeatureTable {
  const names = distinctNames(fields.map((field) => field.name.replaceAll('\0', '')));
  fields.forEach((field, i) => {
    if (field.name !== names[i])
      losses.note(`The columns of a GeoPackage differ in more than case: "${field.name}" is now "${names[i]}".`);
  });
  const shaped = view.features.filter((feature) => view.typeOf(feature) !== 0);
  const presence = (flag: number, values?: Float64Array): number =>
    !values ? 0 : shaped.every((feature) => view.dimensionsOf(feature) & flag) ? 1 : 2;
  const idColumn = freeName(layer.naming?.idColumn ?? 'fid', names);
  return {
    name,
    idColumn,
    geometryColumn: freeName(layer.naming?.geometryColumn ?? 'geom', [...names, idColumn]),
    type: commonType(new Set(shaped.map((feature) => view.typeOf(feature))), layer.forms?.declared),
    srsId,
    z: presence(HAS_Z, view.z),
    m: presence(HAS_M, view.m),
    fields: fields.map((field, i) => ({ ...field, name: names[i] })),
    description: layer.naming?.description,
  };
}

/** The type of a layer: the declared one if it fits, the multiple one where single and multiple mix, or else any. */
function commonType(types: Set<number>, declared?: number): number {
  if (declared === 0) return 0;
  if (declared !== undefined) types.add(declared);
  const [first = 0, ...others] = types;
  if (others.length === 0) return first;
  return others.every((type) => singleOf(type) === singleOf(first)) ? singleOf(first) + MULTI : 0;
}

/** The id of each written feature. A GeoPackage is read in the order of its ids, and the order matters more. */
function chooseIds(layer: Layer, { features }: FeatureView, losses: Losses): Id[] {
  const ids = Array.from(features, (feature) => layer.fid(feature));
  if (ids.every((id, i) => i === 0 || id > ids[i - 1])) return ids;
  losses.note('A GeoPackage orders features by id, and these ids do not rise, so the features are numbered afresh.');
  return ids.map((_, i) => i + 1);
}

interface Rows {
  database: Database;
  table: FeatureTable;
  features: Uint32Array;
  ids: Id[];
  blobOf(position: number): Uint8Array | null;
  losses: Losses;
  pace: Pace;
}

async function insertRows(
  { database, table, features, ids, blobOf, losses, pace }: Rows,
  attributes: Table,
): Promise<void> {
  const insert = database.prepare(
    `INSERT INTO ${quoted(table.name)} VALUES (?, ?${', ?'.repeat(table.fields.length)})`,
  );
  try {
    database.exec('BEGIN');
    for (let i = 0; i < ids.length; i++) {
      const row = attributes.row(features[i]).map((value, k) => storedValue(value, table.fields[k], losses));
      insert.run([ids[i], blobOf(i), ...row]);
      if (pace.advance()) await pace.pause();
    }
    database.exec('COMMIT');
  } finally {
    insert.finalize();
  }
}

function storedValue(value: Value, { name, type }: Field, losses: Losses): Value {
  if (typeof value !== 'string') return value;
  if (value.includes('\0')) losses.count(`Text in a GeoPackage ends at a NUL character, so "${name}" is cut`);
  // The standard spells a time with milliseconds.
  return type === 'datetime' ? value.replace(/^([\d-]{10})[T ](\d\d:\d\d:\d\d)(?!\.)/, '$1T$2.000') : value;
}

function canCopy(attributes: Table, { ids, features }: Rows): attributes is GeoPackageTable {
  if (!(attributes instanceof GeoPackageTable) || attributes.stored.idColumn === undefined) return false;
  return ids.every((id, i) => id === attributes.stored.ids[features[i]]);
}

/** Lets SQLite copy the attributes from one GeoPackage to the other, so that they never become JavaScript values. */
function copyRows({ database, table, ids, blobOf, pace }: Rows, { stored, fields }: GeoPackageTable): Promise<void> {
  return withScratchFolder(async (folder) => {
    database.run('ATTACH ? AS source', [privateName(stored.path, folder)]);
    let first = 0;
    database.function('new_geometry', (key) => blobOf(first + Number(key)));
    const columns = fields.map(({ name }) => `, s.${quoted(name)}`).join('');
    const sql = `INSERT INTO main.${quoted(table.name)} SELECT j.value, new_geometry(j.key)${columns}
      FROM json_each(?) j CROSS JOIN source.${quoted(stored.table)} s ON s.${quoted(stored.idColumn ?? '')} = j.value`;
    for (; first < ids.length; first += ROWS_PER_COPY) {
      const batch = ids.slice(first, first + ROWS_PER_COPY);
      if (database.run(sql, [`[${batch}]`]).changes !== batch.length) throw changedSinceRead(stored);
      if (pace.advance(batch.length)) await pace.pause();
    }
    database.exec('DETACH source');
  });
}
