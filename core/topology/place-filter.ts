import type { Pace } from '../model/pace.js';
import { hashPlace, tableSize } from './place-hash.js';

const BATCH = 4096;

/** A set of vertices, one bit for each. */
export interface VertexSet {
  bits: Int32Array;
  size: number;
}

export function forEachIn({ bits }: VertexSet, visit: (vertex: number) => void): void {
  for (let word = 0; word < bits.length; word++)
    for (let left = bits[word]; left !== 0; left &= left - 1) visit(32 * word + 31 - Math.clz32(left & -left));
}

/**
 * Every vertex whose place another one has too, and some of the others. On most line layers that leaves a few percent
 * for an exact table, which would miss the cache at each vertex.
 *
 * A Bloom filter of about a byte a vertex finds the later visits. Those fill a second, smaller filter, which finds the
 * first visits too. All bits of a place are in one word, and the loops have no branch, so their reads overlap.
 */
export function likelyRevisits(words: Int32Array, pace: Pace): VertexSet {
  const count = words.length / 4;
  const hashes = new Int32Array(BATCH);

  function sift(filter: Int32Array, pass: typeof record): VertexSet {
    const found = { bits: new Int32Array(Math.ceil(count / 32)), size: 0 };
    for (let first = 0; first < count; first += BATCH) {
      const length = Math.min(BATCH, count - first);
      hashBatch(words, first, length, hashes);
      pass(filter, hashes, length);
      found.size += markZeros(hashes, length, found.bits, first);
      pace.advance(length);
    }
    return found;
  }

  const later = sift(new Int32Array(tableSize(count / 12)), record);
  if (later.size > count / 5) {
    // Too much is shared for a filter to pay, as in a coverage.
    later.bits.fill(-1);
    if (count % 32 > 0) later.bits[count >> 5] = ~(-1 << (count % 32));
    pace.advance(count);
    return { bits: later.bits, size: count };
  }
  const seenTwice = new Int32Array(tableSize(later.size / 2));
  forEachIn(later, (vertex) => {
    const hash = hashPlace(words, vertex);
    seenTwice[hash & (seenTwice.length - 1)] |= bitsOf(hash);
  });
  return sift(seenTwice, lookUp);
}

function hashBatch(words: Int32Array, first: number, length: number, hashes: Int32Array): void {
  for (let i = 0; i < length; i++) hashes[i] = hashPlace(words, first + i);
}

function bitsOf(hash: number): number {
  const mixed = Math.imul(hash, 0x9e3779b1);
  return (1 << (mixed >>> 27)) | (1 << (mixed >>> 22)) | (1 << (mixed >>> 17));
}

/** Adds the hashes to the filter, and replaces each by the bits that the filter lacked for it. */
function record(filter: Int32Array, hashes: Int32Array, length: number): void {
  const mask = filter.length - 1;
  for (let i = 0; i < length; i++) {
    const hash = hashes[i];
    const bits = bitsOf(hash);
    const word = filter[hash & mask];
    filter[hash & mask] = word | bits;
    hashes[i] = bits & ~word;
  }
}

function lookUp(filter: Int32Array, hashes: Int32Array, length: number): void {
  const mask = filter.length - 1;
  for (let i = 0; i < length; i++) hashes[i] = bitsOf(hashes[i]) & ~filter[hashes[i] & mask];
}

function markZeros(lacking: Int32Array, length: number, bits: Int32Array, first: number): number {
  let count = 0;
  for (let i = 0; i < length; i++) {
    if (lacking[i] !== 0) continue;
    bits[(first + i) >> 5] |= 1 << i;
    count++;
  }
  return count;
}
