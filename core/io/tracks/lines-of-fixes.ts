import { LINE, type Shapes } from '../../geometry/shapes.js';
import type { Field, Layer, Table, Value } from '../layer.js';
import { createLayer } from '../memory.js';
import { distinctNames } from '../names.js';
import type { Original, TrackLayer } from './layer.js';
import { isoText } from './time-text.js';

export interface Joining {
  /** Of points. */
  layer: Layer;
  /** For each track, the rows of each of its parts, in order. */
  tracks: number[][][];
  /** Of each row. */
  seconds?: Float64Array;
  /** The fields that tell the tracks apart. */
  idFields: number[];
  /** The fields that became the geometry and its times. */
  spentFields: number[];
  original?: Original;
}

/** Lines through fixes, with the time as M. A part of one fix has it twice, since a line needs two ends. */
export function linesOfFixes(joining: Joining): TrackLayer {
  const { layer, tracks, seconds, original } = joining;
  const parts = tracks.flat().map((rows) => (rows.length === 1 ? [rows[0], rows[0]] : rows));
  const rowOfVertex = Uint32Array.from(parts.flat());
  const { xy, z, m, pathStart, featureStart } = layer.shapes;
  const source = rowOfVertex.map((row) => pathStart[featureStart[row]]);
  const shapes: Shapes = {
    xy: Float64Array.from({ length: 2 * source.length }, (_, i) => xy[2 * source[i >> 1] + (i & 1)]),
    pathStart: offsets(parts),
    pathKind: new Uint8Array(parts.length).fill(LINE),
    featureStart: offsets(tracks),
  };
  const time = seconds && Float64Array.from(rowOfVertex, (row) => seconds[row]);
  if (z) shapes.z = Float64Array.from(source, (v) => z[v]);
  if (time || m) shapes.m = time ?? Float64Array.from(source, (v) => m?.[v] ?? NaN);
  let table: Promise<Table> | undefined;
  return {
    ...createLayer({ name: layer.name, shapes, crs: layer.crs }),
    geometry: 'line',
    spec: layer.spec,
    unknownCrs: layer.unknownCrs,
    table: () => (table ??= trackTable(joining)),
    time,
    fixes: { layer, rowOfVertex, original },
  };
}

function offsets(lists: unknown[][]): Uint32Array {
  const starts = new Uint32Array(lists.length + 1);
  lists.forEach((list, i) => (starts[i + 1] = starts[i] + list.length));
  return starts;
}

const trimmed = (value: Value): Value => (typeof value === 'string' ? value.trim() : value);

/** The id, whatever else never changes within a track, such as a ship's name, and when it starts and ends. */
async function trackTable({ layer, tracks, seconds, idFields, spentFields }: Joining): Promise<Table> {
  const { fields, row } = await layer.table();
  const rowsOf = tracks.map((parts) => parts.flat());
  let steady = rowsOf.some((rows) => rows.length > 1)
    ? fields.map((_, i) => i).filter((i) => ![...idFields, ...spentFields].includes(i))
    : [];
  for (const rows of rowsOf) {
    const first = row(rows[0]);
    for (let i = 1; i < rows.length && steady.length > 0; i++) {
      const values = row(rows[i]);
      steady = steady.filter((field) => trimmed(values[field]) === trimmed(first[field]));
    }
  }
  const carried = [...idFields, ...steady.filter((field) => rowsOf.some((rows) => row(rows[0])[field] !== null))];
  const added: Field[] = [
    ...(idFields.length === 0 ? [{ name: 'track', type: 'integer' } as const] : []),
    ...(seconds ? ['start_time', 'end_time'].map((name) => ({ name, type: 'datetime' }) as const) : []),
  ];
  const all = [...carried.map((field) => fields[field]), ...added];
  return {
    fields: distinctNames(all.map(({ name }) => name)).map((name, i) => ({ ...all[i], name })),
    row(track) {
      const rows = rowsOf[track];
      const first = row(rows[0]);
      const values: Value[] = carried.map((field) => first[field]);
      if (idFields.length === 0) values.push(track + 1);
      if (seconds) values.push(isoText(seconds[rows[0]]), isoText(seconds[rows[rows.length - 1]]));
      return values;
    },
  };
}
