import type { Layer } from '../io/layer.js';
import type { TrackLayer } from '../io/tracks/layer.js';
import type { TrackOptions } from '../io/tracks/options.js';
import { InputError } from '../model/errors.js';

const latest = new WeakMap<Layer, { options: string; tracks: TrackLayer }>();

/** Whether a layer was read as tracks, with or without time. */
export const isTrackLayer = ({ time, untimed }: TrackLayer): boolean => time !== undefined || untimed !== undefined;

/** A layer with the time of its vertices, even if it was read as plain lines. Asking again gives the same object. */
export async function withTime(layer: Layer, options: TrackOptions = {}): Promise<TrackLayer> {
  let tracks: TrackLayer = layer;
  if (!isTrackLayer(layer)) {
    const known = latest.get(layer);
    const { timedLines } = await import('../io/tracks/line-times.js');
    tracks = known?.options === JSON.stringify(options) ? known.tracks : await timedLines(layer, options);
    latest.set(layer, { options: JSON.stringify(options), tracks });
  }
  if (!tracks.time) throw new InputError(tracks.untimed);
  return tracks;
}
