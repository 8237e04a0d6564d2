import Flatbush from 'flatbush';
import { writeBox } from '../../core/geometry/boxes.js';
import { pathCount, vertexCount, type Shapes } from '../../core/geometry/shapes.js';
import type { Extent } from '../api.js';

/** Block b has the vertices from b × BLOCK to (b + 1) × BLOCK, both included, so it holds whole segments. */
const BLOCK = 64;

/** Shapes with the boxes that let a tile or a click pass over what is far from it. A path of NaN is nowhere. */
export class Outline {
  /** Absent if there is no path. */
  readonly extent?: Extent;
  private readonly pathBoxes: Float64Array;
  private readonly blockBoxes: Float64Array;
  /** The paths in the index. */
  private readonly placed: Uint32Array;
  private readonly index?: Flatbush;

  constructor(readonly shapes: Shapes) {
    const { xy, pathStart } = shapes;
    const vertices = vertexCount(shapes);
    this.blockBoxes = new Float64Array(4 * Math.ceil(vertices / BLOCK));
    for (let first = 0; first < vertices; first += BLOCK)
      writeBox(xy, first, Math.min(first + BLOCK, vertices - 1), this.blockBoxes, (4 * first) / BLOCK);

    this.pathBoxes = new Float64Array(4 * pathCount(shapes));
    for (let path = 0; path < pathCount(shapes); path++)
      writeBox(xy, pathStart[path], pathStart[path + 1] - 1, this.pathBoxes, 4 * path);
    this.placed = pathStart.map((_, path) => path).filter((path) => Number.isFinite(this.pathBoxes[4 * path]));
    if (this.placed.length === 0) return;
    const index = (this.index = new Flatbush(this.placed.length));
    for (const path of this.placed) index.add(...this.pathBox(path));
    index.finish();
    this.extent = [index.minX, index.minY, index.maxX, index.maxY];
  }

  /** The paths whose boxes meet a box, ascending. */
  pathsIn(box: Extent): Uint32Array {
    return Uint32Array.from(this.index?.search(...box) ?? [], (entry) => this.placed[entry]).sort();
  }

  pathBox(path: number): Extent {
    const boxes = this.pathBoxes;
    return [boxes[4 * path], boxes[4 * path + 1], boxes[4 * path + 2], boxes[4 * path + 3]];
  }

  /**
   * Visits the vertices of a path in order, but for stretches that lie clear of the box or are smaller than `grain`. Of
   * those it visits the ends, so the segment that stands for one is as clear of the box, or as small.
   */
  walk(path: number, box: Extent, grain: number, visit: (vertex: number) => void): void {
    const boxes = this.blockBoxes;
    const last = this.shapes.pathStart[path + 1] - 1;
    let vertex = this.shapes.pathStart[path];
    while (vertex < last) {
      const block = Math.floor(vertex / BLOCK);
      const end = Math.min((block + 1) * BLOCK, last);
      const at = 4 * block;
      const clear = boxes[at] > box[2] || boxes[at + 1] > box[3] || boxes[at + 2] < box[0] || boxes[at + 3] < box[1];
      const small = boxes[at + 2] - boxes[at] < grain && boxes[at + 3] - boxes[at + 1] < grain;
      if (clear || small) visit(vertex);
      else for (; vertex < end; vertex++) visit(vertex);
      vertex = end;
    }
    visit(last);
  }
}

export const contains = (box: Extent, x: number, y: number): boolean =>
  x >= box[0] && x <= box[2] && y >= box[1] && y <= box[3];

export const grown = (box: Extent, margin: number): Extent => [
  box[0] - margin,
  box[1] - margin,
  box[2] + margin,
  box[3] + margin,
];

export const union = (a: Extent, b: Extent): Extent => [
  Math.min(a[0], b[0]),
  Math.min(a[1], b[1]),
  Math.max(a[2], b[2]),
  Math.max(a[3], b[3]),
];
