import { InputError } from '../model/errors.js';
import type { Course, Gauge, Measure } from './measure.js';

/** Synchronised Euclidean distance: how far each fix is from where the chord, at a steady speed, is at the same time. */
export const sed: Measure = { name: 'sed', timed: true, gauge };

function gauge({ xy, scale, time }: Course): Gauge {
  if (!time) throw new InputError('The measure sed needs a time at each vertex. Say where it comes from with --time.');
  let farthest = 0;

  const error = (first: number, last: number, limit = Infinity): number => {
    const x = xy[2 * first];
    const y = xy[2 * first + 1];
    const dx = xy[2 * last] - x;
    const dy = xy[2 * last + 1] - y;
    const duration = time[last] - time[first];
    const squaredLimit = limit * limit * (1 + 1e-12);
    let largest = 0;
    farthest = first + 1;
    for (let v = first + 1; v < last && largest <= squaredLimit; v++) {
      const share = duration > 0 ? (time[v] - time[first]) / duration : 0;
      const offX = (xy[2 * v] - x - share * dx) * (scale ? scale[2 * v] : 1);
      const offY = (xy[2 * v + 1] - y - share * dy) * (scale ? scale[2 * v + 1] : 1);
      const squared = offX * offX + offY * offY;
      if (squared > largest) {
        largest = squared;
        farthest = v;
      }
    }
    return Math.sqrt(largest);
  };

  const worst = (first: number, last: number): number => {
    error(first, last);
    return farthest;
  };
  return { error, worst };
}
