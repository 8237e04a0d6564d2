import { isRing, type Shapes } from '../../geometry/shapes.js';
import { sharedFloats } from '../../geometry/shared-arrays.js';
import { counted } from '../../model/counts.js';
import { InputError } from '../../model/errors.js';
import type { Contents } from '../format.js';
import { checkLimit, LIMITS } from '../limits.js';
import { geometryKind, type Forms } from './forms.js';

/** A larger layer keeps its spare room, in shared memory: the engine can then use the coordinates without a copy. */
const TRIMMED_UP_TO_VERTICES = 100_000;

export type Built = Pick<Contents, 'shapes' | 'geometry' | 'warnings'> & { forms: Forms };

/** Collects vertices into paths and paths into features. A vertex without Z gets 0, and one without M gets NaN. */
export class ShapesBuilder {
  xy: Float64Array;
  z?: Float64Array;
  m?: Float64Array;
  vertexCount = 0;
  readonly pathStart = [0];
  readonly pathKind: number[] = [];
  /** How a message names the feature being built. Default: its position. */
  label?: string | number | bigint;
  private readonly featureStart = [0];
  private readonly types: number[] = [];
  private readonly collections = new Map<number, number[]>();
  private ringsClosed = 0;

  /** Room that is never filled costs no memory, so `expectedVertices` may be generous. */
  constructor(
    private readonly source: string,
    expectedVertices = 1024,
  ) {
    const length = 2 * Math.min(Math.ceil(expectedVertices), LIMITS.vertices);
    this.xy = expectedVertices > TRIMMED_UP_TO_VERTICES ? sharedFloats(length) : new Float64Array(length);
  }

  get featureCount(): number {
    return this.types.length;
  }

  /** The first path of the feature being built. */
  get firstPath(): number {
    return this.featureStart[this.types.length];
  }

  addVertex(x: number, y: number, z?: number, m?: number): void {
    if (!Number.isFinite(x) || !Number.isFinite(y)) this.refuseCoordinate();
    const vertex = this.claim(1);
    this.xy[2 * vertex] = x;
    this.xy[2 * vertex + 1] = y;
    if (z !== undefined) this.ordinate('z')[vertex] = z;
    if (m !== undefined) this.ordinate('m')[vertex] = m;
  }

  /** Adds vertices whose x and y lie `stride` bytes apart, and returns the first. */
  addVertices(view: DataView, at: number, count: number, stride: number, littleEndian: boolean): number {
    const first = this.claim(count);
    const { xy } = this;
    let notFinite = 0;
    for (let i = 2 * first, end = i + 2 * count; i < end; i += 2, at += stride) {
      const x = view.getFloat64(at, littleEndian);
      const y = view.getFloat64(at + 8, littleEndian);
      xy[i] = x;
      xy[i + 1] = y;
      notFinite += x - x + (y - y);
    }
    if (notFinite !== 0) this.refuseCoordinate();
    return first;
  }

  /** Sets Z or M of the vertices from `first` to the last one added. */
  setOrdinates(
    name: 'z' | 'm',
    first: number,
    view: DataView,
    at: number,
    stride: number,
    littleEndian: boolean,
  ): void {
    const values = this.ordinate(name);
    for (let v = first; v < this.vertexCount; v++, at += stride) values[v] = view.getFloat64(at, littleEndian);
  }

  /** Makes a path of the vertices since the last one, and closes an open ring. False if there are none. */
  endPath(kind: number): boolean {
    const first = this.pathStart[this.pathKind.length];
    const last = this.vertexCount - 1;
    if (last < first) return false;
    const { xy } = this;
    if (isRing(kind) && (xy[2 * first] !== xy[2 * last] || xy[2 * first + 1] !== xy[2 * last + 1])) {
      this.addVertex(xy[2 * first], xy[2 * first + 1], this.z?.[first], this.m?.[first]);
      this.ringsClosed++;
    }
    this.pathKind.push(kind);
    this.pathStart.push(this.vertexCount);
    return true;
  }

  /** Makes a feature of the paths since the last one. See Forms for the arguments. */
  endFeature(type = 0, members?: number[]): void {
    if (members) this.collections.set(this.types.length, members);
    this.types.push(type);
    this.featureStart.push(this.pathKind.length);
    checkLimit('features', this.types.length, this.source);
  }

  copyFeature({ xy, z, m, pathStart, pathKind, featureStart }: Shapes, feature: number): void {
    for (let path = featureStart[feature]; path < featureStart[feature + 1]; path++) {
      for (let v = pathStart[path]; v < pathStart[path + 1]; v++)
        this.addVertex(xy[2 * v], xy[2 * v + 1], z?.[v], m?.[v]);
      this.endPath(pathKind[path]);
    }
    this.endFeature();
  }

  /** The Z or M of every vertex, made on first use. */
  ordinate(name: 'z' | 'm'): Float64Array {
    const existing = this[name];
    if (existing) return existing;
    const values = new Float64Array(this.xy.length / 2);
    return (this[name] = name === 'm' ? values.fill(NaN, 0, this.vertexCount) : values);
  }

  finish(declared?: number): Built {
    // A copy would double the peak memory of a large layer, where the spare room is untouched and so costs nothing.
    const trim = (values: Float64Array, length: number): Float64Array =>
      this.vertexCount <= TRIMMED_UP_TO_VERTICES
        ? new Float64Array(values.subarray(0, length))
        : values.subarray(0, length);
    const shapes: Shapes = {
      xy: trim(this.xy, 2 * this.vertexCount),
      pathStart: new Uint32Array(this.pathStart),
      pathKind: new Uint8Array(this.pathKind),
      featureStart: new Uint32Array(this.featureStart),
    };
    if (this.z) shapes.z = trim(this.z, this.vertexCount);
    if (this.m) shapes.m = trim(this.m, this.vertexCount);
    return {
      shapes,
      forms: { types: new Uint8Array(this.types), collections: this.collections, declared },
      geometry: geometryKind(shapes, declared),
      warnings: this.ringsClosed > 0 ? [`${this.source}: closed ${counted(this.ringsClosed, 'open ring')}.`] : [],
    };
  }

  private claim(count: number): number {
    const first = this.vertexCount;
    const needed = first + count;
    if (2 * needed > this.xy.length) {
      checkLimit('vertices', needed, this.source);
      const capacity = Math.min(Math.max(needed, this.xy.length), LIMITS.vertices);
      const grow = (values: Float64Array, stride: number): Float64Array => {
        const larger = new Float64Array(capacity * stride);
        larger.set(values.subarray(0, first * stride));
        return larger;
      };
      this.xy = grow(this.xy, 2);
      this.z &&= grow(this.z, 1);
      this.m &&= grow(this.m, 1);
    }
    this.m?.fill(NaN, first, needed);
    this.vertexCount = needed;
    return first;
  }

  private refuseCoordinate(): never {
    throw new InputError(
      `${this.source}: feature ${this.label ?? this.featureCount} has a coordinate that is not a finite number. Mend or remove that feature.`,
    );
  }
}
