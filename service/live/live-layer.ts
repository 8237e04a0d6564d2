import { createLayer } from '../../core/io/index.js';
import type { Field } from '../../core/io/layer.js';
import type { Source } from '../api.js';
import type { Snapshot } from '../disk/results.js';
import type { AppLayer } from '../workers/layers.js';
import { parseAddress } from './address.js';

const FIELDS: Field[] = [
  { name: 'id', type: 'text' },
  { name: 'fixes', type: 'integer' },
  { name: 'kept', type: 'integer' },
  { name: 'latest', type: 'datetime' },
];

export function liveLayer({ spec }: Source, { ids, shapes, time, keep, crs }: Snapshot): AppLayer {
  const rows = ids.map((id, track) => {
    const [first, end] = shapes.pathStart.subarray(track);
    const kept = keep.subarray(first, end).reduce((sum, one) => sum + one, 0);
    return [id, end - first, kept, new Date(1000 * time[end - 1]).toISOString()];
  });
  const name = new URL(parseAddress(spec).address).host;
  return { ...createLayer({ name, shapes, crs, fields: FIELDS, rows }), geometry: 'line', time, keep };
}
