import type { Box } from '../../geometry/cells.js';
import { onSegment } from '../../geometry/predicates.js';
import { vertexCount, type Shapes } from '../../geometry/shapes.js';
import { boxOf, union } from '../space/boxes.js';
import { Sheet } from '../space/sheet.js';
import { NONE } from './pairing.js';

/** A path of the result: vertices of the original, or, where they were moved, of other shapes. */
export interface Trace {
  /** The original's path, or NONE. */
  source: number;
  kind: number;
  vertices: number[];
  movedIn?: Shapes;
}

/**
 * A result laid over its original, feature for feature, with each path turned to run as its source does. A chord is
 * named by its first vertex in `sheet`.
 */
export class Chords {
  readonly sheet: Sheet;
  /** For each path: the original's, or NONE if it was added. */
  readonly sourcePath: Int32Array;
  /** For each vertex: the original's, or NONE in a path whose vertices were moved. Such a path has no runs. */
  readonly sourceVertex: Int32Array;
  /** For each path of the original: its result, or NONE. */
  readonly resultPath: Int32Array;
  /** 1 for a chord that covers just the points that its run does. */
  readonly unchanged: Uint8Array;
  /** 1 for each vertex of the original that is kept; the two ends of a closed path go together. */
  readonly kept: Uint8Array;

  /** `traces` has the paths of each feature of the original. */
  constructor(
    readonly original: Sheet,
    traces: Trace[][],
  ) {
    const paths = traces.flat();
    const shapes: Shapes = {
      xy: new Float64Array(2 * paths.reduce((sum, { vertices }) => sum + vertices.length, 0)),
      pathStart: new Uint32Array(paths.length + 1),
      pathKind: Uint8Array.from(paths, ({ kind }) => kind),
      featureStart: new Uint32Array(traces.length + 1),
    };
    traces.forEach(({ length }, feature) => (shapes.featureStart[feature + 1] = shapes.featureStart[feature] + length));
    this.sourcePath = Int32Array.from(paths, ({ source }) => source);
    this.sourceVertex = new Int32Array(vertexCount(shapes));
    this.resultPath = new Int32Array(original.paths).fill(NONE);
    let at = 0;
    paths.forEach(({ source, vertices, movedIn }, path) => {
      const { xy } = movedIn ?? original;
      for (const vertex of vertices) {
        shapes.xy[2 * at] = xy[2 * vertex];
        shapes.xy[2 * at + 1] = xy[2 * vertex + 1];
        this.sourceVertex[at++] = movedIn ? NONE : vertex;
      }
      shapes.pathStart[path + 1] = at;
      if (source !== NONE) this.resultPath[source] = path;
    });
    this.sheet = new Sheet(shapes);
    this.kept = this.keptVertices();
    this.unchanged = new Uint8Array(at);
    for (let path = 0; path < paths.length; path++) if (this.hasRuns(path)) this.markUnchanged(path);
  }

  hasRuns(path: number): boolean {
    return path !== NONE && this.sourceVertex[this.sheet.first(path)] !== NONE;
  }

  /** The chord's run, as one range of the original's vertices, or as two if it wraps round the start of its path. */
  rangesOf(chord: number, path: number): [first: number, last: number][] {
    const [from, to] = [this.sourceVertex[chord], this.sourceVertex[chord + 1]];
    if (from < to) return [[from, to]];
    const source = this.sourcePath[path];
    return [
      [from, this.original.last(source)],
      [this.original.first(source), to],
    ];
  }

  /** The coordinates of the chord's run, ends included. Not to be written to. */
  runOf(chord: number, path: number): Float64Array {
    const [head, tail] = this.rangesOf(chord, path).map(([first, last]) =>
      this.original.xy.subarray(2 * first, 2 * last + 2),
    );
    if (!tail) return head;
    const run = new Float64Array(head.length + tail.length - 2);
    run.set(head);
    run.set(tail, head.length - 2);
    return run;
  }

  boxOfRun(chord: number, path: number): Box {
    return this.rangesOf(chord, path)
      .map(([first, last]) => boxOf(this.original.xy, first, last))
      .reduce(union);
  }

  /** The chord whose run has the original's segment that starts at `vertex`. */
  chordOver(vertex: number, path: number): number {
    const { sourceVertex, original } = this;
    let low = this.sheet.first(path);
    let high = Math.max(low, this.sheet.last(path) - 1);
    const start = sourceVertex[low];
    const lap = original.last(this.sourcePath[path]) - original.first(this.sourcePath[path]);
    const along = (v: number): number => (v < start ? v + lap : v);
    while (low < high) {
      const middle = (low + high + 1) >>> 1;
      if (along(sourceVertex[middle]) <= along(vertex)) low = middle;
      else high = middle - 1;
    }
    return low;
  }

  private keptVertices(): Uint8Array {
    const { original } = this;
    const kept = new Uint8Array(original.xy.length / 2);
    for (const vertex of this.sourceVertex) if (vertex !== NONE) kept[vertex] = 1;
    for (let path = 0; path < original.paths; path++) {
      const [first, last] = [original.first(path), original.last(path)];
      if (original.isClosed(path)) kept[first] = kept[last] = kept[first] | kept[last];
    }
    return kept;
  }

  private markUnchanged(path: number): void {
    const { sourceVertex, unchanged } = this;
    const { xy } = this.original;
    const last = this.sheet.last(path);
    for (let chord = this.sheet.first(path); chord < last; chord++) {
      const [a, b] = [2 * sourceVertex[chord], 2 * sourceVertex[chord + 1]];
      const straight = ([from, to]: [number, number]): boolean => {
        for (let v = from; v <= to; v++)
          if (!onSegment(xy[2 * v], xy[2 * v + 1], xy[a], xy[a + 1], xy[b], xy[b + 1])) return false;
        return true;
      };
      unchanged[chord] = Number(b === a + 2 || this.rangesOf(chord, path).every(straight));
    }
    // A path of one vertex is its own chord.
    unchanged[last] = 1;
  }
}
