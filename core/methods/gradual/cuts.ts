/** Reading a rank. */
import { ownerOf } from '../../geometry/shapes.js';
import type { Rank } from './rank.js';

/** The mask of what is left of a layer after so many steps, at most `Rank.steps`. */
export function maskAfter(step: Uint32Array, steps: number): Uint8Array {
  const keep = new Uint8Array(step.length);
  for (let vertex = 0; vertex < step.length; vertex++) if (step[vertex] > steps) keep[vertex] = 1;
  return keep;
}

/** The fewest steps that leave at most `count` coordinates, or all the steps if none do. */
export function stepsToKeep({ written, steps }: Pick<Rank, 'written' | 'steps'>, count: number): number {
  let [low, high] = [0, steps];
  while (low < high) {
    const middle = (low + high) >>> 1;
    if (written[middle] <= count) high = middle;
    else low = middle + 1;
  }
  return low;
}

/** The most steps that make no chord with an error over the tolerance. */
export const stepsWithin = ({ maxError }: Pick<Rank, 'maxError'>, tolerance: number): number =>
  ownerOf(maxError, tolerance);

/** From the steps of one path's vertices, those that go, first removed first. Its first vertex never does. */
export function orderOf(step: Uint32Array): Uint32Array {
  const keys = new Float64Array(step.length);
  let count = 0;
  for (let vertex = 1; vertex < step.length; vertex++)
    if (step[vertex] < step[0]) keys[count++] = step[vertex] * step.length + vertex;
  keys.subarray(0, count).sort();
  const order = new Uint32Array(count);
  for (let i = 0; i < count; i++) order[i] = keys[i] % step.length;
  return order;
}
