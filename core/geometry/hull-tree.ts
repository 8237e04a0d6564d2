import { convexHull, vertexRange } from './convex-hull.js';
import { squaredOffset } from './distance.js';

const LEAF_SIZE = 16;

interface Node {
  first: number;
  last: number;
  hull: number[];
  /** The largest scales among the vertices. */
  scaleX: number;
  scaleY: number;
  halves?: [Node, Node];
}

/**
 * Finds the vertex of a run that is farthest from its chord without looking at most of them. Distance to a segment is
 * convex, so the corners of a block's hull bound it for the whole block.
 */
export class HullTree {
  private readonly root: Node;
  private first = 0;
  private last = 0;
  private limit = Infinity;
  private largest = 0;
  /** x, y, dx and dy of the chord. */
  private readonly chord = new Float64Array(4);
  private vertex = 0;

  constructor(
    private readonly xy: Float64Array,
    first: number,
    last: number,
    private readonly scale?: Float64Array,
  ) {
    this.root = this.build(first, last);
  }

  /** The first of the farthest vertices strictly between the ends, or any that is farther than `limit`. */
  farthest(first: number, last: number, limit = Infinity): { vertex: number; distance: number } {
    this.first = first;
    this.last = last;
    this.limit = limit * limit * (1 + 1e-12);
    const { xy, chord } = this;
    chord[0] = xy[2 * first];
    chord[1] = xy[2 * first + 1];
    chord[2] = xy[2 * last] - chord[0];
    chord[3] = xy[2 * last + 1] - chord[1];
    this.largest = 0;
    this.vertex = first + 1;
    this.visit(this.root, Infinity);
    return { vertex: this.vertex, distance: Math.sqrt(this.largest) };
  }

  private build(first: number, last: number): Node {
    if (last - first < LEAF_SIZE) {
      const vertices = vertexRange(first, last);
      const { scale } = this;
      const largest = (axis: number): number => (scale ? Math.max(...vertices.map((v) => scale[2 * v + axis])) : 1);
      return { first, last, scaleX: largest(0), scaleY: largest(1), hull: convexHull(this.xy, vertices) };
    }
    const middle = (first + last) >>> 1;
    const left = this.build(first, middle);
    const right = this.build(middle + 1, last);
    const scaleX = Math.max(left.scaleX, right.scaleX);
    const scaleY = Math.max(left.scaleY, right.scaleY);
    return {
      first,
      last,
      scaleX,
      scaleY,
      hull: convexHull(this.xy, left.hull.concat(right.hull)),
      halves: [left, right],
    };
  }

  private visit(node: Node, bound: number): void {
    if (this.largest > this.limit || !this.beats(bound, node.first)) return;
    if (node.halves) {
      const left = node.halves[0];
      const right = node.halves[1];
      const leftBound = this.bound(left);
      const rightBound = this.bound(right);
      if (rightBound > leftBound) this.visit(right, rightBound);
      this.visit(left, leftBound);
      if (rightBound <= leftBound) this.visit(right, rightBound);
      return;
    }
    const { scale } = this;
    for (let v = Math.max(node.first, this.first + 1); v <= Math.min(node.last, this.last - 1); v++) {
      const squared = this.squaredDistance(v, scale ? scale[2 * v] : 1, scale ? scale[2 * v + 1] : 1);
      if (!this.beats(squared, v)) continue;
      this.largest = squared;
      this.vertex = v;
    }
  }

  private beats(squared: number, vertex: number): boolean {
    return squared > this.largest || (squared === this.largest && vertex < this.vertex);
  }

  /** No vertex of the run in this node has a larger squared distance. A node that holds an end is always opened. */
  private bound(node: Node): number {
    if (node.last <= this.first || node.first >= this.last) return -1;
    if (node.first <= this.first || node.last >= this.last) return Infinity;
    const { hull, scaleX, scaleY } = node;
    let bound = 0;
    for (let i = 0; i < hull.length; i++) {
      const squared = this.squaredDistance(hull[i], scaleX, scaleY);
      if (squared > bound) bound = squared;
    }
    return bound;
  }

  private squaredDistance(v: number, scaleX: number, scaleY: number): number {
    const { xy, chord } = this;
    return squaredOffset(
      (xy[2 * v] - chord[0]) * scaleX,
      (xy[2 * v + 1] - chord[1]) * scaleY,
      chord[2] * scaleX,
      chord[3] * scaleY,
    );
  }
}
