/** Cuts and thins paths in a tile's own units. A path here is x, y, x, y and so on. */
import { squaredOffset } from '../../core/geometry/distance.js';

type Edge = [axis: 0 | 1, limit: number, inward: 1 | -1];

const edgesOf = (min: number, max: number): Edge[] => [
  [0, min, 1],
  [0, max, -1],
  [1, min, 1],
  [1, max, -1],
];

/** The stretches of a path on the inner side of an edge. */
function cut(path: number[], [axis, limit, inward]: Edge): number[][] {
  const pieces: number[][] = [];
  let piece: number[] = [];
  let wasInside = false;
  for (let i = 0; i < path.length; i += 2) {
    const inside = (path[i + axis] - limit) * inward >= 0;
    if (inside && !wasInside) pieces.push((piece = []));
    if (i > 0 && inside !== wasInside) {
      const along = (limit - path[i - 2 + axis]) / (path[i + axis] - path[i - 2 + axis]);
      const other = path[i - 1 - axis] + along * (path[i + 1 - axis] - path[i - 1 - axis]);
      if (axis === 0) piece.push(limit, other);
      else piece.push(other, limit);
    }
    if (inside) piece.push(path[i], path[i + 1]);
    wasInside = inside;
  }
  return pieces;
}

/** The stretches of a line inside the square from `min` to `max`. */
export function clipLine(line: number[], min: number, max: number): number[][] {
  return edgesOf(min, max).reduce((pieces, edge) => pieces.flatMap((piece) => cut(piece, edge)), [line]);
}

/** A closed ring's part inside the square, joined along its edges, and closed. Empty if there is none. */
export function clipRing(ring: number[], min: number, max: number): number[] {
  return edgesOf(min, max).reduce((outer, edge) => {
    const inner: number[] = [];
    for (const piece of cut(outer, edge)) for (const value of piece) inner.push(value);
    if (inner.length > 0 && (inner[0] !== inner.at(-2) || inner[1] !== inner.at(-1))) inner.push(inner[0], inner[1]);
    return inner;
  }, ring);
}

/** Douglas-Peucker is quadratic on a spiral or a zigzag, so it works on stretches of at most this many numbers. */
const STRETCH = 1024;

/** Drops the vertices that lie within `tolerance` of what is left. */
export function thin(path: number[], tolerance: number): number[] {
  const thinned = [path[0], path[1]];
  const end = path.length - 2;
  const pending: number[] = [];
  for (let first = 0; first < end;) {
    if (pending.length === 0) pending.push(Math.min(first + STRETCH, end));
    const last = pending[pending.length - 1];
    const dx = path[last] - path[first];
    const dy = path[last + 1] - path[first + 1];
    let worst = -1;
    let largest = tolerance * tolerance;
    for (let i = first + 2; i < last; i += 2) {
      const offset = squaredOffset(path[i] - path[first], path[i + 1] - path[first + 1], dx, dy);
      if (offset <= largest) continue;
      largest = offset;
      worst = i;
    }
    if (worst >= 0) pending.push(worst);
    else {
      thinned.push(path[last], path[last + 1]);
      first = last;
      pending.pop();
    }
  }
  return thinned;
}
