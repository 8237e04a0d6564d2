/** For a curve's orientation and four bits each of x and y: eight bits of position, and the next orientation. */
const STEPS = Uint16Array.from({ length: 4 * 256 }, (_, entry) => {
  let swapped = (entry >> 8) & 1;
  let flipped = entry >> 9;
  let position = 0;
  for (let bit = 3; bit >= 0; bit--) {
    const x = ((entry >> (swapped ? bit : bit + 4)) & 1) ^ flipped;
    const y = ((entry >> (swapped ? bit + 4 : bit)) & 1) ^ flipped;
    position = 4 * position + ((3 * x) ^ y);
    if (y === 0) {
      swapped ^= 1;
      flipped ^= x;
    }
  }
  return (flipped << 9) | (swapped << 8) | position;
});

function hilbertPosition(x: number, y: number): number {
  let step = 0;
  let position = 0;
  for (let shift = 12; shift >= 0; shift -= 4) {
    step = STEPS[(step & 0x300) | (((x >> shift) & 15) << 4) | ((y >> shift) & 15)];
    position = (position << 8) | (step & 255);
  }
  return position;
}

/** The first `count` boxes in the order of their centres along a Hilbert curve, which keeps neighbours together. */
export function hilbertOrder(boxes: Float64Array, count: number): Int32Array {
  let minX = Infinity;
  let minY = Infinity;
  let maxX = -Infinity;
  let maxY = -Infinity;
  for (let i = 0; i < 4 * count; i += 4) {
    const x = boxes[i] + boxes[i + 2];
    const y = boxes[i + 1] + boxes[i + 3];
    if (x < minX) minX = x;
    if (x > maxX) maxX = x;
    if (y < minY) minY = y;
    if (y > maxY) maxY = y;
  }
  const scale = 0xffff / (Math.max(maxX - minX, maxY - minY) || 1);
  const keys = new Int32Array(count);
  for (let item = 0, i = 0; item < count; item++, i += 4)
    keys[item] = hilbertPosition(
      (boxes[i] + boxes[i + 2] - minX) * scale,
      (boxes[i + 1] + boxes[i + 3] - minY) * scale,
    );
  return radixOrder(keys);
}

/** The indices of the keys, sorted by key as unsigned numbers. Overwrites the keys. */
function radixOrder(keys: Int32Array): Int32Array {
  const count = keys.length;
  let order: Int32Array = new Int32Array(count);
  for (let i = 0; i < count; i++) order[i] = i;
  let nextOrder: Int32Array = new Int32Array(count);
  let nextKeys: Int32Array = new Int32Array(count);
  for (let shift = 0; shift < 32; shift += 8) {
    const starts = new Int32Array(257);
    for (let i = 0; i < count; i++) starts[((keys[i] >>> shift) & 255) + 1]++;
    for (let digit = 1; digit < 256; digit++) starts[digit] += starts[digit - 1];
    for (let i = 0; i < count; i++) {
      const to = starts[(keys[i] >>> shift) & 255]++;
      nextKeys[to] = keys[i];
      nextOrder[to] = order[i];
    }
    [keys, nextKeys, order, nextOrder] = [nextKeys, keys, nextOrder, order];
  }
  return order;
}
