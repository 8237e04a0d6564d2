import pg from 'pg';
import type { Change } from '../api.js';
import type { Fix } from '../fixes.js';
import type { Leg } from '../legs.js';
import { SCHEMA_VERSION, Unavailable, type Track } from './store.js';
import {
  LEG_COLUMNS,
  LEG_START,
  legValues,
  orUpdate,
  Tables,
  TRACK_COLUMNS,
  trackOfRow,
  trackValues,
  type SqlValue,
  type TrackRow,
} from './tables.js';
import { lineWkb } from './wkb.js';

const NOTIFY_BYTES = 7900;
/** Connection, read-only, login, deadlock, no such database, resources, lock, shutdown and system errors. */
const PASSING_TROUBLE = /^(08|25|28|3D|40|53|55|57|58)/;

export const schemaSql = (srid: number): string => `
  CREATE TABLE tautline_store (version integer NOT NULL, settings text);
  INSERT INTO tautline_store (version) VALUES (${SCHEMA_VERSION});
  CREATE TABLE tracks (
    id text COLLATE "C" PRIMARY KEY, fixes bigint NOT NULL, start_t float8, end_t float8, x float8, y float8,
    min_x float8, min_y float8, max_x float8, max_y float8,
    time timestamptz GENERATED ALWAYS AS (to_timestamp(end_t)) STORED,
    geom geometry(Point, ${srid}) GENERATED ALWAYS AS (ST_SetSRID(ST_MakePoint(x, y), ${srid})) STORED);
  CREATE TABLE fixes (
    fid bigint GENERATED ALWAYS AS IDENTITY PRIMARY KEY,
    track text COLLATE "C" NOT NULL, t float8 NOT NULL, x float8 NOT NULL, y float8 NOT NULL, status text,
    time timestamptz GENERATED ALWAYS AS (to_timestamp(t)) STORED,
    geom geometry(Point, ${srid}) GENERATED ALWAYS AS (ST_SetSRID(ST_MakePoint(x, y), ${srid})) STORED,
    UNIQUE (track, t, x, y));
  CREATE TABLE legs (
    fid bigint GENERATED ALWAYS AS IDENTITY PRIMARY KEY,
    track text COLLATE "C" NOT NULL, start_t float8 NOT NULL, start_x float8 NOT NULL, start_y float8 NOT NULL,
    end_t float8 NOT NULL, fixes integer NOT NULL, horizon float8,
    min_x float8 NOT NULL, min_y float8 NOT NULL, max_x float8 NOT NULL, max_y float8 NOT NULL,
    start_time timestamptz GENERATED ALWAYS AS (to_timestamp(start_t)) STORED,
    end_time timestamptz GENERATED ALWAYS AS (to_timestamp(end_t)) STORED,
    geom geometry(LineStringM, ${srid}) NOT NULL,
    UNIQUE (track, ${LEG_START}));
  CREATE INDEX ON legs USING gist (geom);`;

/** A failed connection has an error for each address, and no message of its own. */
const causeOf = (error: unknown): string =>
  error instanceof AggregateError ? causeOf(error.errors[0]) : (error as Error).message;

/** Turns whatever may pass by itself into `Unavailable`. */
export async function reach<T>(call: Promise<T>): Promise<T> {
  try {
    return await call;
  } catch (error) {
    if (error instanceof pg.DatabaseError && !PASSING_TROUBLE.test(error.code ?? '')) throw error;
    throw new Unavailable(`The database is not available: ${causeOf(error)}.`);
  }
}

/** Rows as one array parameter for each column, and the SQL that turns those back into rows. */
function unnest(rows: SqlValue[][], types: string[]): [sql: string, values: SqlValue[][]] {
  const parameters = types.map((type, i) => `$${i + 1}::${type}[]`);
  return [`unnest(${parameters.join(', ')})`, types.map((_, i) => rows.map((row) => row[i]))];
}

const floats = (count: number): string[] => Array(count).fill('float8');

