import { enlarged, IntList } from '../geometry/int-list.js';

export const LONGEST_PIECE = 32;

/** Short stretches of arcs that only advance in x, or only in y, and so cannot meet themselves. */
export interface Pieces {
  count: number;
  first: Int32Array;
  last: Int32Array;
  arc: Int32Array;
  boxes: Float64Array;
}

export function cutIntoPieces(xy: Float64Array, arcFirst: Int32Array, arcLast: Int32Array): Pieces {
  const expected = arcFirst.length + (xy.length >> 5);
  const firsts = new IntList(expected);
  const lasts = new IntList(expected);
  const arcs = new IntList(expected);
  let boxes: Float64Array = new Float64Array(4 * expected + 4);
  for (let arc = 0; arc < arcFirst.length; arc++)
    for (let first = arcFirst[arc]; first < arcLast[arc];) {
      if (4 * firsts.length === boxes.length) boxes = enlarged(boxes, 2 * boxes.length);
      const last = advance(xy, first, Math.min(arcLast[arc], first + LONGEST_PIECE), boxes, 4 * firsts.length);
      firsts.push(first);
      lasts.push(last);
      arcs.push(arc);
      first = last;
    }
  return { count: firsts.length, first: firsts.view(), last: lasts.view(), arc: arcs.view(), boxes };
}

/** Where the piece that starts at `first` ends. Writes its box at `boxes[at]`. */
function advance(xy: Float64Array, first: number, limit: number, boxes: Float64Array, at: number): number {
  let x = xy[2 * first];
  let y = xy[2 * first + 1];
  let minX = x;
  let minY = y;
  let maxX = x;
  let maxY = y;
  /** One bit for each of east, west, north and south, while every step has gone that way. */
  let ways = 15;
  let last = first;
  while (last < limit) {
    const nextX = xy[2 * last + 2];
    const nextY = xy[2 * last + 3];
    ways &= +(nextX > x) | (+(nextX < x) << 1) | (+(nextY > y) << 2) | (+(nextY < y) << 3);
    if (ways === 0 && last > first) break;
    x = nextX;
    y = nextY;
    if (x < minX) minX = x;
    if (x > maxX) maxX = x;
    if (y < minY) minY = y;
    if (y > maxY) maxY = y;
    last++;
  }
  boxes[at] = minX;
  boxes[at + 1] = minY;
  boxes[at + 2] = maxX;
  boxes[at + 3] = maxY;
  return last;
}
