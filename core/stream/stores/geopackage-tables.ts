import type Sqlite from 'node-sqlite3-wasm';
import { TYPE } from '../../io/geometry/forms.js';
import { createFeatureTable, initialiseGeoPackage, registerCrs } from '../../io/geopackage/schema.js';
import type { Database } from '../../io/geopackage/sqlite.js';
import type { Crs, Field } from '../../io/layer.js';
import type { Change } from '../api.js';
import type { Fix } from '../fixes.js';
import type { Leg } from '../legs.js';
import { SCHEMA_VERSION, type Track } from './store.js';
import {
  LEG_COLUMNS,
  LEG_START,
  legValues,
  orUpdate,
  Tables,
  TRACK_COLUMNS,
  trackValues,
  type SqlValue,
} from './tables.js';
import { lineWkb, pointWkb } from './wkb.js';

/** `GP`, version 0, little-endian and without a box; then the CRS. */
const BLOB_MAGIC = 0x47_50_00_01;
const BLOB_HEADER_BYTES = 8;

const LAYERS = [
  {
    name: 'tracks',
    type: TYPE.point,
    m: 0,
    columns: `${TRACK_COLUMNS}, time`,
    key: 'id',
    description: 'The latest fix of each track',
  },
  {
    name: 'fixes',
    type: TYPE.point,
    m: 0,
    columns: 'track, t, x, y, status, time',
    key: 'track, t, x, y',
    description: 'Every raw fix',
  },
  {
    name: 'legs',
    type: TYPE.line,
    m: 1,
    columns: `${LEG_COLUMNS}, start_time, end_time`,
    key: `track, ${LEG_START}`,
    description: 'The simplified tracks, piece by piece; M is Unix seconds',
  },
];

function fieldNamed(name: string): Field {
  if (['id', 'track', 'status'].includes(name)) return { name, type: 'text' };
  return { name, type: name === 'fixes' ? 'integer64' : name.endsWith('time') ? 'datetime' : 'real' };
}

export function createTables(database: Database, crs: Crs): void {
  database.exec('BEGIN');
  initialiseGeoPackage(database);
  const srsId = registerCrs(database, { crs });
  for (const { columns, key, ...layer } of LAYERS) {
    const fields = columns.split(', ').map(fieldNamed);
    createFeatureTable(database, { ...layer, idColumn: 'fid', geometryColumn: 'geom', srsId, z: 0, fields });
    database.exec(`CREATE UNIQUE INDEX ${layer.name}_key ON ${layer.name} (${key})`);
  }
  database.exec(`
    CREATE TABLE tautline_store (fid INTEGER PRIMARY KEY AUTOINCREMENT NOT NULL, version INTEGER NOT NULL, settings TEXT);
    INSERT INTO tautline_store (version) VALUES (${SCHEMA_VERSION});
    INSERT INTO gpkg_contents (table_name, data_type, identifier) VALUES ('tautline_store', 'attributes', 'tautline_store');
    COMMIT`);
}

/** Brings the extent that a GIS zooms to up to date. */
export const UPDATE_CONTENTS = `
  UPDATE gpkg_contents SET last_change = strftime('%Y-%m-%dT%H:%M:%fZ', 'now'),
    (min_x, min_y, max_x, max_y) = (SELECT min(min_x), min(min_y), max(max_x), max(max_y) FROM tracks)
  WHERE table_name IN ('tracks', 'fixes', 'legs')`;

const dateTime = (parameter: string): string => `strftime('%Y-%m-%dT%H:%M:%fZ', ${parameter}, 'unixepoch')`;
const parameters = (count: number): string => Array.from({ length: count }, (_, i) => `$${i + 1}`).join(', ');

const ADD_FIX = `INSERT INTO fixes (track, t, x, y, status, geom, time)
  VALUES (${parameters(6)}, ${dateTime('$2')}) ON CONFLICT DO NOTHING`;
const PUT_TRACK = `INSERT INTO tracks (${TRACK_COLUMNS}, geom, time)
  VALUES (${parameters(11)}, ${dateTime('$4')}) ${orUpdate('id', `${TRACK_COLUMNS}, geom, time`)}`;
const PUT_LEG = `INSERT INTO legs (${LEG_COLUMNS}, geom, start_time, end_time)
  VALUES (${parameters(12)}, ${dateTime('$2')}, ${dateTime('$5')})
  ${orUpdate(`track, ${LEG_START}`, `${LEG_COLUMNS}, geom, end_time`)}`;

export class GeoPackageTables extends Tables {
  protected readonly legWkb = `substr(geom, ${BLOB_HEADER_BYTES + 1})`;
  /** Of the transaction under way. */
  announced: Change[] = [];
  private readonly statements = new Map<string, Sqlite.Statement>();
  private readonly srsId: number;

  constructor(private readonly database: Database) {
    super();
    this.srsId = Number(database.get("SELECT srs_id FROM gpkg_geometry_columns WHERE table_name = 'legs'")?.srs_id);
  }

  protected async query<Row>(sql: string, values: SqlValue[]): Promise<Row[]> {
    return this.statement(sql).all(values) as Row[];
  }

  /** There is no other server. */
  async claimStore(): Promise<void> {}

  async claimTracks(ids: string[]): Promise<Map<string, Track>> {
    const tracks = new Map<string, Track>();
    for (const id of ids) {
      const track = await this.track(id);
      if (track) tracks.set(id, track);
    }
    return tracks;
  }

  async addFixes(fixes: Fix[]): Promise<Uint8Array> {
    const add = this.statement(ADD_FIX);
    return Uint8Array.from(
      fixes,
      ({ id, t, x, y, status }) => add.run([id, t, x, y, status, this.point(x, y)]).changes,
    );
  }

  async putTracks(tracks: Track[]): Promise<void> {
    const put = this.statement(PUT_TRACK);
    for (const track of tracks) put.run([...trackValues(track), this.point(track.latest[1], track.latest[2])]);
  }

  async putLegs(legs: Leg[]): Promise<void> {
    const put = this.statement(PUT_LEG);
    for (const leg of legs) put.run([...legValues(leg), this.blob(lineWkb(leg.line, BLOB_HEADER_BYTES))]);
  }

  async announce(changes: Change[]): Promise<void> {
    this.announced = changes;
  }

  /** Before the database is closed, and after an error, which a statement would otherwise report again when next used. */
  forgetStatements(): void {
    for (const statement of this.statements.values()) {
      try {
        statement.finalize();
      } catch {
        // It has been freed, and repeats the error of its last run.
      }
    }
    this.statements.clear();
  }

  private statement(sql: string): Sqlite.Statement {
    const statement = this.statements.get(sql) ?? this.database.prepare(sql.replaceAll('$', '?'));
    this.statements.set(sql, statement);
    return statement;
  }

  private point(x: number, y: number): Buffer {
    return this.blob(pointWkb(x, y, BLOB_HEADER_BYTES));
  }

  private blob(wkb: Buffer): Buffer {
    wkb.writeInt32LE(this.srsId, wkb.writeUInt32BE(BLOB_MAGIC));
    return wkb;
  }
}
