import { samePlace } from '../geometry/boxes.js';
import { nextRepeat } from '../geometry/scans.js';
import { isShared, sharedFloats } from '../geometry/shared-arrays.js';
import { featureCount, isRing, LINE, ownerOf, pathCount, type Shapes, vertexCount } from '../geometry/shapes.js';
import { InputError } from '../model/errors.js';
import type { Pace } from '../model/pace.js';
import { KEPT } from '../model/result.js';
import type { FeatureRef, SceneLayer } from '../model/scene.js';
import { touchAhead } from '../threads/touch-ahead.js';
import type { FlawLog } from './flaw-log.js';

export interface PathRef {
  layer: number;
  path: number;
}

type Values = Uint8Array | Int32Array | Uint32Array | Float64Array;

/**
 * The paths of every layer in one array, numbered in one sequence, without the vertices that repeat the one before.
 * Each has at least two vertices (a point stands twice), except that an omitted one has none.
 */
export class Paths {
  readonly count: number;
  readonly xy: Float64Array;
  readonly time?: Float64Array;
  readonly start: Int32Array;
  readonly kind: Uint8Array;
  /** Features are numbered through all layers. */
  readonly feature: Int32Array;
  /** Why a vertex must stay whatever the tolerance: a value of KEPT, or 0. */
  readonly fixed: Uint8Array;
  /** How many vertices a ring was turned by. */
  private readonly turn: Int32Array;
  private readonly layerFirstPath: Int32Array;
  private readonly layerFirstFeature = [0];

  constructor(
    readonly layers: SceneLayer[],
    timed: boolean,
    omitted: readonly PathRef[],
    flaws: FlawLog,
    pace: Pace,
  ) {
    let capacity = 0;
    this.layerFirstPath = new Int32Array(layers.length + 1);
    layers.forEach(({ shapes }, layer) => {
      this.layerFirstPath[layer + 1] = this.layerFirstPath[layer] + pathCount(shapes);
      this.layerFirstFeature.push(this.layerFirstFeature[layer] + featureCount(shapes));
      capacity += vertexCount(shapes) + pathCount(shapes);
    });
    this.count = this.layerFirstPath[layers.length];
    const borrowed = layers.length === 1 && !timed && omitted.length === 0 && needsNoCopy(layers[0].shapes);
    this.xy = borrowed ? layers[0].shapes.xy : sharedFloats(2 * capacity);
    if (!borrowed) touchAhead(this.xy);
    this.time = timed ? sharedFloats(capacity) : undefined;
    this.fixed = new Uint8Array(capacity);
    this.start = new Int32Array(this.count + 1);
    this.kind = new Uint8Array(this.count);
    this.feature = new Int32Array(this.count);
    this.turn = new Int32Array(this.count);

    const skipped = new Set(omitted.map(({ layer, path }) => this.layerFirstPath[layer] + path));
    layers.forEach(({ shapes, time }, layer) => {
      if (timed && !time && vertexCount(shapes) > 0)
        throw new InputError('This measure needs a time at each vertex. Say where it comes from with --time.');
      const firstPath = this.layerFirstPath[layer];
      this.kind.set(shapes.pathKind, firstPath);
      for (let f = 0; f < featureCount(shapes); f++)
        for (let path = firstPath + shapes.featureStart[f]; path < firstPath + shapes.featureStart[f + 1]; path++) {
          this.feature[path] = this.layerFirstFeature[layer] + f;
          this.start[path + 1] = borrowed
            ? this.borrow(path)
            : skipped.has(path)
              ? this.start[path]
              : this.copy(layer, path, flaws);
          pace.advance(this.start[path + 1] - this.start[path]);
        }
    });
    const total = this.start[this.count];
    this.xy = this.xy.subarray(0, 2 * total);
    this.time = this.time?.subarray(0, total);
    this.fixed = this.fixed.subarray(0, total);
  }

  /** A ring, or a line that ends where it starts. */
  isClosed(path: number): boolean {
    const { start } = this;
    return start[path + 1] - start[path] > 2 && samePlace(this.xy, start[path], start[path + 1] - 1);
  }

  /** The layer of a path, and its number there. */
  sourceOf(path: number): PathRef {
    const layer = ownerOf(this.layerFirstPath, path);
    return { layer, path: path - this.layerFirstPath[layer] };
  }

  featureOf(path: number): FeatureRef {
    const { layer } = this.sourceOf(path);
    return { layer, feature: this.feature[path] - this.layerFirstFeature[layer] };
  }

  /** Makes a ring start at one of its vertices. */
  startRingAt(path: number, vertex: number): void {
    const first = this.start[path];
    const last = this.start[path + 1] - 1;
    this.turn[path] = vertex - first;
    rotate(this.xy, 2 * first, 2 * vertex, 2 * last, 2);
    rotate(this.fixed, first, vertex, last, 1);
  }