export class PostgisTables extends Tables {
  protected readonly legWkb = "ST_AsBinary(geom, 'NDR')";

  constructor(
    private readonly client: pg.PoolClient,
    private readonly schema: string,
    private readonly srid: number,
  ) {
    super();
  }

  async query<Row>(sql: string, values?: unknown[]): Promise<Row[]> {
    return (await reach(this.client.query(sql, values))).rows;
  }

  /** Every other transaction that writes has read the settings, and so holds a lock that this one waits for. */
  async claimStore(): Promise<void> {
    await this.query('LOCK TABLE tautline_store');
  }

  /** Rows are locked in the order of their ids, so servers never wait for each other in a circle. */
  async claimTracks(ids: string[]): Promise<Map<string, Track>> {
    const rows = await this.query<TrackRow>(
      `INSERT INTO tracks (id, fixes) SELECT id, 0 FROM unnest($1::text[]) AS id ORDER BY id
       ON CONFLICT (id) DO UPDATE SET fixes = tracks.fixes RETURNING ${TRACK_COLUMNS}`,
      [ids],
    );
    return new Map(rows.map(trackOfRow).flatMap((track) => (track.fixes > 0 ? [[track.id, track]] : [])));
  }

  async addFixes(fixes: Fix[]): Promise<Uint8Array> {
    const rows = fixes.map(({ id, t, x, y, status }) => [id, t, x, y, status]);
    const [given, values] = unnest(rows, ['text', ...floats(3), 'text']);
    const [{ fresh }] = await this.query<{ fresh: number[] | null }>(
      `WITH given AS (SELECT * FROM ${given} WITH ORDINALITY AS given (track, t, x, y, status, n)),
       added AS (
         INSERT INTO fixes (track, t, x, y, status) SELECT track, t, x, y, status FROM given ORDER BY n
         ON CONFLICT DO NOTHING RETURNING track, t, x, y),
       firsts AS (SELECT min(n)::integer AS n FROM given JOIN added USING (track, t, x, y) GROUP BY track, t, x, y)
       SELECT array_agg(n) AS fresh FROM firsts`,
      values,
    );
    const isNew = new Uint8Array(fixes.length);
    for (const n of fresh ?? []) isNew[n - 1] = 1;
    return isNew;
  }

  async putTracks(tracks: Track[]): Promise<void> {
    const [given, values] = unnest(tracks.map(trackValues), ['text', 'bigint', ...floats(8)]);
    await this.query(
      `INSERT INTO tracks (${TRACK_COLUMNS}) SELECT * FROM ${given} ${orUpdate('id', TRACK_COLUMNS)}`,
      values,
    );
  }

  async putLegs(legs: Leg[]): Promise<void> {
    if (legs.length === 0) return;
    const rows = legs.map((leg) => [...legValues(leg), lineWkb(leg.line)]);
    const [given, values] = unnest(rows, ['text', ...floats(4), 'integer', ...floats(5), 'bytea']);
    await this.query(
      `INSERT INTO legs (${LEG_COLUMNS}, geom)
       SELECT ${LEG_COLUMNS}, ST_GeomFromWKB(wkb, ${this.srid}) FROM ${given} AS given (${LEG_COLUMNS}, wkb)
       ${orUpdate(`track, ${LEG_START}`, `${LEG_COLUMNS}, geom`)}`,
      values,
    );
  }

  async announce(changes: Change[]): Promise<void> {
    const messages: string[][] = [];
    let bytes = Infinity;
    for (const text of changes.map((change) => JSON.stringify(change))) {
      const size = Buffer.byteLength(text) + 1;
      if (bytes + size > NOTIFY_BYTES) {
        messages.push([]);
        bytes = 0;
      }
      messages[messages.length - 1].push(text);
      bytes += size;
    }
    const payloads = messages.map((texts) => `[${texts.join(',')}]`);
    await this.query('SELECT pg_notify($1, payload) FROM unnest($2::text[]) AS payload', [this.schema, payloads]);
  }
}
