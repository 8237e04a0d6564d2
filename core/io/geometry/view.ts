import { nextMark } from '../../geometry/scans.js';
import { featureCount, HOLE, isRing, type Shapes } from '../../geometry/shapes.js';
import type { Output } from '../layer.js';
import { numberText } from '../values.js';
import { HAS_M, HAS_Z, isMulti, MULTI, singleOf, TYPE, TYPE_BITS, typeOfPath, type Forms } from './forms.js';

/** A geometry over the paths of a FeatureView. */
export interface Geometry {
  type: number;
  /** Its paths are those of the view from `first` up to, but not including, `end`. */
  first: number;
  end: number;
  /** Of a collection. */
  members?: Geometry[];
}

export type Written = Pick<Output, 'keep' | 'm'> & { layer: { shapes: Shapes; forms?: Forms } };

/** What a mask keeps of one feature at a time: the one thing that every writer works from. */
export class FeatureView {
  readonly xy: Float64Array;
  readonly z?: Float64Array;
  readonly m?: Float64Array;
  /** The features that are written: all but those that lost every path. */
  readonly features: Uint32Array;
  /** The kept vertices of the loaded feature. Path p has those from starts[p] up to starts[p + 1]. */
  vertices = new Uint32Array(1024);
  readonly starts = [0];
  readonly kinds: number[] = [];
  pathCount = 0;
  hasZ = false;
  hasM = false;
  readonly box = new Float64Array(4);
  private readonly shapes: Shapes;
  private readonly forms?: Forms;
  private readonly sourcePaths: number[] = [];
  private feature = 0;

  constructor(private readonly output: Written) {
    const { shapes, forms } = output.layer;
    this.shapes = shapes;
    this.forms = forms?.types.length === featureCount(shapes) ? forms : undefined;
    this.xy = shapes.xy;
    this.z = shapes.z;
    this.m = output.m ?? shapes.m;
    this.features = new Uint32Array(featureCount(shapes)).map((_, i) => i).filter((feature) => this.survives(feature));
  }

  load(feature: number): void {
    const { pathStart, pathKind, featureStart } = this.shapes;
    const { keep } = this.output;
    const most = pathStart[featureStart[feature + 1]] - pathStart[featureStart[feature]];
    if (most > this.vertices.length) this.vertices = new Uint32Array(2 * most);
    const { vertices } = this;
    let count = 0;
    this.pathCount = 0;
    for (let path = featureStart[feature]; path < featureStart[feature + 1]; path++) {
      const first = count;
      const end = pathStart[path + 1];
      for (let v = pathStart[path]; (v = keep ? nextMark(keep, v, end) : v) < end; v++) vertices[count++] = v;
      if (count === first) continue;
      if (isRing(pathKind[path]) && vertices[first] !== pathStart[path]) vertices[count++] = vertices[first];
      this.kinds[this.pathCount] = pathKind[path];
      this.sourcePaths[this.pathCount] = path;
      this.starts[++this.pathCount] = count;
    }
    this.feature = feature;
    const dimensions = this.dimensionsOf(feature);
    this.hasZ = (dimensions & HAS_Z) !== 0;
    this.hasM = (dimensions & HAS_M) !== 0;
    this.measure(count);
  }

  /** HAS_Z and HAS_M, as a feature is written. */
  dimensionsOf(feature: number): number {
    const own = this.forms?.types[feature] || HAS_Z | HAS_M;
    return (this.z ? own & HAS_Z : 0) | (this.output.m ? HAS_M : this.m ? own & HAS_M : 0);
  }

