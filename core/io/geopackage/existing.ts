import { explain } from '../problems.js';
import { copyDatabase, hasTable, isSqliteFile, readDatabase, type Database } from './sqlite.js';

/** What the file at `path` holds. Nothing if it is no GeoPackage. */
export function existingTables(path: string): { tables: string[]; layers: string[] } {
  const read = (database: Database, sql: string): string[] =>
    hasTable(database, 'gpkg_contents') ? database.all(sql).map(({ name }) => String(name)) : [];
  if (!isSqliteFile(path)) return { tables: [], layers: [] };
  try {
    return readDatabase(path, (database) => ({
      tables: read(database, "SELECT name FROM sqlite_master WHERE type IN ('table', 'view')"),
      layers: read(database, "SELECT table_name AS name FROM gpkg_contents WHERE data_type = 'features'"),
    }));
  } catch (error) {
    throw explain(error, 'read', path);
  }
}

/**
 * Copies the GeoPackage at `path` to `staged`, unless the layers that are about to be written replace all it has.
 * Returns the layers that stay.
 */
export function startFromExisting(path: string, staged: string, names: string[]): string[] {
  const written = names.map((name) => name.toLowerCase());
  const stays = (table: string): boolean =>
    !/^(gpkg|sqlite|rtree)_/.test(table) && !written.includes(table.toLowerCase());
  const { tables, layers } = existingTables(path);
  if (tables.some(stays)) copyDatabase(path, staged);
  return layers.filter(stays);
}
