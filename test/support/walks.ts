import { seededRandom } from '../../core/methods/gradual/orders.js';
import type { Measure } from '../../core/measures/measure.js';
import { Pace } from '../../core/model/pace.js';

/** A random walk. Odd seeds walk on a small grid, which makes ties, repeats and straight stretches. */
export function walk(seed: number, count: number): Float64Array {
  const random = seededRandom(seed);
  const stride = () => (seed % 2 ? Math.floor(5 * random()) - 2 : 10 * random() - 5);
  const drift = seed % 3;
  const xy = new Float64Array(2 * count);
  for (let i = 2; i < xy.length; i++) xy[i] = xy[i - 2] + stride() + (i % 2 ? 0 : drift);
  return xy;
}

export function surveyOf(xy: Float64Array, measure: Measure) {
  return { course: { xy }, measure, gauge: measure.gauge({ xy }), pace: new Pace() };
}

export const range = (from: number, end: number) => Array.from({ length: end - from }, (_, i) => from + i);
