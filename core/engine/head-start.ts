import { LINE, ownerOf, vertexCount } from '../geometry/shapes.js';
import { isShared } from '../geometry/shared-arrays.js';
import { measureNamed } from '../measures/index.js';
import type { Course } from '../measures/measure.js';
import { methodNamed } from '../methods/index.js';
import { KEPT } from '../model/result.js';
import type { Scene } from '../model/scene.js';
import { hire } from '../threads/crew.js';
import { Errand } from '../threads/errand.js';
import type { SimplifyOptions } from './options.js';
import { proposeTask, StretchList, suitsThreads } from './propose.js';

export interface HeadStart {
  /** Takes what the workers have finished. They start no further line. */
  stop(): void;
  /** Copies the method's choice for a stretch into `keep`, if the stretch is a whole line that was finished. */
  take(course: Course, first: number, last: number, keep: Uint8Array): boolean;
}

/**
 * While this thread looks for junctions, idle cores can simplify each line of a large layer as if it had none. What they
 * finish serves for the lines that turn out to have none, and is just what this thread would have chosen.
 */
export function takeHeadStart(scene: Scene, options: SimplifyOptions): HeadStart | undefined {
  const { goal, minArea, threads } = options;
  if (!('tolerance' in goal) || minArea) return undefined;
  const [method, measure] = [methodNamed(options.method), measureNamed(options.measure)];
  if (scene.layers.length !== 1 || scene.ellipsoid || measure.timed) return undefined;
  const { shapes } = scene.layers[0];
  const { xy, pathStart, pathKind } = shapes;
  if (!suitsThreads(method, measure, vertexCount(shapes)) || !isShared(xy) || pathKind.some((kind) => kind !== LINE))
    return undefined;

  const lines = new StretchList();
  const chunkOf = Int32Array.from(pathKind, (_, line) => lines.add(pathStart[line], pathStart[line + 1] - 1));
  const { ends, chunkStart } = lines.finish();
  const workers = hire(threads, chunkStart.length - 1);
  if (workers.length === 0) return undefined;
  const input = {
    course: { xy },
    tolerance: goal.tolerance,
    method: method.name,
    measure: measure.name,
    ends,
    chunkStart,
  };
  const errand = new Errand<Int32Array>(proposeTask.name, input, chunkStart.length - 1, workers);
  return {
    stop() {
      errand.collect();
      errand.end();
    },
    take(course, first, last, keep) {
      // The numbers of the vertices agree only if the engine borrowed the layer's coordinates.
      if (course.xy.buffer !== xy.buffer) return false;
      const line = ownerOf(pathStart, first);
      const chosen = errand.outputs.get(chunkOf[line]);
      if (!chosen || first !== pathStart[line] || last !== pathStart[line + 1] - 1) return false;
      for (let i = ownerOf(chosen, first); i < chosen.length && chosen[i] < last; i++)
        if (chosen[i] > first) keep[chosen[i]] = KEPT.tolerance;
      return true;
    },
  };
}
