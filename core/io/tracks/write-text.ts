/** Tracks as GPX or as `x y time`, for those that were not read from such a file. */
import { applyMask } from '../../geometry/mask.js';
import type { Shapes } from '../../geometry/shapes.js';
import { inLongitudeLatitude } from '../crs/geographic.js';
import { Losses } from '../losses.js';
import { labelsOf } from './labels.js';
import type { TrackLayer } from './layer.js';
import type { TrackOptions } from './options.js';
import { isoText } from './time-text.js';

/** For each feature, the text of each vertex of each of its paths. */
function vertexTexts({ featureStart, pathStart }: Shapes, textOf: (vertex: number) => string): string[][][] {
  const range = <T>(starts: Uint32Array, owner: number, each: (item: number) => T): T[] =>
    Array.from({ length: starts[owner + 1] - starts[owner] }, (_, i) => each(starts[owner] + i));
  return Array.from(featureStart.subarray(1), (_, feature) =>
    range(featureStart, feature, (path) => range(pathStart, path, textOf)),
  );
}

export function plainText({ shapes: all, time }: TrackLayer, keep: Uint8Array, lost: string[]): string {
  const { shapes, sourceVertex } = applyMask(all, keep);
  const row = (v: number): string =>
    `${shapes.xy[2 * v]} ${shapes.xy[2 * v + 1]}${time ? ` ${time[sourceVertex[v]]}` : ''}\n`;
  lost.push(`this format holds x, y and time alone: no attributes, Z or CRS.`);
  return vertexTexts(shapes, row)
    .flat()
    .map((rows) => rows.join(''))
    .join('\n');
}

const escaped = (text: string): string =>
  text.replace(/\p{Cc}/gu, ' ').replace(/[<>&]/g, (mark) => `&#${mark.charCodeAt(0)};`);
/** XML's decimals have no exponent. */
const decimal = (value: number): string =>
  String(value).includes('e-') ? value.toFixed(30).replace(/0+$/, '0') : String(value);

export async function gpxText(
  layer: TrackLayer,
  keep: Uint8Array,
  options: TrackOptions,
  lost: string[],
): Promise<string> {
  const { name, time } = layer;
  const losses = new Losses();
  const converted = await inLongitudeLatitude({ name, layer }, 'GPX', losses);
  const { shapes, sourceVertex } = applyMask(converted.layer.shapes, keep);
  const { xy } = shapes;
  const { ids } = await labelsOf(layer, options);
  const z = options.time?.toLowerCase() === 'z' || layer.shapes.z === time ? undefined : shapes.z;
  const point = (v: number): string => {
    const when = time && isoText(time[sourceVertex[v]]);
    const details = (z ? `<ele>${decimal(z[v])}</ele>` : '') + (when ? `<time>${when}</time>` : '');
    return `      <trkpt lat="${decimal(xy[2 * v + 1])}" lon="${decimal(xy[2 * v])}">${details}</trkpt>\n`;
  };
  const tracks = vertexTexts(shapes, point).map((segments, track) => {
    const parts = segments.map((points) => `    <trkseg>\n${points.join('')}    </trkseg>\n`);
    return `  <trk>\n    <name>${escaped(ids[track])}</name>\n${parts.join('')}  </trk>\n`;
  });
  lost.push(...losses.warnings(), `of a track's attributes, GPX holds its name alone.`);
  const root = '<gpx version="1.1" creator="Tautline" xmlns="http://www.topografix.com/GPX/1/1">';
  return `<?xml version="1.0" encoding="UTF-8"?>\n${root}\n${tracks.join('')}</gpx>\n`;
}
