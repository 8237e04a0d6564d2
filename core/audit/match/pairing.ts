import type { Box } from '../../geometry/cells.js';
import type { Shapes } from '../../geometry/shapes.js';
import type { Pace } from '../../model/pace.js';
import { BoxSearch } from '../space/box-search.js';
import { boxAt, boxOf, pointAt } from '../space/boxes.js';
import { Sheet } from '../space/sheet.js';
import type { Survey } from '../survey.js';
import { align, type Alignment } from './align.js';

export const NONE = -1;

/** A path of a result, and the path of the original layer that it stands for. */
export interface PathPair {
  path: number;
  source: number;
  /** Absent if the path is not a choice of its source's vertices. */
  alignment?: Alignment;
}

/** Which feature and path of a layer each feature and path of some tool's result comes from, by geometry alone. */
export class Pairing {
  /** For each feature of the result: the original's, or NONE. */
  readonly origin: Int32Array;
  /** For each feature of the original that has one: the paths of its result. */
  readonly paths = new Map<number, PathPair[]>();
  private readonly before: Sheet;
  private readonly after: Sheet;

  private constructor(
    private readonly survey: Survey,
    private readonly layer: number,
    original: Shapes,
    result: Shapes,
  ) {
    this.before = new Sheet(original);
    this.after = new Sheet(result);
    this.origin = new Int32Array(this.after.features).fill(NONE);
  }

  static async of(survey: Survey, layer: number, original: Shapes, result: Shapes, pace: Pace): Promise<Pairing> {
    const pairing = new Pairing(survey, layer, original, result);
    const { origin } = pairing;
    const sameCount = origin.length === pairing.before.features;
    pace.begin('Matching the result to the original', 2 * origin.length);
    for (let feature = 0, next = 0; feature < origin.length; feature++) {
      pairing.pairExactly(feature, sameCount ? feature : next);
      if (origin[feature] !== NONE) next = origin[feature] + 1;
      if (pace.advance()) await pace.pause();
    }
    for (let feature = 0, next = 0; feature < origin.length; feature++) {
      if (origin[feature] === NONE) pairing.pairRoughly(feature, sameCount ? feature : next, sameCount);
      if (origin[feature] !== NONE) next = origin[feature] + 1;
      if (pace.advance()) await pace.pause();
    }
    return pairing;
  }

  private isFree(source: number): boolean {
    return source < this.before.features && !this.paths.has(source);
  }

  private pair(feature: number, source: number, paths: PathPair[]): void {
    this.origin[feature] = source;
    this.paths.set(source, paths);
  }

  /** Pairs a feature with one that has all its vertices: the expected one if that will do, else the next. */
  private pairExactly(feature: number, expected: number): void {
    const [firstPath] = this.after.pathsOf(feature);
    if (firstPath === undefined) return;
    const attempt = (source: number): boolean => {
      if (!this.isFree(source)) return false;
      const paths = this.alignPaths(feature, source);
      if (paths.some(({ alignment }) => !alignment)) return false;
      this.pair(feature, source, paths);
      return true;
    };
    if (attempt(expected)) return;
    const others = new Set(this.pathsAtStartOf(firstPath).map((path) => this.before.featureOf[path]));
    others.delete(expected);
    [...others].sort((a, b) => Number(a < expected) - Number(b < expected) || a - b).some(attempt);
  }

  /** Pairs a feature by its position if the count is the same, else with the free one whose box is most like its own. */
  private pairRoughly(feature: number, expected: number, sameCount: boolean): void {
    const byPosition = this.isFree(expected) && (sameCount || this.after.pathsOf(feature).length === 0);
    const source = byPosition
      ? expected
      : mostAlike(this.after.boxOf(feature), this.before.extents, (f) =>
          this.isFree(f) ? this.before.boxOf(f) : undefined,
        );
    if (source === NONE) return;
    const paths = this.alignPaths(feature, source);
    this.pairMovedPaths(paths, source);
    this.pair(feature, source, paths);
  }

  private alignPaths(feature: number, source: number): PathPair[] {
    const { before, after } = this;
    const taken = new Set<number>();
    let expected = before.shapes.featureStart[source];
    return after.pathsOf(feature).map((path) => {
      const attempt = (candidate: number): PathPair | undefined => {
        if (before.featureOf[candidate] !== source || taken.has(candidate)) return undefined;
        const alignment = align(before.shapes, candidate, after.shapes, path);
        return alignment && { path, source: candidate, alignment };
      };
      let pair = attempt(expected);
      if (!pair) for (const candidate of this.pathsAtStartOf(path)) pair ??= attempt(candidate);
      expected = (pair?.source ?? expected) + 1;
      if (pair) taken.add(pair.source);
      return pair ?? { path, source: NONE };
    });
  }

  private pairMovedPaths(paths: PathPair[], source: number): void {
    const { before, after } = this;
    const taken = new Set(paths.map((pair) => pair.source));
    const free = before.pathsOf(source).filter((path) => !taken.has(path));
    const moved = paths.filter((pair) => pair.source === NONE);
    const boxes = free.map((path) => boxOf(before.xy, before.first(path), before.last(path)));
    const tree = new BoxSearch(Float64Array.from(boxes.flat()));
    for (const pair of moved) {
      const box = boxOf(after.xy, after.first(pair.path), after.last(pair.path));
      const alike = mostAlike(box, tree, (i) => (taken.has(free[i]) ? undefined : boxes[i]));
      if (alike !== NONE) taken.add((pair.source = free[alike]));
    }
    const left = free.filter((path) => !taken.has(path));
    const unpaired = moved.filter((pair) => pair.source === NONE);
    if (left.length === unpaired.length) unpaired.forEach((pair, i) => (pair.source = left[i]));
  }

  /** The paths of this layer of the original that may pass through the first vertex of a path of the result. */
  private pathsAtStartOf(path: number): number[] {
    const { original, starts } = this.survey;
    const [first, end] = [starts.path[this.layer], starts.path[this.layer + 1]];
    const found = new Set<number>();
    original.segments.some(boxAt(pointAt(this.after.xy, this.after.first(path))), (_a, _b, source) => {
      if (source >= first && source < end) found.add(source - first);
    });
    return [...found].sort((a, b) => a - b);
  }
}

/** Of the items that overlap a box and are still on offer, the one whose own box differs least. */
function mostAlike(box: Box, tree: BoxSearch, offered: (item: number) => Box | undefined): number {
  let best = NONE;
  let least = Infinity;
  tree.some(box, (item) => {
    const difference = offered(item)?.reduce((sum, bound, k) => sum + Math.abs(bound - box[k]), 0) ?? Infinity;
    if (difference < least || (difference === least && item < best)) [best, least] = [item, difference];
  });
  return best;
}
