import { comparePlaces, samePlace } from '../geometry/boxes.js';
import { nextMark } from '../geometry/scans.js';
import { KEPT } from '../model/result.js';
import type { Paths } from './paths.js';

/** Turns each ring to start at a fixed vertex. One without any is fixed at a corner, or else where it starts now. */
export function startRingsAtFixedVertices(paths: Paths, atCorners: boolean): void {
  const { xy, start, fixed } = paths;
  for (let path = 0; path < paths.count; path++) {
    const first = start[path];
    const last = start[path + 1] - 1;
    if (last < first) continue;
    if (!atCorners) fixed[first] ||= KEPT.end;
    let anchor = nextMark(fixed, first, last);
    if (anchor === last) {
      anchor = cornerOf(xy, first, last);
      fixVisits(paths, first, last, anchor);
    }
    if (anchor > first) paths.startRingAt(path, anchor);
    fixed[last] ||= fixed[first];
  }
}

/**
 * The vertex farthest from the westernmost one, which a good outline keeps anyway. It does not depend on where the ring
 * starts or which way it runs, so that a hole and the ring that fills it choose the same.
 */
function cornerOf(xy: Float64Array, first: number, end: number): number {
  const west = westernmost(xy, first, end);
  let corner = west;
  let largest = 0;
  for (let v = first; v < end; v++) {
    const squared = (xy[2 * v] - xy[2 * west]) ** 2 + (xy[2 * v + 1] - xy[2 * west + 1]) ** 2;
    if (squared > largest || (squared === largest && comparePlaces(xy, v, corner) < 0)) {
      largest = squared;
      corner = v;
    }
  }
  return corner;
}

function westernmost(xy: Float64Array, first: number, end: number): number {
  let west = first;
  for (let v = first + 1; v < end; v++) if (comparePlaces(xy, v, west) < 0) west = v;
  return west;
}

function fixVisits({ xy, fixed }: Paths, first: number, end: number, place: number): void {
  for (let v = first; v < end; v++) if (samePlace(xy, v, place)) fixed[v] = KEPT.end;
}
