import { coincide } from '../../geometry/predicates.js';
import { keptVertices } from '../../geometry/mask.js';
import { pathCount, vertexCount, type Shapes } from '../../geometry/shapes.js';
import { InputError } from '../../model/errors.js';
import type { FaultKind } from '../faults.js';
import type { Findings } from '../findings.js';
import { pointAt, type Point } from '../space/boxes.js';
import type { Survey } from '../survey.js';
import type { Trace } from './chords.js';
import { NONE, type Pairing, type PathPair } from './pairing.js';

/** One layer of the scene, and where its faults go. */
export interface LayerAudit {
  survey: Survey;
  layer: number;
  shapes: Shapes;
  faults: Findings<FaultKind>;
}

/** The paths that a mask leaves of each feature. */
export function tracesOfMask({ survey, layer, shapes }: LayerAudit, keep: Uint8Array): Trace[][] {
  if (keep.length !== vertexCount(shapes))
    throw new InputError(`The mask of layer ${layer} has ${keep.length} entries for ${vertexCount(shapes)} vertices.`);
  const { starts, original } = survey;
  const traces = Array.from({ length: starts.feature[layer + 1] - starts.feature[layer] }, (): Trace[] => []);
  for (let path = 0; path < pathCount(shapes); path++) {
    const kept = keptVertices(shapes, keep, path);
    if (kept.length === 0) continue;
    const source = starts.path[layer] + path;
    const vertices = kept.map((vertex) => vertex + starts.vertex[layer]);
    const ends = [original.first(source), original.last(source)];
    const whole = original.isRing(source)
      ? coincide(original.xy, vertices[0], original.xy, vertices[kept.length - 1])
      : coincide(original.xy, vertices[0], original.xy, ends[0]) &&
        coincide(original.xy, vertices[kept.length - 1], original.xy, ends[1]);
    const movedIn = whole ? undefined : original.shapes;
    traces[original.featureOf[source] - starts.feature[layer]].push({
      source,
      kind: shapes.pathKind[path],
      vertices,
      movedIn,
    });
  }
  return traces;
}

/** The paths that some tool's result has for each feature. Reports what it added, moved, reversed or reordered. */
export function tracesOfPairing(audit: LayerAudit, result: Shapes, pairing: Pairing, anyOrder = false): Trace[][] {
  const { survey, layer, shapes, faults } = audit;
  const { starts } = survey;
  let [latest, reordered] = [NONE, false];
  pairing.origin.forEach((source, feature) => {
    const at = placeOf(result, feature);
    if (source === NONE)
      faults.add('feature-lost', [], at, `The result's feature number ${feature + 1} is not in the original.`);
    else if (source < latest && !reordered && !anyOrder) {
      reordered = true;
      faults.add('feature-lost', [{ layer, feature: source }], at, 'The features come in another order.');
    } else latest = source;
  });
  for (const ordinate of ['z', 'm'] as const)
    if (shapes[ordinate]?.some((value) => !Number.isNaN(value)) && !result[ordinate] && pathCount(result) > 0)
      faults.add('vertex-moved', [], pointAt(shapes.xy, 0), `The result has no ${ordinate.toUpperCase()} values.`);
  return Array.from({ length: starts.feature[layer + 1] - starts.feature[layer] }, (_, feature) =>
    (pairing.paths.get(feature) ?? []).map((pair) => traceOf(audit, feature, result, pair)),
  );
}

/** Somewhere to show a fault that concerns a whole feature, even one without geometry. */
export function placeOf({ xy, pathStart, featureStart }: Shapes, feature: number): Point {
  return xy.length === 0 ? [0, 0] : pointAt(xy, Math.min(pathStart[featureStart[feature]], xy.length / 2 - 1));
}

function traceOf(audit: LayerAudit, feature: number, result: Shapes, { path, source, alignment }: PathPair): Trace {
  const { survey, layer, shapes, faults } = audit;
  const { starts } = survey;
  const refs = [{ layer, feature }];
  const kind = result.pathKind[path];
  const first = result.pathStart[path];
  if (alignment) {
    if (alignment.changed !== undefined)
      faults.add('vertex-moved', refs, pointAt(shapes.xy, alignment.changed), 'The Z or M of a vertex changed.');
    if (alignment.reversed && !survey.original.isRing(source + starts.path[layer]))
      faults.add('end-lost', refs, pointAt(result.xy, first), 'The line runs the other way.');
    return {
      source: source + starts.path[layer],
      kind,
      vertices: alignment.vertices.map((v) => v + starts.vertex[layer]),
    };
  }
  const vertices = Array.from({ length: result.pathStart[path + 1] - first }, (_, i) => first + i);
  if (source === NONE) {
    faults.add('part-lost', refs, pointAt(result.xy, first), 'This part or ring is not in the original.');
    return { source, kind, vertices, movedIn: result };
  }
  const places = new Set<string>();
  for (let v = shapes.pathStart[source]; v < shapes.pathStart[source + 1]; v++)
    places.add(String(pointAt(shapes.xy, v)));
  const moved = vertices.filter((vertex) => !places.has(String(pointAt(result.xy, vertex))));
  const sameEnds =
    coincide(shapes.xy, shapes.pathStart[source], result.xy, first) &&
    coincide(shapes.xy, shapes.pathStart[source + 1] - 1, result.xy, first + vertices.length - 1);
  if (moved.length > 0) {
    const message = `${moved.length} of the ${vertices.length} vertices of this path are not vertices of the original.`;
    faults.add('vertex-moved', refs, pointAt(result.xy, moved[0]), message);
  } else if (sameEnds || survey.original.isRing(source + starts.path[layer]))
    faults.add('vertex-moved', refs, pointAt(result.xy, first), 'The vertices of this path come in another order.');
  return { source: source + starts.path[layer], kind, vertices, movedIn: result };
}
