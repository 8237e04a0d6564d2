import { statSync } from 'node:fs';
import { resolve } from 'node:path';
import { layerCrs } from '../crs/common.js';
import type { Contents, Reader, Reading, Source } from '../format.js';
import { ShapesBuilder } from '../geometry/builder.js';
import { kindOfType, TYPE, typeNamed } from '../geometry/forms.js';
import { kindOfWkb, WkbReader } from '../geometry/wkb.js';
import type { Layer } from '../layer.js';
import { checkLimit } from '../limits.js';
import { Damage, NeedsGdal } from '../problems.js';
import { wkbStart } from './blob.js';
import { fieldOfColumn } from './columns.js';
import { UNDEFINED_SYSTEMS } from './schema.js';
import { asDamage, hasTable, openSnapshot, quoted, readDatabase, rowsOf, type Database } from './sqlite.js';
import { fromInOrder, GeoPackageTable, type Id } from './table.js';

interface Entry {
  table: string;
  column: string;
  typeName: string;
  srsId: number;
  z: number;
  m: number;
  description: string | null;
}

const LINEAR_TYPES: Record<string, number> = {
  CIRCULARSTRING: TYPE.line,
  COMPOUNDCURVE: TYPE.line,
  CURVE: TYPE.line,
  MULTICURVE: TYPE.multiLine,
  CURVEPOLYGON: TYPE.polygon,
  SURFACE: TYPE.polygon,
  MULTISURFACE: TYPE.multiPolygon,
  GEOMCOLLECTION: TYPE.collection,
};

const declaredType = ({ typeName }: Entry): number =>
  LINEAR_TYPES[typeName.toUpperCase()] ?? Math.max(0, typeNamed(typeName));

export const openGeoPackage: Reader = async (path, options) => sourcesOf(path, path, options);

/** The layers of the GeoPackage at `path`, which messages call `shownAs`. */
export function sourcesOf(path: string, shownAs: string, options: Reading): Source[] {
  return readDatabase(path, listEntries).map((entry) => ({
    name: entry.table,
    describe: async () => readDatabase(path, (database) => describe(database, entry)),
    read: async () => {
      const { database, close } = openSnapshot(path);
      try {
        return await readContents(database, entry, path, shownAs, options);
      } catch (error) {
        throw asDamage(error);
      } finally {
        close();
      }
    },
  }));
}

function listEntries(database: Database): Entry[] {
  if (!hasTable(database, 'gpkg_contents')) throw new Damage('it is a SQLite database, but has no gpkg_contents');
  if (!hasTable(database, 'gpkg_geometry_columns')) return [];
  const entries = database.all(
    `SELECT '' || g.table_name AS "table", '' || column_name AS "column", '' || geometry_type_name AS typeName,
       g.srs_id AS srsId, z, m, description
     FROM gpkg_geometry_columns g LEFT JOIN gpkg_contents c ON lower(c.table_name) = lower(g.table_name)
     WHERE g.table_name || column_name || geometry_type_name IS NOT NULL ORDER BY c.rowid`,
  ) as unknown as Entry[];
  return entries.filter(({ table }) => hasTable(database, table));
}

const countRows = (database: Database, table: string): number =>
  Number(database.get(`SELECT count(*) AS n FROM ${quoted(table)}`)?.n);

function describe(database: Database, entry: Entry): Awaited<ReturnType<Source['describe']>> {
  const features = countRows(database, entry.table);
  const declared = kindOfType(declaredType(entry));
  if (declared !== 'none' && declared !== 'mixed') return { geometry: declared, features };
  const kinds = new Set<Layer['geometry']>();
  const sql = `SELECT substr(${quoted(entry.column)}, 1, 80) AS start FROM ${quoted(entry.table)}`;
  for (const { start } of rowsOf(database, sql))
    if (start instanceof Uint8Array) kinds.add(kindOfWkb(start, wkbStart(start)));
  return { geometry: kinds.size > 1 ? 'mixed' : ([...kinds][0] ?? 'none'), features };
}

async function readContents(
  database: Database,
  entry: Entry,
  path: string,
  shownAs: string,
  { pace }: Reading,
): Promise<Contents> {
  const { table, column } = entry;
  const columns = database.all('SELECT name, type, pk FROM pragma_table_xinfo(?)', [table]) as unknown as {
    name: string;
    type: string;
    pk: number;
  }[];
  if (!columns.some(({ name }) => name.toLowerCase() === column.toLowerCase()))
    throw new Damage(`the layer "${table}" has no column "${column}"`);
  const keys = columns.filter(({ pk }) => pk > 0);
  const idColumn = keys.length === 1 && /^INT(EGER)?$/i.test(keys[0].type) ? keys[0].name : undefined;
  const fields = columns
    .filter(({ name }) => name !== idColumn && name.toLowerCase() !== column.toLowerCase())
    .map(({ name, type }) => fieldOfColumn(name, type));
  const count = countRows(database, table);
  checkLimit('features', count, shownAs);
  const builder = new ShapesBuilder(shownAs, geometryBytes(database, entry, path) / 16);
  if (entry.z === 1) builder.ordinate('z');
  if (entry.m === 1) builder.ordinate('m');
  const reader = new WkbReader(builder);
  const ids: Id[] = [];
  pace.begin(`Reading ${table}`, count);
  const sql = `SELECT ${idColumn ? quoted(idColumn) : 'NULL'} AS id, ${quoted(column)} AS blob ${fromInOrder(table, idColumn)}`;
  for (const { id, blob } of rowsOf(database, sql)) {
    if (idColumn && typeof id !== 'number' && typeof id !== 'bigint') throw new Damage('a feature id is not a number');
    ids.push((builder.label = idColumn ? (id as Id) : ids.length));
    if (blob instanceof Uint8Array && blob.length > 0) reader.read(blob, wkbStart(blob));
    else if (blob === null || blob instanceof Uint8Array) builder.endFeature();
    else throw new Damage(`the geometry of feature ${builder.label} is not binary`);
    if (pace.advance()) await pace.pause();
  }
  const attributes = new GeoPackageTable(fields, { path: resolve(path), table, idColumn, ids });
  return {
    ...builder.finish(declaredType(entry)),
    ...readCrs(database, entry.srsId),
    naming: { idColumn, geometryColumn: column, description: String(entry.description ?? '') },
    fid: (feature) => ids[feature],
    table: async () => attributes,
  };
}

/** At least as many bytes as the geometries take. For a small file its size will do, and saves a pass. */
function geometryBytes(database: Database, { table, column }: Entry, path: string): number {
  const { size } = statSync(path);
  if (size < 1 << 28) return size;
  return Number(database.get(`SELECT total(length(${quoted(column)})) AS bytes FROM ${quoted(table)}`)?.bytes);
}

function readCrs(database: Database, srsId: number): Pick<Layer, 'crs' | 'unknownCrs'> {
  const placeholder = UNDEFINED_SYSTEMS.find(({ id }) => id === srsId);
  if (placeholder) return { unknownCrs: placeholder.wkt };
  const row = database.get('SELECT * FROM gpkg_spatial_ref_sys WHERE srs_id = ?', [srsId]);
  const wkt = [row?.definition, row?.definition_12_063].find((text) => typeof text === 'string' && text.includes('['));
  const authority = String(row?.organization).toUpperCase();
  const code = ['EPSG', 'ESRI'].includes(authority) ? `${authority}:${row?.organization_coordsys_id}` : undefined;
  if (wkt === undefined && code) throw new NeedsGdal();
  return layerCrs(String(wkt ?? ''), code);
}
