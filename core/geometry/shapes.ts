/** What a path is. A hole belongs to the nearest shell before it in its feature. */
export const POINT = 0;
export const LINE = 1;
export const SHELL = 2;
export const HOLE = 3;

/**
 * The geometry of one layer, in flat arrays. Coordinates are finite, every path has a vertex, and a ring repeats its
 * first vertex at its end. A feature with a null or empty geometry has no paths.
 */
export interface Shapes {
  /** x and y of vertex v at 2v and 2v + 1. */
  xy: Float64Array;
  z?: Float64Array;
  m?: Float64Array;
  /** Path p has the vertices from pathStart[p] up to, but not including, pathStart[p + 1]. */
  pathStart: Uint32Array;
  /** 0 for a point, 1 for a line, 2 for a shell, 3 for a hole. */
  pathKind: Uint8Array;
  /** Feature f has the paths from featureStart[f] up to, but not including, featureStart[f + 1]. */
  featureStart: Uint32Array;
}

export const vertexCount = (shapes: Shapes): number => shapes.xy.length / 2;
export const pathCount = (shapes: Shapes): number => shapes.pathKind.length;
export const featureCount = (shapes: Shapes): number => shapes.featureStart.length - 1;
export const isRing = (kind: number): boolean => kind >= SHELL;

/** The last entry of an ascending offset table that is at most `item`: the path of a vertex, the feature of a path. */
export function ownerOf(starts: ArrayLike<number>, item: number): number {
  let low = 0;
  let high = starts.length - 1;
  while (low < high) {
    const middle = (low + high + 1) >>> 1;
    if (starts[middle] <= item) low = middle;
    else high = middle - 1;
  }
  return low;
}

/** The feature of each path. */
export function featureOfPaths(shapes: Shapes): Uint32Array {
  const { featureStart } = shapes;
  const features = new Uint32Array(pathCount(shapes));
  for (let f = 0; f < featureCount(shapes); f++) features.fill(f, featureStart[f], featureStart[f + 1]);
  return features;
}