  /** The TYPE of a feature, or 0 if it has no geometry. It does not depend on the mask. */
  typeOf(feature: number): number {
    const { pathKind, featureStart } = this.shapes;
    const stated = (this.forms?.types[feature] ?? 0) & TYPE_BITS;
    if (stated !== 0 || featureStart[feature] === featureStart[feature + 1]) return stated;
    const type = typeOfPath(pathKind[featureStart[feature]]);
    let parts = 0;
    for (let path = featureStart[feature]; path < featureStart[feature + 1]; path++) {
      if (typeOfPath(pathKind[path]) !== type) return TYPE.collection;
      if (pathKind[path] !== HOLE) parts++;
    }
    return parts > 1 ? type + MULTI : type;
  }

  /** The geometry of the loaded feature. In a layer of a multiple type, a single one is wrapped. */
  geometry(layerType = 0): Geometry | undefined {
    const type = this.typeOf(this.feature);
    if (type === 0) return undefined;
    const whole = {
      type: isMulti(layerType) && singleOf(layerType) === type ? layerType : type,
      first: 0,
      end: this.pathCount,
    };
    if (type !== TYPE.collection) return whole;
    const members = this.forms?.collections.get(this.feature);
    return members ? this.collection(members) : { ...whole, members: this.parts(whole) };
  }

  /** The members of a collection, or the single geometries in any other. */
  parts({ first, end, members }: Geometry): Geometry[] {
    if (members) return members;
    const parts: Geometry[] = [];
    for (let path = first; path < end; path++)
      if (this.kinds[path] === HOLE && parts.length > 0) parts[parts.length - 1].end++;
      else parts.push({ type: typeOfPath(this.kinds[path]), first: path, end: path + 1 });
    return parts;
  }

  /** The positions of a path as text, with every digit. */
  positions(path: number, separator: string, withM: boolean): string[] {
    const { xy, starts } = this;
    const extras = [this.hasZ && this.z, this.hasM && withM && this.m].filter(
      (values) => values instanceof Float64Array,
    );
    return Array.from(this.vertices.subarray(starts[path], starts[path + 1]), (v) =>
      [xy[2 * v], xy[2 * v + 1], ...extras.map((values) => values[v])].map(numberText).join(separator),
    );
  }

  private collection(pairs: number[]): Geometry {
    let sourceEnd = this.shapes.featureStart[this.feature];
    let path = 0;
    let next = 0;
    const take = (): Geometry => {
      const [type, count, first] = [pairs[next++], pairs[next++], path];
      if (type === TYPE.collection) return { type, first, members: Array.from({ length: count }, take), end: path };
      sourceEnd += count;
      while (path < this.pathCount && this.sourcePaths[path] < sourceEnd) path++;
      return { type, first, end: path };
    };
    return take();
  }

  private survives(feature: number): boolean {
    const { pathStart, featureStart } = this.shapes;
    const { keep } = this.output;
    const start = pathStart[featureStart[feature]];
    const end = pathStart[featureStart[feature + 1]];
    return !keep || start === end || nextMark(keep, start, end) < end;
  }

  private measure(count: number): void {
    const { xy, vertices, box } = this;
    let minX = Infinity;
    let minY = Infinity;
    let maxX = -Infinity;
    let maxY = -Infinity;
    for (let i = 0; i < count; i++) {
      const x = xy[2 * vertices[i]];
      const y = xy[2 * vertices[i] + 1];
      if (x < minX) minX = x;
      if (x > maxX) maxX = x;
      if (y < minY) minY = y;
      if (y > maxY) maxY = y;
    }
    box[0] = minX;
    box[1] = minY;
    box[2] = maxX;
    box[3] = maxY;
  }
}

export const emptyBox = (): Float64Array => Float64Array.of(Infinity, Infinity, -Infinity, -Infinity);

/** Widens `box` to hold the one at `at` in `boxes`. */
export function widen(box: Float64Array, boxes: ArrayLike<number>, at = 0): void {
  box[0] = Math.min(box[0], boxes[at]);
  box[1] = Math.min(box[1], boxes[at + 1]);
  box[2] = Math.max(box[2], boxes[at + 2]);
  box[3] = Math.max(box[3], boxes[at + 3]);
}
