import { IntList } from '../geometry/int-list.js';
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
 * Every vertex whose place another one has too, and some of the others. On most line layers that leaves little for an
 * exact table, which would miss the cache at each vertex.
 *
 * A Bloom filter of about a byte a vertex finds the later visits. Those fill a second, smaller filter, which finds the
 * first visits too. All bits of a place are in one word, and the loops have no branch, so their reads overlap.
 */
export function likelyRevisits(words: Int32Array, pace: Pace): VertexSet {
  const count = words.length / 4;
  const hashes = new Int32Array(BATCH);
  const lacking = new Int32Array(BATCH);
  const bits = new Int32Array(Math.ceil(count / 32));

  /** The hash and the vertex of each hit in the filter, or nothing if there are more than `most`. */
  function sift(filter: Int32Array, pass: typeof record, most: number): Int32Array | undefined {
    const hits = new IntList(count >> 3);
    for (let first = 0; first < count; first += BATCH) {
      const length = Math.min(BATCH, count - first);
      hashBatch(words, first, length, hashes);
      pass(filter, hashes, length, lacking);
      listHits(hashes, length, lacking, first, hits);
      if (hits.length > 2 * most) return undefined;
      pace.advance(length);
    }
    return hits.view();
  }

  const later = sift(new Int32Array(tableSize(count / 12)), record, count / 8);
  const hits = later && sift(filterOf(later), lookUp, count);
  if (hits) return { bits, size: markRepeatedHashes(hits, bits) };
  // Too much is shared for a filter to pay, as in a coverage.
  bits.fill(-1);
  if (count % 32 > 0) bits[count >> 5] = ~(-1 << (count % 32));
  return { bits, size: count };
}

function filterOf(hits: Int32Array): Int32Array {
  const filter = new Int32Array(tableSize(hits.length / 4));
  for (let i = 0; i < hits.length; i += 2) filter[hits[i] & (filter.length - 1)] |= bitsOf(hits[i]);
  return filter;
}

/** Sets the bit of each hit whose whole hash another one has too, and returns their number. */
function markRepeatedHashes(hits: Int32Array, bits: Int32Array): number {
  const mask = tableSize(hits.length / 2) - 1;
  /** Where the vertex of the first hit with a hash is. */
  const table = new Int32Array(mask + 1);
  let marked = 0;
  const mark = (vertex: number): void => {
    marked += 1 - ((bits[vertex >> 5] >>> vertex) & 1);
    bits[vertex >> 5] |= 1 << vertex;
  };
  for (let i = 0; i < hits.length; i += 2) {
    let at = Math.imul(hits[i], 0x2c1b3c6d) >>> Math.clz32(mask);
    while (table[at] !== 0 && hits[table[at] - 1] !== hits[i]) at = (at + 1) & mask;
    if (table[at] === 0) table[at] = i + 1;
    else {
      mark(hits[table[at]]);
      mark(hits[i + 1]);
    }
  }
  return marked;
}

function hashBatch(words: Int32Array, first: number, length: number, hashes: Int32Array): void {
  for (let i = 0; i < length; i++) hashes[i] = hashPlace(words, first + i);
}

function bitsOf(hash: number): number {
  const mixed = Math.imul(hash, 0x9e3779b1);
  return (1 << (mixed >>> 27)) | (1 << (mixed >>> 22)) | (1 << (mixed >>> 17));
}

/** Adds the hashes to the filter, and writes for each the bits that the filter lacked. */
function record(filter: Int32Array, hashes: Int32Array, length: number, lacking: Int32Array): void {
  const mask = filter.length - 1;
  for (let i = 0; i < length; i++) {
    const hash = hashes[i];
    const bits = bitsOf(hash);
    const word = filter[hash & mask];
    filter[hash & mask] = word | bits;
    lacking[i] = bits & ~word;
  }
}

function lookUp(filter: Int32Array, hashes: Int32Array, length: number, lacking: Int32Array): void {
  const mask = filter.length - 1;
  for (let i = 0; i < length; i++) lacking[i] = bitsOf(hashes[i]) & ~filter[hashes[i] & mask];
}

function listHits(hashes: Int32Array, length: number, lacking: Int32Array, first: number, hits: IntList): void {
  for (let i = 0; i < length; i++) {
    if (lacking[i] !== 0) continue;
    hits.push(hashes[i]);
    hits.push(first + i);
  }
}
