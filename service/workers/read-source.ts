import { featureCount } from '../../core/geometry/shapes.js';
import { readLayer } from '../../core/io/index.js';
import type { Layer, ReadOptions } from '../../core/io/layer.js';
import { holdsTracks, readTracks, type TrackLayer } from '../../core/io/tracks/index.js';
import { timedLines } from '../../core/io/tracks/line-times.js';
import { InputError } from '../../core/model/errors.js';
import type { Pace } from '../../core/model/pace.js';
import type { Source } from '../api.js';

/** An M below this, which is in 1973 as Unix seconds, is more likely a distance along a road. */
const EARLIEST_TIME = 1e8;
/** The attributes of a layer with more lines are not read just to see whether they hold times. */
const MOST_LINES_SEARCHED = 5000;

/**
 * Reads a layer before its role or measure is known. Unless the user asked for tracks, it is taken for tracks only if it
 * plainly has times: a table of towns stays points.
 */
export async function readSource({ spec, encoding, viaGdal, track }: Source, pace: Pace): Promise<TrackLayer> {
  const options = { encoding, viaGdal, pace };
  if (track) return readTracks(spec, { ...options, ...track });
  if (await holdsTracks(spec)) return readTracks(spec, options).catch((error) => readAsPoints(spec, options, error));
  const layer = await readLayer(spec, options);
  if (layer.geometry !== 'line' || (!layer.shapes.m && featureCount(layer.shapes) > MOST_LINES_SEARCHED)) return layer;
  const timed = await timedLines(layer, {});
  return timed.time?.every((time) => time > EARLIEST_TIME) ? timed : layer;
}

/** For a table that was refused as tracks. The refusal is worth a warning unless the table simply has no times. */
async function readAsPoints(spec: string, options: ReadOptions, refusal: unknown): Promise<Layer> {
  if (!(refusal instanceof InputError)) throw refusal;
  const layer = await readLayer(spec, options).catch(() => Promise.reject(refusal));
  // Once its grouping is named, a table is read even without times.
  const ungrouped = await readTracks(spec, { ...options, id: 'none' }).catch(() => undefined);
  if (ungrouped && !ungrouped.time) return layer;
  return { ...layer, warnings: [...layer.warnings, `Opened as points, and not as tracks. ${refusal.message}`] };
}
