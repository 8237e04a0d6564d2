import { gather } from '../../geometry/mask.js';
import { pathCount, type Shapes } from '../../geometry/shapes.js';
import { InputError } from '../../model/errors.js';

const NONE = -1;

/**
 * Cuts levels from a ranked layer in time proportional to their size, whatever the size of the layer. Each path is a
 * Cartesian tree on the steps, so a search stops at the first vertex that is gone. Built in linear time.
 */
export class LevelIndex {
  private readonly root: Int32Array;
  private readonly left: Int32Array;
  private readonly right: Int32Array;

  /** `step` holds the step at which each vertex goes: one layer's entry of `Rank.step`. */
  constructor(
    private readonly shapes: Shapes,
    private readonly step: ArrayLike<number>,
  ) {
    if (2 * step.length !== shapes.xy.length)
      throw new InputError(`The rank has ${step.length} vertices and the layer has ${shapes.xy.length / 2}.`);
    this.root = new Int32Array(pathCount(shapes));
    this.left = new Int32Array(step.length).fill(NONE);
    this.right = new Int32Array(step.length).fill(NONE);
    const spine: number[] = [];
    for (let path = 0; path < this.root.length; path++) {
      spine.length = 0;
      for (let v = shapes.pathStart[path]; v < shapes.pathStart[path + 1]; v++) {
        while (spine.length > 0 && step[spine[spine.length - 1]] < step[v]) this.left[v] = spine.pop() as number;
        if (spine.length > 0) this.right[spine[spine.length - 1]] = v;
        spine.push(v);
      }
      this.root[path] = spine[0];
    }
  }

  /** The input vertices left after so many steps, ascending: those of one path, or of all. */
  verticesAfter(steps: number, path?: number): Uint32Array {
    const vertices: number[] = [];
    if (path !== undefined) this.collect(path, steps, vertices);
    else for (let each = 0; each < this.root.length; each++) this.collect(each, steps, vertices);
    return Uint32Array.from(vertices);
  }

  /** The layer after so many steps. It shares its tables of kinds and features with the original. */
  shapesAfter(steps: number): Shapes {
    const { xy, z, m, pathKind, featureStart } = this.shapes;
    const vertices: number[] = [];
    const pathStart = new Uint32Array(this.root.length + 1);
    for (let path = 0; path < this.root.length; path++) {
      this.collect(path, steps, vertices);
      pathStart[path + 1] = vertices.length;
    }
    const level: Shapes = { xy: gather(xy, vertices, 2), pathStart, pathKind, featureStart };
    if (z) level.z = gather(z, vertices, 1);
    if (m) level.m = gather(m, vertices, 1);
    return level;
  }

  private collect(path: number, steps: number, vertices: number[]): void {
    const { left, right, step } = this;
    // A path's ends never go, however many steps are asked for.
    const gone = Math.min(steps, step[this.root[path]] - 1);
    const above: number[] = [];
    for (let v = this.root[path]; ; v = right[v]) {
      for (; v !== NONE && step[v] > gone; v = left[v]) above.push(v);
      if (above.length === 0) return;
      vertices.push((v = above.pop() as number));
    }
  }
}
