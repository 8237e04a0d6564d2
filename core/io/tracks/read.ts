import { InputError } from '../../model/errors.js';
import type { ReadOptions } from '../layer.js';
import { explain } from '../problems.js';
import { readLayer } from '../read.js';
import { parseSpec } from '../spec.js';
import { textFormatOf } from './detect.js';
import { joinFixes, looseFixes } from './join.js';
import type { TrackLayer } from './layer.js';
import { timedLines } from './line-times.js';
import type { TrackOptions } from './options.js';

/** Reads lines, points, GPX or a table as tracks. One that has no time is read all the same, and says why. */
export async function readTracks(spec: string, options: TrackOptions & ReadOptions = {}): Promise<TrackLayer> {
  const { path } = parseSpec(spec);
  try {
    const format = textFormatOf(spec);
    if (format === 'table') return joinFixes(await (await import('./table.js')).readTable(path, options), options);
    const tracks = format === 'gpx' && (await (await import('./gpx.js')).readGpx(path, options));
    if (tracks) return tracks;
  } catch (error) {
    if ((error as NodeJS.ErrnoException).code !== 'ERR_STRING_TOO_LONG') throw explain(error, 'read', path);
    throw new InputError(
      `${path} is past the limit of 512 MB for tracks in text. Split it, or convert it to a GeoPackage.`,
    );
  }
  const layer = await readLayer(spec, options);
  return layer.geometry === 'point' ? joinFixes(await looseFixes(layer), options) : timedLines(layer, options);
}
