/** The tables that describe a GeoPackage 1.3, as the OGC standard 12-128 defines them. */
import { commonCrs, LONGITUDE_LATITUDE } from '../crs/common.js';
import { parseWkt, wktOf } from '../crs/wkt.js';
import { TYPE_NAMES } from '../geometry/forms.js';
import type { Field, Layer } from '../layer.js';
import { sqlTypeOf } from './columns.js';
import { dropSpatialIndex } from './rtree.js';
import { hasTable, quoted, type Database } from './sqlite.js';

const APPLICATION_ID = 0x47504b47;
const FIRST_CUSTOM_SRS = 100000;

/** The two systems that stand for none, with the WKT that GDAL shows for them. */
export const UNDEFINED_SYSTEMS = [
  { id: -1, name: 'Undefined Cartesian SRS', wkt: 'LOCAL_CS["Undefined Cartesian SRS",UNIT["Meter",1]]' },
  {
    id: 0,
    name: 'Undefined geographic SRS',
    wkt: 'GEOGCS["Undefined geographic SRS",DATUM["unknown",SPHEROID["unknown",6378137,298.257223563]],PRIMEM["Greenwich",0],UNIT["degree",0.0174532925199433]]',
  },
];

const TABLES = `
CREATE TABLE IF NOT EXISTS gpkg_spatial_ref_sys (srs_name TEXT NOT NULL, srs_id INTEGER NOT NULL PRIMARY KEY,
  organization TEXT NOT NULL, organization_coordsys_id INTEGER NOT NULL, definition TEXT NOT NULL, description TEXT);
CREATE TABLE IF NOT EXISTS gpkg_contents (table_name TEXT NOT NULL PRIMARY KEY, data_type TEXT NOT NULL,
  identifier TEXT UNIQUE, description TEXT DEFAULT '',
  last_change DATETIME NOT NULL DEFAULT (strftime('%Y-%m-%dT%H:%M:%fZ','now')),
  min_x DOUBLE, min_y DOUBLE, max_x DOUBLE, max_y DOUBLE, srs_id INTEGER,
  CONSTRAINT fk_gc_r_srs_id FOREIGN KEY (srs_id) REFERENCES gpkg_spatial_ref_sys(srs_id));
CREATE TABLE IF NOT EXISTS gpkg_geometry_columns (table_name TEXT NOT NULL, column_name TEXT NOT NULL,
  geometry_type_name TEXT NOT NULL, srs_id INTEGER NOT NULL, z TINYINT NOT NULL, m TINYINT NOT NULL,
  CONSTRAINT pk_geom_cols PRIMARY KEY (table_name, column_name), CONSTRAINT uk_gc_table_name UNIQUE (table_name),
  CONSTRAINT fk_gc_tn FOREIGN KEY (table_name) REFERENCES gpkg_contents(table_name),
  CONSTRAINT fk_gc_srs FOREIGN KEY (srs_id) REFERENCES gpkg_spatial_ref_sys (srs_id));
CREATE TABLE IF NOT EXISTS gpkg_extensions (table_name TEXT, column_name TEXT, extension_name TEXT NOT NULL,
  definition TEXT NOT NULL, scope TEXT NOT NULL, CONSTRAINT ge_tce UNIQUE (table_name, column_name, extension_name));`;

/** Where a GeoPackage may say something about a table, which must go when the table does. */
const REGISTERS = [
  'gpkg_geometry_columns',
  'gpkg_extensions',
  'gpkg_data_columns',
  'gpkg_metadata_reference',
  'gpkg_ogr_contents',
  'gpkg_contents',
];

/** A fixed time, so that the same input gives the same bytes. */
const LAST_CHANGE = '2000-01-01T00:00:00.000Z';

export interface FeatureTable {
  name: string;
  idColumn: string;
  geometryColumn: string;
  /** A TYPE, or 0 for any. */
  type: number;
  srsId: number;
  /** 0 if no geometry has it, 1 if all do, 2 if some do. */
  z: number;
  m: number;
  fields: Field[];
  description?: string;
}

/** Makes an empty database a GeoPackage, and adds to one that is what it lacks for features. */
export function initialiseGeoPackage(database: Database): void {
  const fresh = !hasTable(database, 'gpkg_contents');
  database.exec(TABLES);
  if (fresh) database.exec(`PRAGMA application_id = ${APPLICATION_ID}; PRAGMA user_version = 10300`);
  for (const { id, name } of UNDEFINED_SYSTEMS) addSystem(database, id, name, 'NONE', id, 'undefined');
  addSystem(database, 4326, 'WGS 84 geodetic', 'EPSG', 4326, LONGITUDE_LATITUDE.wkt);
}