  /** Writes a value for each vertex here onto the input vertices of a layer. A repeat, or an omitted path, gets none. */
  spread(layer: number, values: Values, target: Values): void {
    const { pathStart } = this.layers[layer].shapes;
    for (let p = 0, path = this.layerFirstPath[layer]; p + 1 < pathStart.length; p++, path++) {
      const first = this.start[path];
      const end = this.start[path + 1];
      const turn = this.turn[path];
      if (end - first !== pathStart[p + 1] - pathStart[p])
        this.forEachVertex(layer, path, (source, vertex, repeat) => repeat || (target[source] = values[vertex]));
      else {
        if (turn > 0) target.set(values.subarray(end - 1 - turn, end - 1), pathStart[p]);
        target.set(values.subarray(first, end - turn), pathStart[p] + turn);
      }
    }
  }

  /** Pairs the input vertices of a path with those here. Of a vertex and its repeats, one is not called a repeat. */
  forEachVertex(
    layer: number,
    path: number,
    visit: (source: number, vertex: number, repeat: boolean) => unknown,
  ): void {
    const first = this.start[path];
    const segments = this.start[path + 1] - first - 1;
    if (segments < 0) return;
    const [sourceFirst, sourceLast] = this.sourceRange(layer, path);
    const turn = this.turn[path];
    for (let source = sourceFirst, position = -1; source <= sourceLast; source++) {
      const fresh = source === sourceFirst || !this.repeats(this.layers[layer], source);
      if (fresh) position++;
      if (source === sourceLast && source > sourceFirst) position = segments;
      const vertex = first + (turn === 0 ? position : (position + segments - turn) % segments);
      visit(source, vertex, position === segments ? source !== sourceLast : !fresh);
    }
  }

  /** The number here of a layer's path. */
  numberOf(layer: number, path: number): number {
    return this.layerFirstPath[layer] + path;
  }

  private sourceRange(layer: number, path: number): [first: number, last: number] {
    const { pathStart } = this.layers[layer].shapes;
    const p = path - this.layerFirstPath[layer];
    return [pathStart[p], pathStart[p + 1] - 1];
  }

  private repeats({ shapes, time }: SceneLayer, v: number): boolean {
    return samePlace(shapes.xy, v, v - 1) && !(this.time && time && time[v] !== time[v - 1]);
  }

  /** Takes a line as it stands, and returns where it ends. */
  private borrow(path: number): number {
    const { fixed } = this;
    const { held } = this.layers[0];
    const [first, last] = this.sourceRange(0, path);
    if (held) fixed.set(held.subarray(first, last + 1), first);
    fixed[first] ||= KEPT.end;
    fixed[last] ||= KEPT.end;
    return last + 1;
  }

  /** Copies one path, and returns where it ends. */
  private copy(layer: number, path: number, flaws: FlawLog): number {
    const source = this.layers[layer];
    const { shapes, held, time: sourceTime } = source;
    const { xy, time, fixed } = this;
    const from = shapes.xy;
    const [sourceFirst, sourceLast] = this.sourceRange(layer, path);
    const first = this.start[path];
    let end = first;
    for (let v = sourceFirst; v <= sourceLast;) {
      const stop = nextRepeat(from, v + 1, sourceLast + 1);
      xy.set(from.subarray(2 * v, 2 * stop), 2 * end);
      if (sourceTime) time?.set(sourceTime.subarray(v, stop), end);
      if (held) fixed.set(held.subarray(v, stop), end);
      end += stop - v;
      for (v = stop; v <= sourceLast && this.repeats(source, v); v++) {
        flaws.add('repeated-vertex', xy[2 * end - 2], xy[2 * end - 1], path);
        if (held?.[v]) fixed[end - 1] = held[v];
      }
    }
    const collapsed = end - first < (isRing(this.kind[path]) ? 4 : 2);
    if (collapsed && this.kind[path] >= LINE) flaws.add('degenerate', xy[2 * end - 2], xy[2 * end - 1], path);
    if (end - first === 1) {
      xy.copyWithin(2 * end, 2 * first, 2 * end);
      time?.copyWithin(end, first, end);
      end++;
    }
    if (collapsed) for (let v = first; v < end; v++) fixed[v] ||= KEPT.end;

    // A ring can start elsewhere only if its closing vertex is a true copy of its first.
    const differs = (values?: Float64Array): boolean => !!values && !Object.is(values[sourceFirst], values[sourceLast]);
    if (!isRing(this.kind[path]) || time || differs(shapes.z) || differs(shapes.m) || !samePlace(xy, first, end - 1)) {
      fixed[first] ||= KEPT.end;
      fixed[end - 1] ||= KEPT.end;
    } else fixed[first] = fixed[end - 1] ||= fixed[first];
    return end;
  }
}

/** Whether the coordinates can serve as they are: threads can read them, no ring will turn, and no vertex repeats. */
function needsNoCopy({ xy, pathStart, pathKind }: Shapes): boolean {
  if (!isShared(xy)) return false;
  for (let path = 0; path < pathKind.length; path++) {
    const end = pathStart[path + 1];
    if (pathKind[path] !== LINE || end - pathStart[path] < 2) return false;
    if (nextRepeat(xy, pathStart[path] + 1, end) < end) return false;
  }
  return true;
}

/** Turns the cycle from `first` up to `end` so that it starts at `middle`, and closes it again. */
function rotate(values: Uint8Array | Float64Array, first: number, middle: number, end: number, stride: number): void {
  const head = values.slice(first, middle);
  values.copyWithin(first, middle, end);
  values.set(head, end - head.length);
  values.copyWithin(end, first, first + stride);
}
