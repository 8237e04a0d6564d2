/** Tells track files from others, and loads nothing heavy to do so. */
import { statSync } from 'node:fs';
import { readStart } from '../disk/files.js';
import { extensionOf } from '../names.js';
import { parseSpec } from '../spec.js';
import type { TrackOptions } from './options.js';

export const TEXT_EXTENSIONS = ['.txt', '.xyt', '.dat'];
const TABLE_EXTENSIONS = ['.csv', '.tsv', ...TEXT_EXTENSIONS];

const SAMPLE_BYTES = 1 << 16;
const WKT = /(point|string|polygon|curve) ?(z|m|zm)? ?\([ (]*[-+.\d]+ [-+.\d]/i;
const WKT_HEADER = /^[^\r\n]*\bwkt\b/i;

/** Which of the readers here a file is for. Undefined for any other file, and for one that cannot be read. */
export function textFormatOf(spec: string): 'gpx' | 'table' | undefined {
  const { path, layer = 'tracks' } = parseSpec(spec);
  const extension = extensionOf(path);
  if (extension !== '.gpx' && !TABLE_EXTENSIONS.includes(extension)) return undefined;
  const stats = statSync(path, { throwIfNoEntry: false });
  if (!stats?.isFile() || stats.size === 0) return undefined;
  if (extension === '.gpx') return ['tracks', 'track_points'].includes(layer) ? 'gpx' : undefined;
  // Without its zeros, UTF-16 reads as ASCII.
  const sample = readStart(path, SAMPLE_BYTES).toString('latin1').replaceAll('\0', '');
  return WKT.test(sample) || WKT_HEADER.test(sample) ? undefined : 'table';
}

/** Whether an input is to be read as tracks, whatever the measure. */
export async function holdsTracks(spec: string, options: TrackOptions = {}): Promise<boolean> {
  return options.id !== undefined || options.time !== undefined || textFormatOf(spec) !== undefined;
}
