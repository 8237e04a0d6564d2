import { samePlace } from '../geometry/boxes.js';
import { KEPT } from '../model/result.js';
import type { Paths } from './paths.js';
import { likelyRevisits } from './place-filter.js';
import { hashPlace, tableSize, wordsOf } from './place-hash.js';

/** In a table of groups: a path that shares nothing, not even with itself. */
export const ALONE = -1;

/**
 * Fixes every visit to a junction: a place where paths of one group meet, part or turn back, or that one of them must
 * keep. Between junctions, paths that share a vertex then share all of them. Paths with time share no stretch, so there
 * every place that is visited twice is a junction.
 */
export function fixJunctions(paths: Paths, groups: Int32Array): void {
  const { xy, start, fixed, time } = paths;
  const words = wordsOf(xy);
  const likely = likelyRevisits(words);
  const capacity = likely.length;

  const mask = tableSize(capacity) - 1;
  /** 1 + the first visit to a place. */
  const table = new Int32Array(mask + 1);
  const vertexOf = new Int32Array(capacity);
  const pathOf = new Int32Array(capacity);
  const firstVisitOf = new Int32Array(capacity);
  /** At a first visit: why the place is kept, if it is a junction. */
  const reasonOf = new Uint8Array(capacity);
  const before = (v: number, path: number): number => (v > start[path] ? v - 1 : start[path + 1] - 2);
  let visits = 0;

  function visit(v: number, path: number): void {
    const group = groups[path];
    let at = (hashPlace(words, v) + Math.imul(group, 0x9e3779b1)) & mask;
    while (table[at] !== 0 && !(samePlace(xy, vertexOf[table[at] - 1], v) && groups[pathOf[table[at] - 1]] === group))
      at = (at + 1) & mask;
    const own = visits++;
    const first = (table[at] ||= visits) - 1;
    vertexOf[own] = v;
    pathOf[own] = path;
    firstVisitOf[own] = first;
    if (fixed[v] >= KEPT.pin) reasonOf[first] ||= fixed[v];
    else if (fixed[v] !== 0 || (first !== own && (time || !sameNeighbours(first, v, path))))
      reasonOf[first] ||= KEPT.shared;
  }

  function sameNeighbours(first: number, v: number, path: number): boolean {
    if (reasonOf[first] !== 0) return false;
    const w = vertexOf[first];
    const beforeV = before(v, path);
    const beforeW = before(w, pathOf[first]);
    return samePlace(xy, v + 1, w + 1)
      ? samePlace(xy, beforeV, beforeW)
      : samePlace(xy, v + 1, beforeW) && samePlace(xy, beforeV, w + 1);
  }

  function fixIfTip(before: number, tip: number, after: number): void {
    if (samePlace(xy, before, after)) fixed[tip] ||= KEPT.shared;
  }

  for (let i = 0, path = 0; i < likely.length; i++) {
    const v = likely[i];
    while (start[path + 1] <= v) path++;
    const first = start[path];
    const last = start[path + 1] - 1;
    if (groups[path] === ALONE) continue;
    if (time ? v > first && samePlace(xy, v, v - 1) : v === last && paths.isClosed(path)) continue;
    // The tip of a spike lies between two visits to one place.
    if (v > first + 1) fixIfTip(v - 2, v - 1, v);
    else if (v === first && paths.isClosed(path)) {
      fixIfTip(last - 2, last - 1, first);
      fixIfTip(last - 1, first, first + 1);
    }
    visit(v, path);
  }
  // A tip is found after its own visit.
  for (let i = 0; i < visits; i++) if (fixed[vertexOf[i]] !== 0) reasonOf[firstVisitOf[i]] ||= KEPT.shared;
  for (let i = 0; i < visits; i++) fixed[vertexOf[i]] ||= reasonOf[firstVisitOf[i]];
}
