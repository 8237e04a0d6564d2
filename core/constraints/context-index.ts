import { BoxTree } from '../geometry/box-tree.js';
import { writeBox } from '../geometry/boxes.js';
import type { Ellipsoid } from '../geometry/ellipsoid.js';
import { IntList } from '../geometry/int-list.js';
import { featureCount, pathCount, vertexCount } from '../geometry/shapes.js';
import type { ContextLayer, FeatureRef } from '../model/scene.js';

const PIECE_SEGMENTS = 8;

/** The paths of all context in one array, cut into short pieces that are indexed. A point is a segment of no length. */
export class ContextIndex {
  readonly xy: Float64Array;
  readonly pathStart: Int32Array;
  readonly pathLayer: Int32Array;
  readonly pathFeature: Int32Array;
  /** Pieces are numbered along the paths. */
  readonly pieceFirst: Int32Array;
  readonly pieceLast: Int32Array;
  readonly piecePath: Int32Array;
  readonly pieceBoxes: Float64Array;
  readonly tree: BoxTree;
  readonly largestMinDistance: number;

  constructor(
    readonly layers: readonly ContextLayer[],
    readonly ellipsoid?: Ellipsoid,
  ) {
    const paths = layers.reduce((sum, { shapes }) => sum + pathCount(shapes), 0);
    const xy = (this.xy = new Float64Array(2 * layers.reduce((sum, { shapes }) => sum + vertexCount(shapes), paths)));
    this.pathStart = new Int32Array(paths);
    this.pathLayer = new Int32Array(paths);
    this.pathFeature = new Int32Array(paths);
    const [firsts, lasts, owners] = [new IntList(), new IntList(), new IntList()];
    let path = 0;
    let end = 0;
    layers.forEach(({ shapes }, layer) => {
      for (let feature = 0; feature < featureCount(shapes); feature++)
        for (let p = shapes.featureStart[feature]; p < shapes.featureStart[feature + 1]; p++, path++) {
          const start = (this.pathStart[path] = end);
          this.pathLayer[path] = layer;
          this.pathFeature[path] = feature;
          const coordinates = shapes.xy.subarray(2 * shapes.pathStart[p], 2 * shapes.pathStart[p + 1]);
          for (; end < start + 2; end += coordinates.length / 2) xy.set(coordinates, 2 * end);
          for (let first = start; first < end - 1; first += PIECE_SEGMENTS) {
            firsts.push(first);
            lasts.push(Math.min(end - 1, first + PIECE_SEGMENTS));
            owners.push(path);
          }
        }
    });
    this.pieceFirst = firsts.view();
    this.pieceLast = lasts.view();
    this.piecePath = owners.view();
    this.pieceBoxes = new Float64Array(4 * firsts.length);
    for (let piece = 0; piece < firsts.length; piece++)
      writeBox(xy, firsts.items[piece], lasts.items[piece], this.pieceBoxes, 4 * piece);
    this.tree = new BoxTree(this.pieceBoxes, firsts.length);
    this.largestMinDistance = Math.max(0, ...layers.map(({ minDistance }) => minDistance ?? 0));
  }

  minDistanceOf(path: number): number {
    return this.layers[this.pathLayer[path]].minDistance ?? 0;
  }

  featureOf(path: number): FeatureRef {
    return { layer: this.pathLayer[path], feature: this.pathFeature[path], context: true };
  }
}
