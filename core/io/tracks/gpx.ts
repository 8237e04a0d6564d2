/** The tracks of a GPX file. Each segment is a part of its track's line. */
import { crsFromCode } from '../crs.js';
import type { Field, ReadOptions } from '../layer.js';
import { stemOf } from '../names.js';
import { declaredEncoding, readUtf8 } from '../text/decode.js';
import { refuse, type Column } from './column.js';
import { parseGpx, type Details, type GpxPoint, type GpxTrack } from './gpx-parse.js';
import type { Original, TrackLayer } from './layer.js';
import { linesOfFixes } from './lines-of-fixes.js';
import { readNumbers } from './numbers.js';
import type { TrackOptions } from './options.js';
import { pointShapes, textLayer } from './points.js';
import { readTimes } from './times.js';

const DECLARED_ENCODING = /(?<=^<\?xml[^>]*encoding\s*=\s*["'])[\w-]+/;
/** The fields that GDAL and QGIS show for every track. */
const TRACK_FIELDS = [
  'name',
  'cmt',
  'desc',
  'src',
  ...['link1', 'link2'].flatMap((link) => [`${link}_href`, `${link}_text`, `${link}_type`]),
  'number',
  'type',
];

const namesIn = (items: { details: Details }[], first: string[]): string[] => {
  const names = new Set(first);
  for (const { details } of items) for (const name of details.keys()) names.add(name);
  return [...names];
};

/** The same document without the points that were dropped, so that waypoints, routes and extensions all stay. */
function gpxOriginal(text: string, points: GpxPoint[]): Original {
  return {
    extension: '.gpx',
    copy(kept) {
      const dropped = points.filter((_, row) => !kept[row]);
      const pieces = dropped.map(({ start }, i) => text.slice(dropped[i - 1]?.end ?? 0, start));
      return (pieces.join('') + text.slice(dropped.at(-1)?.end ?? 0)).replace(DECLARED_ENCODING, 'UTF-8');
    },
  };
}

function trackTable(tracks: GpxTrack[]): TrackLayer['table'] {
  const numbered = tracks.every(({ details }) => /^\d{0,9}$/.test(details.get('number') ?? ''));
  const fields = namesIn(tracks, TRACK_FIELDS).map((name): Field => ({
    name,
    type: name === 'number' && numbered ? 'integer' : 'text',
  }));
  const valueOf = ({ type }: Field, text?: string): string | number | null =>
    text === undefined ? null : type === 'text' ? text : Number(text);
  return async () => ({
    fields,
    row: (track) => fields.map((field) => valueOf(field, tracks[track].details.get(field.name))),
  });
}

/** Undefined if the file has no track point. */
export async function readGpx(path: string, options: TrackOptions & ReadOptions): Promise<TrackLayer | undefined> {
  const { bytes, warnings } = readUtf8(path, options.encoding ?? declaredEncoding(path));
  const text = bytes.toString().trimStart();
  const { tracks, points } = parseGpx(text);
  if (points.length === 0) return undefined;

  const place = (row: number): string => `${path}, line ${points[row].line}`;
  const column = (name: string): Column => ({
    name,
    values: points.map(({ details }) => details.get(name) ?? ''),
    place,
  });
  const [lon, lat, ele] = readNumbers(['lon', 'lat', 'ele'].map(column), { small: true });
  for (const [name, values, limit] of [
    ['lon', lon, 360],
    ['lat', lat, 90],
  ] as const) {
    const row = values.findIndex((value) => !(Math.abs(value) <= limit));
    if (row >= 0) refuse(column(name), row, 'is missing or out of range. Correct or remove that point.');
  }
  const xy = Float64Array.from({ length: 2 * points.length }, (_, i) => (i & 1 ? lat : lon)[i >> 1]);
  const z = ele.every(Number.isFinite) ? ele : undefined;
  if (!z && ele.some(Number.isFinite))
    warnings.push(`Only some points of ${path} have an elevation, so its lines have no Z.`);

  const { seconds } = readTimes(column('time'), options, warnings);
  const untimedRow = seconds.findIndex(Number.isNaN);
  const parts = tracks.map(({ segments }) => segments.filter((rows) => rows.length > 0));
  if (
    untimedRow < 0 &&
    parts.flat().some((rows) => rows.some((row, i) => i > 0 && seconds[row] < seconds[rows[i - 1]]))
  ) {
    warnings.push(`The points of ${path} are not in the order of their times, and were put in it.`);
    for (const rows of parts.flat()) rows.sort((a, b) => seconds[a] - seconds[b]);
  }

  const owners: string[][] = [];
  tracks.forEach(({ segments }, track) =>
    segments.forEach((rows, segment) => rows.forEach((row) => (owners[row] = [`${track}`, `${segment}`]))),
  );
  const names = namesIn(points, []);
  const layer = textLayer(
    { name: stemOf(path), shapes: pointShapes(xy, z), crs: await crsFromCode('EPSG:4326') },
    path,
    ['track', 'segment', ...names],
    (row) => [...owners[row], ...names.map((name) => points[row].details.get(name) ?? '')],
  );
  const original = gpxOriginal(text, points);
  return {
    ...linesOfFixes({
      layer,
      tracks: parts,
      seconds: untimedRow < 0 ? seconds : undefined,
      idFields: [0],
      spentFields: [],
      original,
    }),
    name: 'tracks',
    fid: (track) => track,
    table: trackTable(tracks),
    warnings,
    untimed:
      untimedRow < 0
        ? undefined
        : `${place(untimedRow)}: this point has no time. Remove it, or choose a measure that needs none.`,
  };
}
