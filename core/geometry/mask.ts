/**
 * A result is a mask: one byte for each input vertex, not 0 where it is kept. A ring that lost its first vertex has 0 at
 * both ends, and is closed again at its first kept one. A path that is all 0 was removed, and a feature that lost every
 * path it had goes with its row.
 */
import { nextMark } from './scans.js';
import { featureCount, isRing, pathCount, type Shapes } from './shapes.js';

/** The vertices of a path as they are written, a ring's closing vertex included. */
export function keptVertices(shapes: Shapes, keep: Uint8Array, path: number): number[] {
  const start = shapes.pathStart[path];
  const end = shapes.pathStart[path + 1];
  const kept: number[] = [];
  for (let v = start; (v = nextMark(keep, v, end)) < end; v++) kept.push(v);
  if (kept.length > 0 && isRing(shapes.pathKind[path]) && !keep[start]) kept.push(kept[0]);
  return kept;
}

/** How many coordinates the paths from `firstPath` up to `endPath` have when they are written. */
export function writtenCount(shapes: Shapes, keep: Uint8Array, firstPath = 0, endPath = pathCount(shapes)): number {
  let total = 0;
  for (let path = firstPath; path < endPath; path++) {
    const start = shapes.pathStart[path];
    const end = shapes.pathStart[path + 1];
    let count = 0;
    for (let v = start; (v = nextMark(keep, v, end)) < end; v++) count++;
    total += count > 0 && isRing(shapes.pathKind[path]) && !keep[start] ? count + 1 : count;
  }
  return total;
}

export interface Masked {
  /** Has every feature of the input, in order: one that was removed has no paths. */
  shapes: Shapes;
  /** The input vertex that each vertex is. */
  sourceVertex: Uint32Array;
  /** The input path that each path comes from. */
  sourcePath: Uint32Array;
}

/** Copies what a mask keeps into shapes of their own. */
export function applyMask(shapes: Shapes, keep: Uint8Array): Masked {
  const sourceVertex = new Uint32Array(writtenCount(shapes, keep));
  const sourcePath: number[] = [];
  const pathStart = [0];
  const featureStart = new Uint32Array(shapes.featureStart.length);
  let count = 0;
  for (let feature = 0; feature < featureCount(shapes); feature++) {
    for (let path = shapes.featureStart[feature]; path < shapes.featureStart[feature + 1]; path++) {
      const kept = keptVertices(shapes, keep, path);
      if (kept.length === 0) continue;
      for (const vertex of kept) sourceVertex[count++] = vertex;
      sourcePath.push(path);
      pathStart.push(count);
    }
    featureStart[feature + 1] = sourcePath.length;
  }
  const masked: Shapes = {
    xy: gather(shapes.xy, sourceVertex, 2),
    pathStart: Uint32Array.from(pathStart),
    pathKind: Uint8Array.from(sourcePath, (path) => shapes.pathKind[path]),
    featureStart,
  };
  if (shapes.z) masked.z = gather(shapes.z, sourceVertex, 1);
  if (shapes.m) masked.m = gather(shapes.m, sourceVertex, 1);
  return { shapes: masked, sourceVertex, sourcePath: Uint32Array.from(sourcePath) };
}

/** The values of some vertices, `stride` numbers for each. */
export function gather(values: Float64Array, vertices: ArrayLike<number>, stride: number): Float64Array {
  const gathered = new Float64Array(vertices.length * stride);
  for (let i = 0; i < vertices.length; i++)
    for (let k = 0; k < stride; k++) gathered[i * stride + k] = values[vertices[i] * stride + k];
  return gathered;
}