function addSystem(database: Database, id: number, name: string, authority: string, code: number, wkt: string): void {
  const values = {
    srs_id: id,
    srs_name: name,
    organization: authority,
    organization_coordsys_id: code,
    definition: wkt,
  };
  const hasWkt2 = database.get(
    "SELECT 1 FROM pragma_table_info('gpkg_spatial_ref_sys') WHERE name = 'definition_12_063'",
  );
  const row = hasWkt2 ? { ...values, definition_12_063: 'undefined' } : values;
  const marks = Object.keys(row).map(() => '?');
  database.run(
    `INSERT OR IGNORE INTO gpkg_spatial_ref_sys (${Object.keys(row)}) VALUES (${marks})`,
    Object.values(row),
  );
}

/** The srs_id for a layer's CRS, which is added if the GeoPackage lacks it. */
export function registerCrs(database: Database, layer: Pick<Layer, 'crs' | 'unknownCrs'>): number {
  const given = wktOf(layer) ?? '';
  const name = layer.crs?.name ?? parseWkt(given)?.values[0];
  if (name === undefined) return -1;
  const placeholder = UNDEFINED_SYSTEMS.find((system) => name.replaceAll('_', ' ').endsWith(system.name));
  if (placeholder) return placeholder.id;
  const [, authority = 'NONE', digits] = /^(\w+):(\d{1,9})$/.exec(layer.crs?.code ?? '') ?? [];
  const wkt = commonCrs(layer.crs?.code ?? '')?.wkt ?? given.trim();
  const idWhere = (condition: string, ...values: (string | number)[]): number | undefined =>
    database.get(`SELECT srs_id FROM gpkg_spatial_ref_sys WHERE ${condition}`, values)?.srs_id as number | undefined;
  const known = digits
    ? idWhere('upper(organization) = ? AND organization_coordsys_id = ?', authority, Number(digits))
    : idWhere('definition = ?', wkt);
  if (known !== undefined) return known;
  let id = digits ? Number(digits) : FIRST_CUSTOM_SRS;
  while (idWhere('srs_id = ?', id) !== undefined) id = Math.max(id + 1, FIRST_CUSTOM_SRS);
  addSystem(database, id, name, authority, digits ? Number(digits) : id, wkt);
  return id;
}

/** Creates and registers an empty layer, without a spatial index. */
export function createFeatureTable(database: Database, table: FeatureTable): void {
  const { name, idColumn, geometryColumn, srsId } = table;
  const typeName = TYPE_NAMES[table.type].toUpperCase();
  const columns = [
    `${quoted(idColumn)} INTEGER PRIMARY KEY AUTOINCREMENT NOT NULL`,
    `${quoted(geometryColumn)} ${typeName}`,
    ...table.fields.map((field) => `${quoted(field.name)} ${sqlTypeOf(field)}`),
  ];
  database.exec(`CREATE TABLE ${quoted(name)} (${columns.join(', ')})`);
  const titleTaken = database.get('SELECT 1 FROM gpkg_contents WHERE identifier = ?', [name]);
  database.run(
    `INSERT INTO gpkg_contents (table_name, data_type, identifier, description, last_change, srs_id)
     VALUES (?, 'features', ?, ?, ?, ?)`,
    [name, titleTaken ? null : name, table.description ?? '', LAST_CHANGE, srsId],
  );
  database.run('INSERT INTO gpkg_geometry_columns VALUES (?, ?, ?, ?, ?, ?)', [
    name,
    geometryColumn,
    typeName,
    srsId,
    table.z,
    table.m,
  ]);
}

/** Removes a layer, if there is one. Its styles stay, for the layer that takes its name. */
export function dropFeatureTable(database: Database, name: string): void {
  const found = database.get(
    "SELECT name, type FROM sqlite_master WHERE name = ? COLLATE NOCASE AND type IN ('table', 'view')",
    [name],
  );
  const geometry = database.get('SELECT column_name FROM gpkg_geometry_columns WHERE table_name = ? COLLATE NOCASE', [
    name,
  ]);
  if (found) database.exec(`DROP ${found.type} ${quoted(name)}`);
  if (geometry) dropSpatialIndex(database, name, String(geometry.column_name));
  for (const register of REGISTERS)
    if (hasTable(database, register))
      database.run(`DELETE FROM ${register} WHERE table_name = ? COLLATE NOCASE`, [name]);
}
