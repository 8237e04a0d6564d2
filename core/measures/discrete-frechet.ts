import type { Course, Gauge, Measure } from './measure.js';

/** The Fréchet distance for walkers that stand only on vertices: the run's start goes to one end, the rest to the other. */
export const discreteFrechet: Measure = { name: 'discrete-frechet', gauge };

function gauge({ xy, scale }: Course): Gauge {
  function squaredDistance(vertex: number, end: number): number {
    const dx = (xy[2 * vertex] - xy[2 * end]) * (scale ? scale[2 * vertex] : 1);
    const dy = (xy[2 * vertex + 1] - xy[2 * end + 1]) * (scale ? scale[2 * vertex + 1] : 1);
    return dx * dx + dy * dy;
  }

  let farthest = 0;

  /** Works inwards from both ends, always giving away the vertex that is nearer to its end. */
  function error(first: number, last: number, limit = Infinity): number {
    const squaredLimit = limit * limit * (1 + 1e-12);
    let largest = 0;
    farthest = (first + last) >>> 1;
    for (let low = first + 1, high = last - 1; low <= high && largest <= squaredLimit;) {
      const fromFirst = squaredDistance(low, first);
      const fromLast = squaredDistance(high, last);
      const vertex = fromFirst <= fromLast ? low++ : high--;
      if (Math.min(fromFirst, fromLast) > largest) {
        largest = Math.min(fromFirst, fromLast);
        farthest = vertex;
      }
    }
    return Math.sqrt(largest);
  }

  function worst(first: number, last: number): number {
    error(first, last);
    return farthest;
  }
  return { error, worst };
}
