import { read } from 'node:fs';

const LONGEST_READ = 1 << 30;

/**
 * Has the system back an array with memory on another core, by reading a file at least as large into it. The first touch
 * of each page costs more than parsing it does. The array is left with junk, and must not be used until this settles.
 */
export function pageIn(array: Float64Array, descriptor: number): Promise<void> {
  const bytes = new Uint8Array(array.buffer, array.byteOffset, Math.min(array.byteLength, LONGEST_READ));
  // If the read fails, the pages are touched when they are filled.
  return new Promise((settle) => read(descriptor, bytes, 0, bytes.length, 0, () => settle()));
}
