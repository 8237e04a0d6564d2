/** Orders that never look at the line. Each lists the vertices strictly inside a line of `count` vertices. */

export function inOrder(count: number): Uint32Array {
  return new Uint32Array(Math.max(0, count - 2)).map((_, step) => step + 1);
}

/** A Fisher-Yates shuffle. */
export function randomOrder(count: number, random: () => number): Uint32Array {
  const order = inOrder(count);
  for (let i = order.length - 1; i > 0; i--) {
    const j = Math.floor(random() * (i + 1));
    [order[i], order[j]] = [order[j], order[i]];
  }
  return order;
}

/** The middle vertex goes last, the middles of the halves before it, and so on. */
export function treeOrder(count: number): Uint32Array {
  const order = new Uint32Array(Math.max(0, count - 2));
  const ends = [0, count - 1];
  for (let step = order.length - 1, head = 0; step >= 0; step--) {
    const first = ends[head++];
    const last = ends[head++];
    const middle = (first + last) >>> 1;
    order[step] = middle;
    if (middle - first > 1) ends.push(first, middle);
    if (last - middle > 1) ends.push(middle, last);
  }
  return order;
}

/** Numbers from 0 up to 1 that depend on the seed alone: a Weyl sequence through MurmurHash3's finaliser. */
export function seededRandom(seed: number): () => number {
  let state = seed | 0;
  return () => {
    state = (state + 0x9e3779b9) | 0;
    let bits = Math.imul(state ^ (state >>> 16), 0x85ebca6b);
    bits = Math.imul(bits ^ (bits >>> 13), 0xc2b2ae35);
    return ((bits ^ (bits >>> 16)) >>> 0) / 2 ** 32;
  };
}
