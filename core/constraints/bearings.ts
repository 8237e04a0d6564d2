import { BoxTree } from '../geometry/box-tree.js';
import { writeBox } from '../geometry/boxes.js';
import { type Box, cellsVisited } from '../geometry/cells.js';
import { convexHull, vertexRange } from '../geometry/convex-hull.js';
import { IntList } from '../geometry/int-list.js';
import { side } from '../geometry/predicates.js';
import { featureCount } from '../geometry/shapes.js';
import type { ContextLayer, FeatureRef } from '../model/scene.js';
import type { Paths } from '../topology/paths.js';

const BLOCK_SEGMENTS = 32;

export interface Landmark {
  feature: FeatureRef;
  box: Box;
}

/** How each path lies to the context objects whose boxes reach its convex hull. */
export interface Bearings {
  /** The bearings of path p are those from start[p] up to start[p + 1]. */
  start: Int32Array;
  landmark: Landmark[];
  /** The cells around the landmark that the original path visits. */
  cells: number[];
}

export function takeBearings(paths: Paths, context: readonly ContextLayer[]): Bearings {
  const landmarks = landmarksOf(context);
  const tree = new BoxTree(Float64Array.from(landmarks.flatMap(({ box }) => box)), landmarks.length);
  const bearings: Bearings = { start: new Int32Array(paths.count + 1), landmark: [], cells: [] };
  const { xy } = paths;
  const box = new Float64Array(4);
  const found = new IntList();
  for (let path = 0; path < paths.count; bearings.start[++path] = bearings.cells.length) {
    const first = paths.start[path];
    const last = paths.start[path + 1] - 1;
    if (last - first < 2) continue;
    writeBox(xy, first, last, box, 0);
    tree.search(box[0], box[1], box[2], box[3], found);
    if (found.length === 0) continue;
    const hull = convexHull(xy, vertexRange(first, last));
    const blocks = new Float64Array(4 * Math.ceil((last - first) / BLOCK_SEGMENTS));
    for (let v = first, at = 0; v < last; v += BLOCK_SEGMENTS, at += 4)
      writeBox(xy, v, Math.min(last, v + BLOCK_SEGMENTS), blocks, at);
    for (const slot of found.view()) {
      const landmark = landmarks[tree.order[slot]];
      if (!reachesHull(landmark.box, xy, hull)) continue;
      let cells = 0;
      for (let v = first, at = 0; v < last; v += BLOCK_SEGMENTS, at += 4) {
        const corners = cellsVisited(blocks[at], blocks[at + 1], blocks[at + 2], blocks[at + 3], landmark.box);
        const inOneCell = (corners & (corners - 1)) === 0;
        cells |= inOneCell ? corners : cellsOfRun(xy, v, Math.min(last, v + BLOCK_SEGMENTS), landmark.box);
      }
      bearings.landmark.push(landmark);
      bearings.cells.push(cells);
    }
  }
  return bearings;
}

export function cellsOfChord(xy: Float64Array, first: number, last: number, box: Box): number {
  return cellsVisited(xy[2 * first], xy[2 * first + 1], xy[2 * last], xy[2 * last + 1], box);
}

export function cellsOfRun(xy: Float64Array, first: number, last: number, box: Box): number {
  let cells = 0;
  for (let v = first; v < last; v++) cells |= cellsOfChord(xy, v, v + 1, box);
  return cells;
}

export function landmarksOf(context: readonly ContextLayer[]): Landmark[] {
  const landmarks: Landmark[] = [];
  const box = new Float64Array(4);
  context.forEach(({ shapes }, layer) => {
    for (let feature = 0; feature < featureCount(shapes); feature++) {
      const first = shapes.pathStart[shapes.featureStart[feature]];
      const end = shapes.pathStart[shapes.featureStart[feature + 1]];
      if (first === end) continue;
      writeBox(shapes.xy, first, end - 1, box, 0);
      landmarks.push({ feature: { layer, feature, context: true }, box: [box[0], box[1], box[2], box[3]] });
    }
  });
  return landmarks;
}

/** Whether a box that meets the hull's own box meets the hull: no edge has all of it outside. */
function reachesHull([minX, minY, maxX, maxY]: Box, xy: Float64Array, hull: number[]): boolean {
  return hull.every((a, i) => {
    const b = hull[(i + 1) % hull.length];
    const [ax, ay, bx, by] = [xy[2 * a], xy[2 * a + 1], xy[2 * b], xy[2 * b + 1]];
    return side(ax, ay, bx, by, by > ay ? minX : maxX, bx > ax ? maxY : minY) >= 0;
  });
}
