import { IntList } from '../geometry/int-list.js';
import type { Pace } from '../model/pace.js';
import { hashPlace, tableSize } from './place-hash.js';

const BATCH = 256;
/** A filter up to this size stays in the cache by itself. */
const CACHED_WORDS = 1 << 18;
const ALL_BITS = -1;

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
  const hits = new IntList(count + 2 * BATCH);
  const bits = new Int32Array(Math.ceil(count / 32));

  /** Fills `hits`, or gives up at more than `most` and returns false. */
  function sift(filter: Int32Array, adding: number, most: number): boolean {
    hits.length = 0;
    for (let first = 0; first < count && hits.length <= 2 * most; first += BATCH) {
      const batch = first + BATCH <= count ? hashes : hashes.subarray(0, count - first);
      hashBatch(words, first, batch);
      // The result is stored only so that the reads are not optimised away.
      if (filter.length > CACHED_WORDS) hits.items[hits.length] = preload(filter, batch);
      listHits(filter, batch, adding, first, hits);
      pace.advance(batch.length);
    }
    return hits.length <= 2 * most;
  }

  if (sift(new Int32Array(tableSize(count / 12)), ALL_BITS, count / 8)) {
    const filter = new Int32Array(tableSize(hits.length / 4));
    addHits(filter, hits.view());
    if (sift(filter, 0, count / 2)) return { bits, size: markRepeatedHashes(hits.view(), bits) };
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

/** Brings the filter's words for a batch into the cache. These reads overlap, as they would not among writes. */
function preload(filter: Int32Array, hashes: Int32Array): number {
  let any = 0;
  for (let i = 0; i < hashes.length; i++) any |= filter[hashes[i] & (filter.length - 1)];
  return any;
}

/** Appends the hash and the vertex of each hit. The bits of the others that are in `adding` are added to the filter. */
function listHits(filter: Int32Array, hashes: Int32Array, adding: number, first: number, hits: IntList): void {
  for (let i = 0; i < hashes.length; i++) {
    const at = hashes[i] & (filter.length - 1);
    const lacking = bitsOf(hashes[i]) & ~filter[at];
    filter[at] |= lacking & adding;
    if (lacking !== 0) continue;
    hits.push(hashes[i]);
    hits.push(first + i);
  }
}

function addHits(filter: Int32Array, hits: Int32Array): void {
  for (let i = 0; i < hits.length; i += 2) filter[hits[i] & (filter.length - 1)] |= bitsOf(hits[i]);
}
