import { hashPlace, tableSize } from './place-hash.js';

const BATCH = 4096;

/**
 * Marks every vertex whose place another one has too, and a few percent of the others. On most line layers that leaves
 * little for an exact table, which would miss the cache at each vertex. This is a Bloom filter of a byte or two a
 * vertex, with all the bits of a place in one word; its loops have no branch, so their memory reads overlap.
 */
export function markLikelyRevisits(words: Int32Array): Uint8Array {
  const count = words.length / 4;
  const size = tableSize(count / 12);
  const seenOnceAndTwice = new Int32Array(2 * size);
  const hashes = new Int32Array(BATCH);
  const likely = new Uint8Array(count);
  for (const pass of [record, lookUp])
    for (let first = 0; first < count; first += BATCH) {
      const length = Math.min(BATCH, count - first);
      for (let i = 0; i < length; i++) hashes[i] = hashPlace(words, first + i);
      pass(seenOnceAndTwice, hashes, likely.subarray(first, first + length));
    }
  return likely;
}

function bitsOf(hash: number): number {
  const mixed = Math.imul(hash, 0x9e3779b1);
  return (1 << (mixed >>> 27)) | (1 << (mixed >>> 22)) | (1 << (mixed >>> 17));
}

function record(seen: Int32Array, hashes: Int32Array, batch: Uint8Array): void {
  const mask = seen.length - 2;
  for (let i = 0; i < batch.length; i++) {
    const at = (hashes[i] << 1) & mask;
    const bits = bitsOf(hashes[i]);
    const once = seen[at];
    seen[at] = once | bits;
    seen[at + 1] |= bits & -((once & bits) === bits);
  }
}

function lookUp(seen: Int32Array, hashes: Int32Array, batch: Uint8Array): void {
  const mask = seen.length - 2;
  for (let i = 0; i < batch.length; i++) {
    const bits = bitsOf(hashes[i]);
    batch[i] = +((seen[((hashes[i] << 1) & mask) + 1] & bits) === bits);
  }
}
