import { isShared } from '../geometry/shared-arrays.js';
import type { Task } from './chunks.js';
import { crewAtHand } from './crew.js';
import { Errand } from './errand.js';

const PAGE_BYTES = 4096;
const FROM_BYTES = 2 << 20;

export const touchTask: Task<Uint8Array, void> = {
  name: 'touch',
  open: (bytes) => () => {
    for (let at = bytes.length - 1; at >= 0; at -= PAGE_BYTES) Atomics.or(bytes, at, 0);
  },
};

/**
 * The first touch of a page of memory can cost more than the work that fills it. So a worker, if one is at hand, touches
 * a new array from its end while this thread fills it from its start. That changes no value, and nobody waits for it.
 */
export function touchAhead(array: Float64Array): void {
  if (array.byteLength < FROM_BYTES || !isShared(array)) return;
  const bytes = new Uint8Array(array.buffer, array.byteOffset, array.byteLength);
  new Errand(touchTask.name, bytes, 1, crewAtHand().slice(0, 1)).leave();
}
