import { featureCount } from '../../core/geometry/shapes.js';
import type { Answer, Point, Question } from '../api.js';
import type { Drawing } from '../tiles/shape-tile.js';
import type { Call } from '../workers/channel.js';
import { layerOf } from '../workers/layers.js';
import { drawingOf } from './drawings.js';

const MOST_TRACKS = 5000;

export async function positions(request: Question<'positions'>, call: Call): Promise<Answer<'positions'>> {
  const { frame, layer, time } = request;
  const { time: times } = await layerOf(layer, call);
  if (!times) return [];
  const original = await drawingOf({ frame, layer }, call);
  // A result that has been replaced, or another tool's, has no position to give.
  const results = await Promise.all(
    request.results.map((result) => drawingOf({ frame, layer, result }, call).catch(() => undefined)),
  );
  const found: Answer<'positions'> = [];
  for (let feature = 0; feature < featureCount(original.outline.shapes) && found.length < MOST_TRACKS; feature++) {
    const position = positionOf(original, times, feature, time);
    if (!position) continue;
    const simplified = results.map((result) =>
      result?.sourceVertex ? positionOf(result, times, feature, time) : null,
    );
    found.push({ feature, original: position, simplified });
  }
  return found;
}

/** Where a track is at a time, moving evenly between its vertices. `times` are those of the original's. */
function positionOf(
  { outline, sourceVertex }: Drawing,
  times: Float64Array,
  feature: number,
  time: number,
): Point | null {
  const { xy, pathStart, featureStart } = outline.shapes;
  const timeAt = (vertex: number): number => times[sourceVertex?.[vertex] ?? vertex];
  for (let path = featureStart[feature]; path < featureStart[feature + 1]; path++) {
    let before = pathStart[path];
    let after = pathStart[path + 1] - 1;
    if (!(timeAt(before) <= time && time <= timeAt(after))) continue;
    while (after - before > 1) {
      const middle = (before + after) >>> 1;
      if (timeAt(middle) <= time) before = middle;
      else after = middle;
    }
    const share = (time - timeAt(before)) / (timeAt(after) - timeAt(before)) || 0;
    const along = (axis: number): number =>
      xy[2 * before + axis] + share * (xy[2 * after + axis] - xy[2 * before + axis]);
    return [along(0), along(1)];
  }
  return null;
}
