import { samePlace } from '../geometry/boxes.js';
import { IntList } from '../geometry/int-list.js';
import { ownerOf } from '../geometry/shapes.js';
import type { Pace } from '../model/pace.js';
import { KEPT } from '../model/result.js';
import type { Paths } from './paths.js';
import { forEachIn, likelyRevisits, type VertexSet } from './place-filter.js';
import { wordsOf } from './place-hash.js';
import { PlaceTable } from './place-table.js';

/** In a table of groups: a path that shares nothing, not even with itself. */
export const ALONE = -1;

/** How many times `fixJunctions` counts each vertex in the progress. */
export const JUNCTION_PASSES = 4;

/**
 * Fixes every visit to a junction: a place where paths of one group meet, part or turn back, or that one of them must
 * keep. Between junctions, paths that share a vertex then share all of them. Paths with time share no stretch, so there
 * every place that is visited twice is a junction.
 */
export function fixJunctions(paths: Paths, groups: Int32Array, pace: Pace): void {
  const { fixed } = paths;
  const likely = likelyRevisits(wordsOf(paths.xy), pace);
  const found = findJunctions(paths, groups, likely, pace);
  const junctions = new PlaceTable(paths, groups, found.length / 2);
  for (let i = 0; i < found.length; i += 2) junctions.claim(found[i], found[i + 1]);
  forEachVisit(paths, groups, likely, pace, (vertex, path) => {
    if (fixed[vertex] !== 0) return;
    const junction = junctions.find(vertex, groups[path]);
    if (junction >= 0) fixed[vertex] = fixed[junction] >= KEPT.pin ? fixed[junction] : KEPT.shared;
  });
}

/** At least one visit to each junction, fixed, and its group after it. */
function findJunctions(paths: Paths, groups: Int32Array, likely: VertexSet, pace: Pace): Int32Array {
  const { xy, start, fixed, time } = paths;
  const places = new PlaceTable(paths, groups, likely.size);
  const found = new IntList();
  const before = (v: number, path: number): number => (v > start[path] ? v - 1 : start[path + 1] - 2);
  /** While a path runs along an earlier stretch: the vertex that is due, and the one there that it will match. */
  let due = -1;
  let twin = -1;
  let twinPath = -1;

  function fix(vertex: number, path: number): void {
    fixed[vertex] ||= KEPT.shared;
    found.push(vertex);
    found.push(groups[path]);
  }

  /** The tip of a spike lies between two visits to one place. */
  function fixIfTip(previous: number, tip: number, next: number, path: number): void {
    if (fixed[tip] === 0 && samePlace(xy, previous, next)) fix(tip, path);
  }

  forEachVisit(paths, groups, likely, pace, (v, path) => {
    const first = start[path];
    const last = start[path + 1] - 1;
    if (v > first + 1) fixIfTip(v - 2, v - 1, v, path);
    else if (v === first && paths.isClosed(path)) {
      fixIfTip(last - 2, last - 1, first, path);
      fixIfTip(last - 1, first, first + 1, path);
    }
    if (fixed[v] !== 0) return fix(v, path);
    if (v !== due) {
      twin = places.claim(v, groups[path]);
      if (twin === v) return;
      twinPath = ownerOf(start, twin);
    }
    if (time) return fix(v, path);
    // The twin is no end of a line: an end is fixed, and so never enters the table.
    const forwards = samePlace(xy, v + 1, twin + 1);
    const ahead = forwards ? twin + 1 : before(twin, twinPath);
    const behind = forwards ? before(twin, twinPath) : twin + 1;
    if (!samePlace(xy, v + 1, ahead) || !samePlace(xy, before(v, path), behind)) return fix(v, path);
    if (ahead >= v || fixed[ahead] !== 0 || ahead === start[twinPath + 1] - 1 || v + 1 === last) return;
    due = v + 1;
    twin = ahead;
  });
  return found.view();
}

/** The vertices of a set, but for a closing one, which is no visit of its own; nor is one that stands still in time. */
function forEachVisit(
  paths: Paths,
  groups: Int32Array,
  vertices: VertexSet,
  pace: Pace,
  visit: (vertex: number, path: number) => void,
): void {
  const { xy, start, time } = paths;
  let path = 0;
  let counted = 0;
  forEachIn(vertices, (v) => {
    while (start[path + 1] <= v) path++;
    if (v - counted > 65_536) {
      pace.advance(v - counted);
      counted = v;
    }
    if (groups[path] === ALONE) return;
    if (time ? v > start[path] && samePlace(xy, v, v - 1) : v === start[path + 1] - 1 && paths.isClosed(path)) return;
    visit(v, path);
  });
  pace.advance(xy.length / 2 - counted);
}
