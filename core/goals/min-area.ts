import { samePlace } from '../geometry/boxes.js';
import { groundScales } from '../geometry/ellipsoid.js';
import { featureCount, HOLE, SHELL } from '../geometry/shapes.js';
import { AreaGauge } from '../measures/area.js';
import type { Pace } from '../model/pace.js';
import type { RemovedPath } from '../model/result.js';
import type { Scene } from '../model/scene.js';
import { PathFinder } from './path-finder.js';

interface Candidate extends RemovedPath {
  /** The feature's largest part, which outlasts the others. */
  mainPath: number;
  /** The paths from `start` up to `end` are the line itself, or the rings of its polygon. */
  start: number;
  end: number;
}

/**
 * The rings and closed lines under `minArea` that can go without changing anything else on the map, in the order of the
 * input. They are judged from the smallest up, so that a ring is empty once all that it held has gone.
 */
export async function smallPaths(scene: Scene, minArea: number, pace: Pace): Promise<RemovedPath[]> {
  const candidates = candidatesIn(scene, minArea).sort((a, b) => a.area - b.area || a.path - b.path);
  if (candidates.length === 0) return [];
  pace.begin('Finding small parts', candidates.length);
  const layers = new PathFinder(scene.layers);
  const context = new PathFinder(scene.context ?? []);
  const gone = new Set<number>();

  function canGo({ layer, feature, path, mainPath, start, end }: Candidate): boolean {
    const { xy, pathStart, pathKind, featureStart } = scene.layers[layer].shapes;
    const number = (own: number): number => layers.numberOf(layer, own);
    const allGone = (from: number, to: number): boolean => {
      while (from < to && (from === path || gone.has(number(from)))) from++;
      return from === to;
    };
    const polygonsAround = (own: number): number[] =>
      context.polygonsAround(xy[2 * pathStart[own]], xy[2 * pathStart[own] + 1]);

    if (pathKind[path] === SHELL && (path === mainPath || !allGone(start, end))) return false;
    if (path === mainPath && !allGone(featureStart[feature], featureStart[feature + 1])) return false;
    if (path !== mainPath && pathKind[path] !== HOLE) {
      // The feature must go on meeting each context polygon that this part lies in.
      const around = polygonsAround(path);
      const aroundMain = around.length > 0 ? polygonsAround(mainPath) : [];
      if (around.some((polygon) => !aroundMain.includes(polygon))) return false;
    }
    const ring = xy.subarray(2 * pathStart[path], 2 * pathStart[path + 1]);
    const isOutsider = (other: number): boolean => !gone.has(other) && (other < number(start) || other >= number(end));
    return (
      !layers.reachInto(ring, isOutsider) && !context.reachInto(ring, () => true) && layers.isSimple(number(path), ring)
    );
  }

  const removed: RemovedPath[] = [];
  for (const candidate of candidates) {
    const { layer, feature, path, area } = candidate;
    if (canGo(candidate)) {
      gone.add(layers.numberOf(layer, path));
      removed.push({ layer, feature, path, area });
    }
    if (pace.advance()) await pace.pause();
  }
  return removed.sort((a, b) => a.layer - b.layer || a.path - b.path);
}

function candidatesIn({ layers, ellipsoid }: Scene, minArea: number): Candidate[] {
  const candidates: Candidate[] = [];
  layers.forEach(({ shapes: { xy, pathStart, pathKind, featureStart }, shapes, held }, layer) => {
    /** Infinity for what is not closed. */
    function areaOf(path: number): number {
      const [first, last] = [pathStart[path], pathStart[path + 1] - 1];
      if (last - first < 3 || !samePlace(xy, first, last)) return Infinity;
      const ring = xy.subarray(2 * first, 2 * last + 2);
      return new AreaGauge({ xy: ring, scale: ellipsoid && groundScales(ellipsoid, ring) }).error(0, last - first);
    }

    for (let feature = 0; feature < featureCount(shapes); feature++) {
      const firstPath = featureStart[feature];
      const areas = Array.from({ length: featureStart[feature + 1] - firstPath }, (_, i) => areaOf(firstPath + i));
      // A collapsed shell is no part to be left with.
      const sizes = areas.map((area, i) =>
        pathKind[firstPath + i] === HOLE || (pathKind[firstPath + i] === SHELL && area === Infinity) ? -1 : area,
      );
      const mainPath = firstPath + sizes.lastIndexOf(sizes.reduce((largest, size) => Math.max(largest, size), -1));
      let [start, end] = [firstPath, firstPath];
      areas.forEach((area, i) => {
        const path = firstPath + i;
        if (path === end) {
          start = end++;
          while (end < featureStart[feature + 1] && pathKind[end] === HOLE) end++;
        }
        if (area < minArea && !held?.subarray(pathStart[path], pathStart[path + 1]).some(Boolean))
          candidates.push({ layer, feature, path, area, mainPath, start, end });
      });
    }
  });
  return candidates;
}
