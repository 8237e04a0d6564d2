import { IntList } from '../geometry/int-list.js';
import { hashPlace, tableSize } from './place-hash.js';

const BATCH = 4096;

/**
 * Every vertex whose place another one has too, and a few percent of the others, ascending. On most line layers that
 * leaves little for an exact table, which would miss the cache at each vertex.
 *
 * A Bloom filter of about a byte a vertex finds the later visits. Those fill a second filter, mostly far smaller, which
 * finds the first visits too. All bits of a place are in one word, and the loops have no branch, so their reads overlap.
 */
export function likelyRevisits(words: Int32Array): Int32Array {
  const count = words.length / 4;
  const hashes = new Int32Array(BATCH);
  const hits = new Int32Array(BATCH);

  function sift(filter: Int32Array, pass: typeof record): Int32Array {
    const found = new IntList(count >> 4);
    for (let first = 0; first < count; first += BATCH) {
      const length = Math.min(BATCH, count - first);
      hashBatch(words, first, length, hashes);
      const hitCount = pass(filter, hashes, length, hits);
      for (let i = 0; i < hitCount; i++) found.push(first + hits[i]);
    }
    return found.view();
  }

  const later = sift(new Int32Array(tableSize(count / 12)), record);
  const seenTwice = new Int32Array(tableSize(later.length / 2));
  for (let i = 0; i < later.length; i++) {
    const hash = hashPlace(words, later[i]);
    seenTwice[hash & (seenTwice.length - 1)] |= bitsOf(hash);
  }
  return sift(seenTwice, lookUp);
}

function hashBatch(words: Int32Array, first: number, length: number, hashes: Int32Array): void {
  for (let i = 0; i < length; i++) hashes[i] = hashPlace(words, first + i);
}

function bitsOf(hash: number): number {
  const mixed = Math.imul(hash, 0x9e3779b1);
  return (1 << (mixed >>> 27)) | (1 << (mixed >>> 22)) | (1 << (mixed >>> 17));
}

/** Adds the hashes to the filter. Lists in `hits` those that it seemed to have already, and returns their number. */
function record(filter: Int32Array, hashes: Int32Array, length: number, hits: Int32Array): number {
  const mask = filter.length - 1;
  for (let i = 0; i < length; i++) {
    const bits = bitsOf(hashes[i]);
    const word = filter[hashes[i] & mask];
    filter[hashes[i] & mask] = word | bits;
    hashes[i] = bits & ~word;
  }
  return listZeros(hashes, length, hits);
}

function lookUp(filter: Int32Array, hashes: Int32Array, length: number, hits: Int32Array): number {
  const mask = filter.length - 1;
  for (let i = 0; i < length; i++) hashes[i] = bitsOf(hashes[i]) & ~filter[hashes[i] & mask];
  return listZeros(hashes, length, hits);
}

function listZeros(missingBits: Int32Array, length: number, hits: Int32Array): number {
  let count = 0;
  for (let i = 0; i < length; i++) if (missingBits[i] === 0) hits[count++] = i;
  return count;
}
