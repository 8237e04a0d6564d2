import { LINE, ownerOf, vertexCount } from '../geometry/shapes.js';
import { isShared } from '../geometry/shared-arrays.js';
import { measureNamed } from '../measures/index.js';
import type { Course } from '../measures/measure.js';
import { methodNamed } from '../methods/index.js';
import { KEPT } from '../model/result.js';
import type { Scene } from '../model/scene.js';
import { startWorkers, type Task } from '../threads/chunks.js';
import type { SimplifyOptions } from './options.js';

const FROM_VERTICES = 1_000_000;

interface Lines {
  xy: Float64Array;
  pathStart: Uint32Array;
  tolerance: number;
  method?: string;
  measure?: string;
  /** Shared: 1 at each vertex that the method chose. */
  chosen: Uint8Array;
  /** Shared: 1 for each line that is finished. */
  finished: Uint8Array;
}

export const headStartTask: Task<Lines, void> = {
  name: 'head-start',
  open({ xy, pathStart, tolerance, chosen, finished, ...names }, pace) {
    const course = { xy };
    const measure = measureNamed(names.measure);
    const proposer = methodNamed(names.method).proposer({
      course,
      measure,
      gauge: measure.gauge(course),
      tolerance,
      pace,
    });
    return () =>
      finished.forEach((_, line) => {
        const [first, last] = [pathStart[line], pathStart[line + 1] - 1];
        if (last - first > 1) for (const vertex of proposer.propose(first, last)) chosen[vertex] = 1;
        Atomics.store(finished, line, 1);
      });
  },
};

export interface HeadStart {
  /** Stops the worker. */
  stop(): void;
  /** Copies the method's choice for a stretch into `keep`, if the stretch is a whole line that the worker finished. */
  take(course: Course, first: number, last: number, keep: Uint8Array): boolean;
}

/**
 * While this thread looks for junctions, an idle core can simplify each line of a large layer as if it had none. What it
 * finishes serves for the lines that turn out to have none, and is just what this thread would have chosen.
 */
export async function takeHeadStart(scene: Scene, options: SimplifyOptions): Promise<HeadStart | undefined> {
  const { goal, method, measure, minArea, threads } = options;
  // A stated number of threads is left to the stages that can count on theirs.
  if (!('tolerance' in goal) || typeof measure === 'object' || minArea || threads !== undefined) return undefined;
  if (scene.layers.length !== 1 || scene.ellipsoid || measureNamed(measure).timed) return undefined;
  const { shapes } = scene.layers[0];
  const { xy, pathStart, pathKind } = shapes;
  if (vertexCount(shapes) < FROM_VERTICES || !isShared(xy) || pathKind.some((kind) => kind !== LINE)) return undefined;

  const [chosen, finished] = [vertexCount(shapes), pathKind.length].map(
    (n) => new Uint8Array(new SharedArrayBuffer(n)),
  );
  const input: Lines = { xy, pathStart, tolerance: goal.tolerance, method, measure, chosen, finished };
  const [worker] = await startWorkers({ name: headStartTask.name, input, chunks: 1, counter: new Int32Array(1) }, 1);
  worker?.on('error', () => undefined);
  return {
    stop: () => void worker?.terminate(),
    take(course, first, last, keep) {
      // The numbers of the vertices agree only if the engine borrowed the layer's coordinates.
      if (course.xy.buffer !== xy.buffer) return false;
      const line = ownerOf(pathStart, first);
      if (first !== pathStart[line] || last !== pathStart[line + 1] - 1 || !Atomics.load(finished, line)) return false;
      for (let v = first + 1; v < last; v++) if (chosen[v] !== 0) keep[v] = KEPT.tolerance;
      return true;
    },
  };
}
