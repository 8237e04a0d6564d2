import { featureCount } from '../../geometry/shapes.js';
import { textOf } from './column.js';
import { looseFixes } from './join.js';
import type { TrackLayer } from './layer.js';
import { NAMES, namedFields, usualFields } from './names.js';
import type { TrackOptions } from './options.js';

export interface Labels {
  /** What each track is called. */
  ids: string[];
  /** The navigational status that was reported with a vertex. */
  statusOf(vertex: number): string | undefined;
}

/** Tracks are called by the field of `--id`, by a usual field that tells them all apart, or by their feature ids. */
export async function labelsOf(layer: TrackLayer, { id }: TrackOptions): Promise<Labels> {
  const { names, column } = await looseFixes(layer);
  const idsFrom = (fields: number[]): string[] => {
    const columns = fields.map(column);
    return Array.from({ length: featureCount(layer.shapes) }, (_, track) =>
      columns.map(({ values }) => textOf(values[track])).join('-'),
    );
  };
  const ids =
    id !== undefined && id !== 'none'
      ? idsFrom(namedFields(names, id, '--id', layer.spec))
      : (usualFields(names, [...NAMES.track, ...NAMES.label])
          .map((field) => idsFrom([field]))
          .find((texts) => !texts.includes('') && new Set(texts).size === texts.length) ?? idsFrom([]));

  const { fixes } = layer;
  const rows = fixes && (await looseFixes(fixes.layer));
  const [status] = usualFields(rows?.names ?? [], NAMES.status).map((field) => rows?.column(field).values);
  return {
    ids: ids.map((text, track) => text || String(layer.fid(track))),
    statusOf: (vertex) => (fixes && status && textOf(status[fixes.rowOfVertex[vertex]])) || undefined,
  };
}
