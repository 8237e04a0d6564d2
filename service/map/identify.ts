/** What is where on the map. */
import { distanceToSegment } from '../../core/geometry/distance.js';
import { side } from '../../core/geometry/predicates.js';
import { isRing, ownerOf, type Shapes } from '../../core/geometry/shapes.js';
import type { FeatureRef } from '../../core/model/scene.js';
import type { Answer, Extent, Hit, Point, Question } from '../api.js';
import { grown, union, type Outline } from '../tiles/outline.js';
import type { Call } from '../workers/channel.js';
import { layerOf } from '../workers/layers.js';
import { crsOfMap, drawingOf, inputIndex, REASONS, resultOf } from './drawings.js';
import { pointsOnMap } from './projection.js';
import { cellOf, named, namedInSetup, tableOf } from './rows.js';

const pointAt = ({ xy }: Shapes, vertex: number): Point => [xy[2 * vertex], xy[2 * vertex + 1]];

export async function identify({ frame, layers, at, radius }: Question<'identify'>, call: Call): Promise<Hit[]> {
  const hits: Hit[] = [];
  for (const id of layers) {
    const { outline } = await drawingOf({ frame, layer: id }, call);
    const feature = featureAt(outline, at, radius);
    if (feature === undefined) continue;
    const layer = await layerOf(id, call);
    const table = await tableOf(layer);
    const { pathStart, featureStart } = layer.shapes;
    const [first, end] = [pathStart[featureStart[feature]], pathStart[featureStart[feature + 1]]];
    const { index, distance } = nearestVertex(outline.shapes, first, end, at);
    hits.push({
      ...(await named({ layer: id, feature }, call)),
      fields: table.fields,
      cells: table.row(feature).map(cellOf),
      vertices: end - first,
      vertex: { index, distance, at: pointAt(outline.shapes, index), own: pointAt(layer.shapes, index) },
    });
  }
  return hits;
}

/**
 * The polygon around the point comes first, unless a line or point is within the radius: both sides of a border are
 * equally near, and the user means the one under the cursor. Of several, the one drawn last.
 */
export function featureAt(outline: Outline, [x, y]: Point, radius: number): number | undefined {
  const { xy, pathKind, featureStart } = outline.shapes;
  const reach = grown([x, y, x, y], radius);
  const ray: Extent = [reach[0], reach[1], Infinity, reach[3]];
  const around = new Set<number>();
  let nearest: { feature: number; ring: boolean } | undefined;
  let least = radius;
  for (const path of outline.pathsIn(reach)) {
    const feature = ownerOf(featureStart, path);
    const ring = isRing(pathKind[path]);
    let previous: number | undefined;
    outline.walk(path, ray, 0, (vertex) => {
      const [ax, ay] = [xy[2 * (previous ?? vertex)], xy[2 * (previous ?? vertex) + 1]];
      const [bx, by] = [xy[2 * vertex], xy[2 * vertex + 1]];
      previous = vertex;
      const crosses = ring && ay > y !== by > y && side(ax, ay, bx, by, x, y) > 0 === by > ay;
      if (crosses && !around.delete(feature)) around.add(feature);
      const distance = distanceToSegment(x, y, ax, ay, bx, by);
      if (distance > least) return;
      least = distance;
      nearest = { feature, ring };
    });
  }
  return nearest && !nearest.ring ? nearest.feature : ([...around].at(-1) ?? nearest?.feature);
}

function nearestVertex({ xy }: Shapes, first: number, end: number, [x, y]: Point): { index: number; distance: number } {
  let index = first;
  let least = Infinity;
  for (let vertex = first; vertex < end; vertex++) {
    const squared = (xy[2 * vertex] - x) ** 2 + (xy[2 * vertex + 1] - y) ** 2;
    if (squared < least) [index, least] = [vertex, squared];
  }
  return { index, distance: Math.sqrt(least) };
}

export async function extent({ frame, layer, features }: Question<'extent'>, call: Call): Promise<Answer<'extent'>> {
  const { outline } = await drawingOf({ frame, layer }, call);
  if (!features) return outline.extent ?? null;
  const { featureStart } = outline.shapes;
  let all: Extent | null = null;
  for (const feature of features)
    for (let path = featureStart[feature]; path < featureStart[feature + 1]; path++) {
      const box = outline.pathBox(path);
      if (box.every(Number.isFinite)) all = all ? union(all, box) : box;
    }
  return all;
}

export async function toMap(request: Question<'toMap'>, call: Call): Promise<Point[]> {
  return pointsOnMap(request.points, (await layerOf(request.layer, call)).crs, await crsOfMap(request, call));
}

export async function explain(
  { result, layer, vertex, cause }: Question<'explain'> & { cause?: FeatureRef },
  call: Call,
): Promise<Answer<'explain'>> {
  const stored = await resultOf(result, call);
  if (stored.kind !== 'simplify') return null;
  const reason = REASONS.get(stored.keep[inputIndex(stored, layer)][vertex]);
  return reason ? { reason, cause: cause && (await namedInSetup(stored.setup, cause, call)) } : null;
}
