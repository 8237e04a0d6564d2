import type { Pace } from '../model/pace.js';
import { hashPlace, tableSize } from './place-hash.js';

const BATCH = 1024;

/** A set of vertices, one bit for each. */
export interface VertexSet {
  bits: Int32Array;
  /** It has at most so many. */
  size: number;
}

/** The first vertex of a set from `from` up to `end`, or else `end`. */
export function nextIn(bits: Int32Array, from: number, end: number): number {
  for (; from < end; from = (from | 31) + 1) {
    const left = bits[from >> 5] >>> from;
    if (left !== 0) return Math.min(end, from + 31 - Math.clz32(left & -left));
  }
  return end;
}

/**
 * Every vertex whose place another one has too, and some of the others. On most line layers that leaves little for an
 * exact table, which would miss the cache at each vertex.
 *
 * A Bloom filter of about a byte a vertex finds the later visits. Those fill a second, smaller filter, which finds the
 * first visits too. All bits of a place are in one word.
 */
export function likelyRevisits(words: Int32Array, pace: Pace): VertexSet {
  const count = words.length / 4;
  const hashes = new Int32Array(BATCH);
  const held = new Int32Array(BATCH);
  const hits = new Int32Array(2 * (Math.ceil(count / 2) + BATCH));
  const bits = new Int32Array(Math.ceil(count / 32));

  /** Lists in `hits` the hash and the vertex of each hit in the filter. Gives up at more than `most`. */
  function sift(filter: Int32Array, adding: boolean, most: number): Int32Array | undefined {
    let length = 0;
    for (let first = 0; first < count; first += BATCH) {
      const batch = hashes.subarray(0, Math.min(BATCH, count - first));
      hashBatch(words, first, batch);
      lookUp(filter, batch, held);
      if (adding) add(filter, batch, 1, held);
      length = listHits(batch, held, first, hits, length);
      if (length > 2 * most) return undefined;
      pace.advance(batch.length);
    }
    return hits.subarray(0, length);
  }

  const later = sift(new Int32Array(tableSize(count / 12)), true, count / 8);
  if (later) {
    const filter = new Int32Array(tableSize(later.length / 4));
    for (let i = 0; i < later.length; i += 2 * BATCH) add(filter, later.subarray(i, i + 2 * BATCH), 2, held);
    const all = sift(filter, false, count / 2);
    if (all) return { bits, size: markRepeatedHashes(all, bits) };
  }
  // Too much is shared for a filter to pay, as in a coverage.
  bits.fill(-1);
  if (count % 32 > 0) bits[count >> 5] = ~(-1 << (count % 32));
  return { bits, size: count };
}

/** Sets the bit of each hit whose whole hash another one has too, and returns how many that may be. */
function markRepeatedHashes(hits: Int32Array, bits: Int32Array): number {
  const mask = tableSize(hits.length / 2) - 1;
  /** Where the vertex of the first hit with a hash is. */
  const table = new Int32Array(mask + 1);
  let marked = 0;
  for (let i = 0; i < hits.length; i += 2) {
    let at = Math.imul(hits[i], 0x2c1b3c6d) >>> Math.clz32(mask);
    while (table[at] !== 0 && hits[table[at] - 1] !== hits[i]) at = (at + 1) & mask;
    if (table[at] === 0) table[at] = i + 1;
    else {
      bits[hits[table[at]] >> 5] |= 1 << hits[table[at]];
      bits[hits[i + 1] >> 5] |= 1 << hits[i + 1];
      marked += 2;
    }
  }
  return marked;
}

function hashBatch(words: Int32Array, first: number, hashes: Int32Array): void {
  for (let i = 0; i < hashes.length; i++) hashes[i] = hashPlace(words, first + i);
}

function bitsOf(hash: number): number {
  const mixed = Math.imul(hash, 0x9e3779b1);
  return (1 << (mixed >>> 27)) | (1 << (mixed >>> 22)) | (1 << (mixed >>> 17));
}

/** Copies the filter's word for each hash. The reads overlap, and so bring the words into the cache quickly. */
function lookUp(filter: Int32Array, hashes: Int32Array, held: Int32Array): void {
  for (let i = 0; i < hashes.length; i++) held[i] = filter[hashes[i] & (filter.length - 1)];
}

/** Adds every `stride`th hash, and copies its word as it was just before. */
function add(filter: Int32Array, hashes: Int32Array, stride: number, held: Int32Array): void {
  for (let i = 0; i * stride < hashes.length; i++) {
    const hash = hashes[i * stride];
    filter[hash & (filter.length - 1)] = (held[i] = filter[hash & (filter.length - 1)]) | bitsOf(hash);
  }
}

/** Appends the hash and the vertex of each hash whose word had all its bits, and returns the new length. */
function listHits(hashes: Int32Array, held: Int32Array, first: number, hits: Int32Array, length: number): number {
  for (let i = 0; i < hashes.length; i++) {
    hits[length] = hashes[i];
    hits[length + 1] = first + i;
    length += 2 * +((bitsOf(hashes[i]) & ~held[i]) === 0);
  }
  return length;
}
