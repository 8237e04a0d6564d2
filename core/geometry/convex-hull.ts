import { side } from './predicates.js';

/** The corners of the convex hull of some vertices, anticlockwise. Reorders `vertices`. */
export function convexHull(xy: Float64Array, vertices: number[]): number[] {
  vertices.sort((a, b) => xy[2 * a] - xy[2 * b] || xy[2 * a + 1] - xy[2 * b + 1]);
  if (vertices.length < 3) return vertices;
  return halfHull(xy, vertices).concat(halfHull(xy, vertices.reverse()));
}

/** The chain that turns left through sorted vertices, without its last one. */
function halfHull(xy: Float64Array, sorted: number[]): number[] {
  const chain: number[] = [];
  for (const c of sorted) {
    while (chain.length > 1) {
      const a = chain[chain.length - 2];
      const b = chain[chain.length - 1];
      if (side(xy[2 * a], xy[2 * a + 1], xy[2 * b], xy[2 * b + 1], xy[2 * c], xy[2 * c + 1]) > 0) break;
      chain.pop();
    }
    chain.push(c);
  }
  chain.pop();
  return chain;
}

/** The whole numbers from `first` to `last`. */
export function vertexRange(first: number, last: number): number[] {
  const vertices: number[] = [];
  for (let v = first; v <= last; v++) vertices.push(v);
  return vertices;
}
