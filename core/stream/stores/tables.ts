import type { Box } from '../../geometry/cells.js';
import type { Change } from '../api.js';
import { AFTER_ALL, BEFORE_ALL, keyAt, runOf, type Fix, type Key, type Run } from '../fixes.js';
import type { Leg } from '../legs.js';
import type { Track } from './store.js';
import { lineOfWkb } from './wkb.js';

export type SqlValue = string | number | null | Uint8Array;

/** A place and a period, edges included. What is left out does not limit. */
export interface Extent {
  box?: Box;
  from?: number;
  to?: number;
}

type BoxRow = Record<'min_x' | 'min_y' | 'max_x' | 'max_y', number>;
export type TrackRow = BoxRow & { id: string } & Record<'fixes' | 'start_t' | 'end_t' | 'x' | 'y', number>;
type LegRow = BoxRow & { fixes: number; horizon: number | null; wkb: Uint8Array };

/** The columns that both stores give a track and a leg, in the order of `trackValues` and `legValues`. */
export const TRACK_COLUMNS = 'id, fixes, start_t, end_t, x, y, min_x, min_y, max_x, max_y';
export const LEG_COLUMNS = 'track, start_t, start_x, start_y, end_t, fixes, horizon, min_x, min_y, max_x, max_y';
export const LEG_START = 'start_t, start_x, start_y';

export const trackValues = ({ id, fixes, start, latest, box }: Track): SqlValue[] => [
  id,
  fixes,
  start,
  ...latest,
  ...box,
];

export function legValues({ track, line, fixes, horizon, box }: Leg): SqlValue[] {
  return [
    track,
    ...keyAt(line, 0),
    line.time[line.time.length - 1],
    fixes,
    horizon < Infinity ? horizon : null,
    ...box,
  ];
}

/** The end of an INSERT that overwrites the given columns of a row with the same key. */
export function orUpdate(key: string, columns: string): string {
  const others = columns.split(', ').filter((column) => !key.split(', ').includes(column));
  return `ON CONFLICT (${key}) DO UPDATE SET ${others.map((column) => `${column} = excluded.${column}`).join(', ')}`;
}

const boxOfRow = (row: BoxRow): Box => [row.min_x, row.min_y, row.max_x, row.max_y];

export function trackOfRow(row: TrackRow): Track {
  const { id, fixes, start_t, end_t, x, y } = row;
  return { id, fixes: Number(fixes), start: start_t, latest: [end_t, x, y], box: boxOfRow(row) };
}

/** An extent as the parameters $1 to $6 of IN_EXTENT. */
const extentValues = ({ box, from = -Infinity, to = Infinity }: Extent): number[] => [
  ...(box ?? [-Infinity, -Infinity, Infinity, Infinity]),
  from,
  to,
];
const IN_EXTENT = 'max_x >= $1 AND max_y >= $2 AND min_x <= $3 AND min_y <= $4 AND end_t >= $5 AND start_t <= $6';
const LAST_LEG = 'ORDER BY start_t DESC, start_x DESC, start_y DESC LIMIT 1';

/** A store's tables, inside one transaction. What is the same in SQLite and PostgreSQL is written here. */
export abstract class Tables {
  /** Runs SQL whose parameters are $1, $2 and so on. */
  protected abstract query<Row>(sql: string, values: SqlValue[]): Promise<Row[]>;
  /** The expression that gives a leg's geometry as WKB. */
  protected abstract readonly legWkb: string;

  /** Waits for other servers' writing to end, and keeps them waiting. It must come first in its transaction. */
  abstract claimStore(): Promise<void>;
  /** Keeps other servers off these tracks until the transaction ends, and gives those that have fixes. */
  abstract claimTracks(ids: string[]): Promise<Map<string, Track>>;
  /** Gives 1 for each fix that was not there yet. */
  abstract addFixes(fixes: Fix[]): Promise<Uint8Array>;
  abstract putTracks(tracks: Track[]): Promise<void>;
  /** Each replaces the leg that starts at the same fix. */
  abstract putLegs(legs: Leg[]): Promise<void>;
  /** For the store's listeners, if the transaction commits. */
  abstract announce(changes: Change[]): Promise<void>;

