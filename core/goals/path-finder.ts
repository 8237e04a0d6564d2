import { ContextIndex } from '../constraints/context-index.js';
import { samePlace, writeBox } from '../geometry/boxes.js';
import { IntList } from '../geometry/int-list.js';
import { APART, contact, JOINED, side } from '../geometry/predicates.js';
import { isRing, pathCount } from '../geometry/shapes.js';
import type { ContextLayer } from '../model/scene.js';

/** Finds the paths of some layers that meet a ring or lie in it. Paths are numbered through all the layers. */
export class PathFinder {
  private readonly index: ContextIndex;
  private readonly firstPath = [0];
  private readonly pathKind: number[];
  private readonly hasPolygons: boolean;
  private readonly found = new IntList();
  private readonly box = new Float64Array(4);

  constructor(layers: readonly ContextLayer[]) {
    this.index = new ContextIndex(layers);
    layers.forEach(({ shapes }, layer) => this.firstPath.push(this.firstPath[layer] + pathCount(shapes)));
    this.pathKind = layers.flatMap(({ shapes }) => [...shapes.pathKind]);
    this.hasPolygons = this.pathKind.some(isRing);
  }

  numberOf(layer: number, path: number): number {
    return this.firstPath[layer] + path;
  }

  /** Whether a path that `counts` touches the ring, crosses it or lies inside. */
  reachInto(ring: Float64Array, counts: (path: number) => boolean): boolean {
    const { xy, pathStart, pieceFirst, piecePath } = this.index;
    const segments = ring.length / 2 - 1;
    const near = this.piecesNear(ring, 0, segments).filter((piece) => counts(piecePath[piece]));
    if (near.length === 0) return false;
    const starts = near
      .filter((piece) => pieceFirst[piece] === pathStart[piecePath[piece]])
      .map((piece) => pieceFirst[piece]);
    if (starts.some((start) => crossingsEastOf(xy[2 * start], xy[2 * start + 1], ring, 0, segments) % 2 === 1))
      return true;
    return this.someContact(ring, counts, () => true);
  }

  /** Whether a closed path, given again as `ring`, never meets itself. Otherwise its area says nothing of its size. */
  isSimple(path: number, ring: Float64Array): boolean {
    const { xy, pathStart } = this.index;
    const joints = new Uint8Array(ring.length / 2);
    return !this.someContact(
      ring,
      (other) => other === path,
      (own, other, kind) => {
        if (other === pathStart[path] + own || samePlace(ring, own, own + 1) || samePlace(xy, other, other + 1))
          return false;
        return kind > JOINED || ++joints[own] > 2;
      },
    );
  }

  /** The features whose polygons hold a point, each as a number of its own. */
  polygonsAround(x: number, y: number): number[] {
    if (!this.hasPolygons) return [];
    const { xy, pieceFirst, pieceLast, piecePath, pathLayer, pathFeature, layers } = this.index;
    const around = new Set<number>();
    for (const piece of this.piecesNear(Float64Array.of(x, y, Number.MAX_VALUE, y), 0, 1)) {
      const path = piecePath[piece];
      if (!isRing(this.pathKind[path]) || crossingsEastOf(x, y, xy, pieceFirst[piece], pieceLast[piece]) % 2 === 0)
        continue;
      const feature = pathFeature[path] * layers.length + pathLayer[path];
      if (!around.delete(feature)) around.add(feature);
    }
    return [...around];
  }

  /** Whether `matters` holds for a segment of the ring and one that it meets, of a path that `counts`. */
  private someContact(
    ring: Float64Array,
    counts: (path: number) => boolean,
    matters: (own: number, other: number, kind: number) => boolean,
  ): boolean {
    const { xy, pieceFirst, pieceLast, piecePath } = this.index;
    for (let own = 0; 2 * own + 2 < ring.length; own++)
      for (const piece of this.piecesNear(ring, own, own + 1)) {
        if (!counts(piecePath[piece])) continue;
        for (let other = pieceFirst[piece]; other < pieceLast[piece]; other++) {
          const kind = contact(ring, own, own + 1, xy, other, other + 1);
          if (kind !== APART && matters(own, other, kind)) return true;
        }
      }
    return false;
  }

  private piecesNear(xy: Float64Array, first: number, last: number): number[] {
    const { box, found } = this;
    const { tree } = this.index;
    writeBox(xy, first, last, box, 0);
    tree.search(box[0], box[1], box[2], box[3], found);
    const pieces: number[] = [];
    for (let i = 0; i < found.length; i++) pieces.push(tree.order[found.items[i]]);
    return pieces;
  }
}

/** How many of the segments from `first` to `last` a ray going east from (x, y) crosses. */
function crossingsEastOf(x: number, y: number, xy: Float64Array, first: number, last: number): number {
  let crossings = 0;
  for (let i = 2 * first; i < 2 * last; i += 2) {
    const rising = xy[i + 3] > y;
    if (xy[i + 1] > y !== rising && side(xy[i], xy[i + 1], xy[i + 2], xy[i + 3], x, y) > 0 === rising) crossings++;
  }
  return crossings;
}
