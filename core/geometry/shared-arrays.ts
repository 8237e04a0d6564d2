/** Smaller arrays are cheap to copy. */
const SHARED_FROM = 1 << 16;

/** An array that worker threads can read without a copy, if it is large and the host allows it. */
export function sharedFloats(length: number): Float64Array {
  if (length < SHARED_FROM || typeof SharedArrayBuffer === 'undefined') return new Float64Array(length);
  return new Float64Array(new SharedArrayBuffer(8 * length));
}

export const isShared = (array: Float64Array): boolean =>
  typeof SharedArrayBuffer !== 'undefined' && array.buffer instanceof SharedArrayBuffer;
