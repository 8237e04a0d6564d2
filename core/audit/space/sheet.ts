import type { Box } from '../../geometry/cells.js';
import { coincide, side } from '../../geometry/predicates.js';
import { featureCount, featureOfPaths, isRing, ownerOf, pathCount, type Shapes } from '../../geometry/shapes.js';
import { BoxSearch } from './box-search.js';
import { boxAt, boxOf, type Point } from './boxes.js';
import { SegmentIndex } from './segment-index.js';

/** Shapes with the indexes that the checks ask for, each built when it is first needed. */
export class Sheet {
  readonly xy: Float64Array;
  readonly featureOf: Uint32Array;
  private readonly hasRings: boolean;
  private allSegments?: SegmentIndex;
  private featureTree?: BoxSearch;
  private readonly featureSegments = new Map<number, SegmentIndex>();
  private readonly featureBoxes = new Map<number, Box>();

  constructor(readonly shapes: Shapes) {
    this.xy = shapes.xy;
    this.hasRings = shapes.pathKind.some(isRing);
    this.featureOf = featureOfPaths(shapes);
  }

  get paths(): number {
    return pathCount(this.shapes);
  }

  get features(): number {
    return featureCount(this.shapes);
  }

  get segments(): SegmentIndex {
    return (this.allSegments ??= new SegmentIndex(this.shapes, 0, this.paths));
  }

  /** Finds features by their boxes. */
  get extents(): BoxSearch {
    return (this.featureTree ??= new BoxSearch(
      Float64Array.from(Array.from({ length: this.features }, (_, f) => this.boxOf(f)).flat()),
    ));
  }

  first(path: number): number {
    return this.shapes.pathStart[path];
  }

  last(path: number): number {
    return this.shapes.pathStart[path + 1] - 1;
  }

  pathOf(vertex: number): number {
    return ownerOf(this.shapes.pathStart, vertex);
  }

  /** A path of one vertex has a segment without length. */
  endOfSegment(vertex: number, path: number): number {
    return Math.min(vertex + 1, this.last(path));
  }

  isRing(path: number): boolean {
    return isRing(this.shapes.pathKind[path]);
  }

  /** A ring, or a line that ends where it starts. */
  isClosed(path: number): boolean {
    return this.last(path) > this.first(path) && coincide(this.xy, this.first(path), this.xy, this.last(path));
  }

  pathsOf(feature: number): number[] {
    const paths: number[] = [];
    for (let path = this.shapes.featureStart[feature]; path < this.shapes.featureStart[feature + 1]; path++)
      paths.push(path);
    return paths;
  }

  boxOf(feature: number): Box {
    const { pathStart, featureStart } = this.shapes;
    return remembered(this.featureBoxes, feature, () =>
      boxOf(this.xy, pathStart[featureStart[feature]], pathStart[featureStart[feature + 1]] - 1),
    );
  }

  segmentsOf(feature: number): SegmentIndex {
    const { featureStart } = this.shapes;
    return remembered(
      this.featureSegments,
      feature,
      () => new SegmentIndex(this.shapes, featureStart[feature], featureStart[feature + 1]),
    );
  }

  /** The rings of a feature around the point that lies an infinitely small step from p towards q, and on none of them. */
  ringsAround(feature: number, p: Point, q = p): Set<number> {
    const { xy } = this;
    const above = (v: number): boolean => xy[2 * v + 1] > p[1] || (xy[2 * v + 1] === p[1] && q[1] < p[1]);
    const rings = new Set<number>();
    this.segmentsOf(feature).some([p[0], p[1], Infinity, p[1]], (a, b, path) => {
      if (above(a) === above(b) || !this.isRing(path)) return;
      const edge = [xy[2 * a], xy[2 * a + 1], xy[2 * b], xy[2 * b + 1]] as const;
      const toTheEast = (side(...edge, ...p) || side(...edge, ...q)) > 0 === above(b);
      if (toTheEast && !rings.delete(path)) rings.add(path);
    });
    return rings;
  }

  /** Whether a point that is not on the feature's outline lies in its area, by the even-odd rule. */
  holds(feature: number, point: Point): boolean {
    return this.ringsAround(feature, point).size % 2 === 1;
  }

  /** The polygons that hold a point, and perhaps some with the point on their outline. */
  holdersOf(point: Point): number[] {
    const holders: number[] = [];
    if (this.hasRings)
      this.extents.some(boxAt(point), (feature) => void (this.holds(feature, point) && holders.push(feature)));
    return holders;
  }
}

export function remembered<Key, Value>(memory: Map<Key, Value>, key: Key, find: () => Value): Value {
  if (!memory.has(key)) memory.set(key, find());
  return memory.get(key) as Value;
}
