import { InputError } from '../model/errors.js';
import { hausdorff } from './hausdorff.js';
import type { Course, Gauge, Measure } from './measure.js';

/**
 * The error of the chord from the first to the last of three or more points: a number, 0 or more, in the tolerance's
 * unit. Points are the layer's own x and y, except that longitude/latitude comes as metres east and north of the first.
 * The same points must always give the same number.
 */
export type MeasureFunction = (run: [x: number, y: number][]) => number;

/** Makes a measure of a plain function. A chord that it rejects is split at the vertex farthest from it. */
export function customMeasure(errorOf: MeasureFunction, name = 'custom'): Measure {
  function gauge(course: Course): Gauge {
    const offChord = hausdorff.gauge(course);
    return {
      error: (first, last) => (last - first < 2 ? 0 : checked(runOf(course, first, last))),
      worst: (first, last) => offChord.worst(first, last),
    };
  }

  function checked(run: [number, number][]): number {
    let error: unknown;
    try {
      error = errorOf(run);
    } catch (cause) {
      const reason = cause instanceof Error ? cause.message : String(cause);
      throw new InputError(`The measure ${name} failed: ${reason}`, { cause });
    }
    if (typeof error === 'number' && error >= 0) return error;
    throw new InputError(`The measure ${name} returned ${String(error)}. It must return a number that is 0 or more.`);
  }
  return { name, gauge };
}

function runOf({ xy, scale }: Course, first: number, last: number): [number, number][] {
  const run: [number, number][] = [];
  // One scale for the whole run keeps straight what is straight in longitude/latitude.
  const middle = 2 * ((first + last) >>> 1);
  for (let i = 2 * first; i <= 2 * last; i += 2) {
    if (scale) run.push([(xy[i] - xy[2 * first]) * scale[middle], (xy[i + 1] - xy[2 * first + 1]) * scale[middle + 1]]);
    else run.push([xy[i], xy[i + 1]]);
  }
  return run;
}
