/** The bits of the coordinates, four words for each vertex. */
export const wordsOf = (xy: Float64Array): Int32Array => new Int32Array(xy.buffer, xy.byteOffset, 2 * xy.length);

/** A hash of where a vertex is. It leaves out the signs, so that 0 and -0 agree. */
export function hashPlace(words: Int32Array, vertex: number): number {
  const i = 4 * vertex;
  let hash = Math.imul(words[i] ^ Math.imul(words[i + 1] << 1, 0x2c1b3c6d), 0x9e3779b1);
  hash ^= hash >>> 15;
  hash = Math.imul(hash + (words[i + 2] ^ Math.imul(words[i + 3] << 1, 0x297a2d39)), 0x85ebca6b);
  hash ^= hash >>> 13;
  hash = Math.imul(hash, 0xc2b2ae35);
  return hash ^ (hash >>> 16);
}

/** The size, a power of two, of an open hash table that stays at most half full. */
export const tableSize = (entries: number): number => 2 ** Math.ceil(Math.log2(2 * entries + 2));
