/** Stored tracks as GeoJSON. */
import { cellsVisited, type Box } from '../geometry/cells.js';
import type { TrackFeature } from './api.js';
import { BEFORE_ALL, keyAt, lastKey, type Key, type Line } from './fixes.js';
import type { Leg } from './legs.js';
import { LIMITS } from './limits.js';
import { BadRequest } from './parse.js';
import type { Track } from './stores/store.js';
import type { Extent, Tables } from './stores/tables.js';

const ROWS_IN_PAGE = 5000;
/** A page of tracks ends with the one that takes it to this many vertices. */
const VERTICES_IN_PAGE = 100_000;
const MIDDLE_CELL = 1 << 4;

async function* legsIn(tables: Tables, id: string, extent: Extent): AsyncGenerator<Leg[]> {
  // Of the legs that start before the period, only the last can reach into it.
  const reaching = extent.from === undefined ? undefined : await tables.lastLegStartingBefore(id, extent.from);
  let after: Key = reaching ? [reaching.line.time[0], -Infinity, 0] : BEFORE_ALL;
  for (let size = 100; ; size = ROWS_IN_PAGE) {
    const legs = await tables.legsAfter(id, after, extent, size);
    yield legs;
    if (legs.length < size) return;
    after = keyAt(legs[size - 1].line, 0);
  }
}

function emptyFeature({ id, fixes }: Track): TrackFeature {
  return {
    type: 'Feature',
    id,
    geometry: { type: 'LineString', coordinates: [] },
    properties: { id, fixes, times: [] },
  };
}

function append({ id, geometry, properties }: TrackFeature, { xy, time }: Line, first: number, end: number): void {
  for (let v = first; v < end; v++) {
    geometry.coordinates.push([xy[2 * v], xy[2 * v + 1]]);
    properties.times.push(time[v]);
  }
  if (properties.times.length > LIMITS.verticesInAnswer)
    throw new BadRequest(
      `Track ${id} has more than ${LIMITS.verticesInAnswer} vertices here. Ask for a shorter period, with from and to.`,
    );
}

/** The simplified line, in whole legs that cover the period. */
export async function simplifiedFeature(tables: Tables, track: Track, { from, to }: Extent): Promise<TrackFeature> {
  const feature = emptyFeature(track);
  for await (const legs of legsIn(tables, track.id, { from, to }))
    for (const { line } of legs) append(feature, line, feature.properties.times.length > 0 ? 1 : 0, line.time.length);
  return feature;
}

/** Every fix of the period. */
export async function rawFeature(tables: Tables, track: Track, extent: Extent): Promise<TrackFeature> {
  const feature = emptyFeature(track);
  const last: Key = [extent.to ?? Infinity, Infinity, 0];
  for (let after: Key = [extent.from ?? -Infinity, -Infinity, 0]; ;) {
    const run = await tables.fixesAfter(track.id, after, ROWS_IN_PAGE, last);
    append(feature, run, 0, run.time.length);
    if (feature.properties.times.length === 1) append(feature, run, 0, 1);
    if (run.time.length < ROWS_IN_PAGE) return feature;
    after = lastKey(run);
  }
}

/** Whether a line, travelled at a steady speed along each segment, is inside the box at some time of the period. */
function visits({ xy, time }: Line, box: Box, { from = -Infinity, to = Infinity }: Extent): boolean {
  for (let v = 0; v + 1 < time.length; v++) {
    if (time[v + 1] < from || time[v] > to) continue;
    const at = (t: number, axis: number): number =>
      xy[2 * v + axis] + ((xy[2 * v + 2 + axis] - xy[2 * v + axis]) * (t - time[v])) / (time[v + 1] - time[v]);
    const [ax, ay] = from > time[v] ? [at(from, 0), at(from, 1)] : [xy[2 * v], xy[2 * v + 1]];
    const [bx, by] = to < time[v + 1] ? [at(to, 0), at(to, 1)] : [xy[2 * v + 2], xy[2 * v + 3]];
    if (cellsVisited(ax, ay, bx, by, box) & MIDDLE_CELL) return true;
  }
  return false;
}

async function passesThrough(tables: Tables, { id }: Track, extent: Extent): Promise<boolean> {
  const { box } = extent;
  if (!box) return true;
  for await (const legs of legsIn(tables, id, extent))
    if (legs.some(({ line }) => visits(line, box, extent))) return true;
  return false;
}

/** The tracks after an id that pass through an extent. `more` says that another follows the last. */
export async function featurePage(
  tables: Tables,
  after: string,
  extent: Extent,
  limit: number,
): Promise<{ features: TrackFeature[]; more: boolean }> {
  const features: TrackFeature[] = [];
  let vertices = 0;
  for (;;) {
    const tracks = await tables.tracksAfter(after, extent, limit + 1);
    for (const track of tracks) {
      if (!(await passesThrough(tables, track, extent))) continue;
      if (features.length === limit || vertices >= VERTICES_IN_PAGE) return { features, more: true };
      const feature = await simplifiedFeature(tables, track, extent);
      features.push(feature);
      vertices += feature.properties.times.length;
    }
    if (tracks.length <= limit) return { features, more: false };
    after = tracks[limit].id;
  }
}
