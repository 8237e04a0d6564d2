import { samePlace } from '../geometry/boxes.js';
import { IntList } from '../geometry/int-list.js';
import { ownerOf } from '../geometry/shapes.js';
import type { Pace } from '../model/pace.js';
import { KEPT } from '../model/result.js';
import type { Paths } from './paths.js';
import { likelyRevisits, nextIn, type VertexSet } from './place-filter.js';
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
  const { fixed, start } = paths;
  const likely = likelyRevisits(wordsOf(paths.xy), pace);
  const search = new JunctionSearch(paths, groups, likely);
  for (let path = 0; path < paths.count; path++) {
    if (groups[path] !== ALONE) search.walk(path);
    pace.advance(start[path + 1] - start[path]);
  }
  const found = search.found.view();
  const junctions = new PlaceTable(paths, groups, found.length / 2);
  for (let i = 0; i < found.length; i += 2) junctions.claim(found[i], found[i + 1]);
  for (let path = 0; path < paths.count; path++) {
    const end = groups[path] === ALONE ? 0 : endOfVisits(paths, path);
    for (let v = start[path]; (v = nextIn(likely.bits, v, end)) < end; v++) {
      const junction = fixed[v] !== 0 || standsStill(paths, v, path) ? -1 : junctions.find(v, groups[path]);
      if (junction >= 0) fixed[v] = fixed[junction] >= KEPT.pin ? fixed[junction] : KEPT.shared;
    }
    pace.advance(start[path + 1] - start[path]);
  }
}

/** A closing vertex is no visit of its own, unless it has a time of its own. */
const endOfVisits = (paths: Paths, path: number): number =>
  paths.start[path + 1] - +(!paths.time && paths.isClosed(path));

/** Nor is a vertex that only lets time pass. */
const standsStill = ({ xy, start, time }: Paths, v: number, path: number): boolean =>
  time !== undefined && v > start[path] && samePlace(xy, v, v - 1);

class JunctionSearch {
  /** At least one visit to each junction, fixed, and its group after it. */
  readonly found = new IntList();
  private readonly places: PlaceTable;

  constructor(
    private readonly paths: Paths,
    private readonly groups: Int32Array,
    private readonly likely: VertexSet,
  ) {
    this.places = new PlaceTable(paths, groups, Math.min(likely.size, paths.fixed.length));
  }

  /** Compares a path with itself and with those that were walked before. */
  walk(path: number): void {
    const { paths } = this;
    const { xy, start, fixed, time } = paths;
    const first = start[path];
    const last = start[path + 1] - 1;
    const end = endOfVisits(paths, path);
    if (paths.isClosed(path)) {
      if (samePlace(xy, last - 2, first)) this.fixTip(last - 1, path);
      if (samePlace(xy, last - 1, first + 1)) this.fixTip(first, path);
    }
    for (let v = first; (v = nextIn(this.likely.bits, v, end)) < end; v++) {
      if (standsStill(paths, v, path)) continue;
      if (v > first + 1 && samePlace(xy, v - 2, v)) this.fixTip(v - 1, path);
      const twin = fixed[v] === 0 ? this.places.claim(v, this.groups[path]) : -1;
      if (twin < 0 || (time && twin !== v)) this.fix(v, path);
      else if (twin !== v) v = this.follow(v, path, twin);
    }
  }

  /** Runs along the stretch of an earlier visit, and returns the last vertex that this settles. */
  private follow(v: number, path: number, twin: number): number {
    const { xy, start, fixed } = this.paths;
    const twinPath = ownerOf(start, twin);
    // The twin is no end of a line: an end is fixed, and so never enters the table.
    const forwards = samePlace(xy, v + 1, twin + 1);
    const ahead = forwards ? twin + 1 : this.before(twin, twinPath);
    const behind = forwards ? this.before(twin, twinPath) : twin + 1;
    if (!samePlace(xy, v + 1, ahead) || !samePlace(xy, this.before(v, path), behind)) this.fix(v, path);
    else if (!samePlace(xy, ahead, behind)) {
      const room = forwards ? Math.min(v, start[twinPath + 1]) - 2 - twin : twin - 1 - start[twinPath];
      return v + plainSteps(xy, fixed, v, twin, forwards ? 1 : -1, Math.min(room, start[path + 1] - 2 - v));
    }
    return v;
  }

  private before(v: number, path: number): number {
    const { start } = this.paths;
    return v > start[path] ? v - 1 : start[path + 1] - 2;
  }

  private fix(vertex: number, path: number): void {
    this.paths.fixed[vertex] ||= KEPT.shared;
    this.found.push(vertex);
    this.found.push(this.groups[path]);
  }

  /** The tip of a spike lies between two visits to one place. */
  private fixTip(tip: number, path: number): void {
    if (this.paths.fixed[tip] === 0) this.fix(tip, path);
  }
}

/**
 * How many of the vertices after `v`, at most, repeat those after its twin in the direction `step`, each with the same
 * next vertex and neither of the two fixed. A path that turns back has met a fixed tip.
 */
function plainSteps(xy: Float64Array, fixed: Uint8Array, v: number, twin: number, step: number, most: number): number {
  let steps = 0;
  for (v++, twin += step; steps < most; v++, twin += step, steps++)
    if (fixed[v] !== 0 || fixed[twin] !== 0 || !samePlace(xy, v + 1, twin + step)) break;
  return steps;
}