  /** What the legs were made with, as JSON; null in a new store. */
  async settings(): Promise<string | null> {
    return (await this.query<{ settings: string | null }>('SELECT settings FROM tautline_store', []))[0].settings;
  }

  async putSettings(settings: string): Promise<void> {
    await this.query('UPDATE tautline_store SET settings = $1', [settings]);
  }

  async track(id: string): Promise<Track | undefined> {
    return (await this.query<TrackRow>(`SELECT ${TRACK_COLUMNS} FROM tracks WHERE id = $1`, [id])).map(trackOfRow)[0];
  }

  /** The tracks whose box and period meet the extent, in the order of their ids' bytes. */
  async tracksAfter(id: string, extent: Extent, limit: number): Promise<Track[]> {
    const sql = `SELECT ${TRACK_COLUMNS} FROM tracks WHERE ${IN_EXTENT} AND id > $7 ORDER BY id LIMIT $8`;
    return (await this.query<TrackRow>(sql, [...extentValues(extent), id, limit])).map(trackOfRow);
  }

  /** Both ends are included. */
  fixesFrom(id: string, first: Key, last: Key, limit: number): Promise<Run> {
    return this.fixes('>=', [id, ...first, ...last, limit]);
  }

  fixesAfter(id: string, key: Key, limit: number, last = AFTER_ALL): Promise<Run> {
    return this.fixes('>', [id, ...key, ...last, limit]);
  }

  /** The legs that start after a fix and whose box and period meet the extent, in order. */
  legsAfter(id: string, key: Key, extent: Extent, limit: number): Promise<Leg[]> {
    const which = `${IN_EXTENT} AND track = $7 AND (${LEG_START}) > ($8, $9, $10) ORDER BY ${LEG_START} LIMIT $11`;
    return this.legs(id, which, [...extentValues(extent), id, ...key, limit]);
  }

  async legStartingAt(id: string, key: Key): Promise<Leg | undefined> {
    return (await this.legs(id, `track = $1 AND (${LEG_START}) = ($2, $3, $4)`, [id, ...key]))[0];
  }

  async lastLegStartingBefore(id: string, t: number): Promise<Leg | undefined> {
    return (await this.legs(id, `track = $1 AND start_t < $2 ${LAST_LEG}`, [id, t]))[0];
  }

  /** The last leg that a fix at this time can have had no say in. */
  async lastLegSettledBefore(id: string, t: number): Promise<Leg | undefined> {
    return (await this.legs(id, `track = $1 AND start_t < $2 AND horizon < $2 ${LAST_LEG}`, [id, t]))[0];
  }

  /** Removes the legs that start at `first` or after it, and before `end`. */
  async removeLegs(id: string, first = BEFORE_ALL, end = AFTER_ALL): Promise<void> {
    await this.query(
      `DELETE FROM legs WHERE track = $1 AND (${LEG_START}) >= ($2, $3, $4) AND (${LEG_START}) < ($5, $6, $7)`,
      [id, ...first, ...end],
    );
  }

  private async fixes(relation: '>' | '>=', values: SqlValue[]): Promise<Run> {
    const which = `track = $1 AND (t, x, y) ${relation} ($2, $3, $4) AND (t, x, y) <= ($5, $6, $7)`;
    return runOf(
      await this.query(`SELECT t, x, y, status FROM fixes WHERE ${which} ORDER BY t, x, y LIMIT $8`, values),
    );
  }

  private async legs(track: string, which: string, values: SqlValue[]): Promise<Leg[]> {
    const sql = `SELECT fixes, horizon, min_x, min_y, max_x, max_y, ${this.legWkb} AS wkb FROM legs WHERE ${which}`;
    return (await this.query<LegRow>(sql, values)).map((row) => ({
      track,
      line: lineOfWkb(row.wkb),
      fixes: row.fixes,
      box: boxOfRow(row),
      horizon: row.horizon ?? Infinity,
    }));
  }
}
