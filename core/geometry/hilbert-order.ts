import { gather } from './mask.js';

/** The curve has 65,536 cells a side. One stray feature far away can squeeze all the others into a few of them. */
const FULL_CELL = 64;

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

/** Which half of a 64-bit number holds its low bits on this machine. */
const LOW = new Uint32Array(BigUint64Array.of(1n).buffer).indexOf(1);

/** The first `count` boxes in the order of their centres along a Hilbert curve, which keeps neighbours together. */
export function hilbertOrder(boxes: Float64Array, count: number): Int32Array {
  const extent = Float64Array.of(Infinity, Infinity, -Infinity, -Infinity);
  widenToCentres(extent, boxes, count);
  const scale = 0xffff / (Math.max(extent[2] - extent[0], extent[3] - extent[1]) || 1);
  // With a position in the high half and an item in the low one, the built-in sort orders the items.
  const keys = new BigUint64Array(count);
  const halves = new Int32Array(keys.buffer);
  writeKeys(boxes, extent[0], extent[1], scale, halves);
  keys.sort();
  const order = lowHalves(halves);
  for (let first = 0, end = 0; first < count; first = end) {
    while (end < count && halves[2 * end + 1 - LOW] === halves[2 * first + 1 - LOW]) end++;
    if (end - first >= FULL_CELL && end - first < count) orderAgain(boxes, order.subarray(first, end));
  }
  return order;
}

/** Orders the items of one cell along a curve of their own. */
function orderAgain(boxes: Float64Array, items: Int32Array): void {
  items.set(hilbertOrder(gather(boxes, items, 4), items.length).map((item) => items[item]));
}

function widenToCentres(extent: Float64Array, boxes: Float64Array, count: number): void {
  for (let i = 0; i < 4 * count; i += 4) {
    const x = (boxes[i] + boxes[i + 2]) / 2;
    const y = (boxes[i + 1] + boxes[i + 3]) / 2;
    if (x < extent[0]) extent[0] = x;
    if (y < extent[1]) extent[1] = y;
    if (x > extent[2]) extent[2] = x;
    if (y > extent[3]) extent[3] = y;
  }
}

function writeKeys(boxes: Float64Array, x: number, y: number, scale: number, halves: Int32Array): void {
  for (let item = 0, i = 0; 2 * item < halves.length; item++, i += 4) {
    halves[2 * item + LOW] = item;
    halves[2 * item + 1 - LOW] = hilbertPosition(
      ((boxes[i] + boxes[i + 2]) / 2 - x) * scale,
      ((boxes[i + 1] + boxes[i + 3]) / 2 - y) * scale,
    );
  }
}

function lowHalves(halves: Int32Array): Int32Array {
  const lows = new Int32Array(halves.length / 2);
  for (let i = 0; i < lows.length; i++) lows[i] = halves[2 * i + LOW];
  return lows;
}
