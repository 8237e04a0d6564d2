/** An array that worker threads can read without a copy, on hosts that allow it. */
export function sharedFloats(length: number): Float64Array {
  if (typeof SharedArrayBuffer === 'undefined') return new Float64Array(length);
  return new Float64Array(new SharedArrayBuffer(8 * length));
}
