import { BoxTree } from '../geometry/box-tree.js';
import { Bundles, CROWDED } from '../geometry/bundles.js';
import { enlarged, IntList } from '../geometry/int-list.js';

const LONGEST_PIECE = 32;

/** How many steps of comparing two pieces take as long as one search of the tree. */
const SEARCH_COST = 64;

export interface ArcRanges {
  xy: Float64Array;
  first: Int32Array;
  last: Int32Array;
  /** If present, only arcs with the same value can meet. */
  group?: Int32Array;
}

/** Short stretches of arcs that advance in x or in y and never go back, and so cannot meet themselves. By slot of the tree. */
export interface Pieces {
  xy: Float64Array;
  tree: BoxTree;
  first: Int32Array;
  segments: Uint8Array;
  /** Which way each advances: 0 east, 1 west, 2 north, 3 south. */
  way: Uint8Array;
  group?: Int32Array;
  /** The boxes of Bundles, where pieces are single segments in a crowd. */
  bundles?: Float64Array;
}

/**
 * Long pieces mean few searches, but where lines lie close side by side each has neighbours in proportion to its length.
 * So a sample of long pieces is asked how many neighbours they have, and if need be the arcs are cut again.
 */
export function cutIntoPieces(arcs: ArcRanges): Pieces {
  const long = cut(arcs, LONGEST_PIECE);
  const length = long.segments.reduce((sum, segments) => sum + segments, 0) / long.segments.length;
  // A piece always finds itself and the two that it joins.
  const neighboursPerSegment = Math.max(0, long.tree.crowding(3 + (length * CROWDED) / 2) - 3) / length;
  if (neighboursPerSegment > CROWDED / 2) return bundled(cut(arcs, 1));
  const best = Math.max(1, Math.round(Math.sqrt(SEARCH_COST / neighboursPerSegment)));
  return best < length / 2 ? cut(arcs, best) : long;
}

function bundled(pieces: Pieces): Pieces {
  const { xy, tree, first } = pieces;
  const { boxes } = Bundles.of(tree, xy, (slot) => first[slot]);
  return { ...pieces, bundles: boxes };
}

function cut({ xy, first: arcFirst, last: arcLast, group }: ArcRanges, longest: number): Pieces {
  // Room to spare costs nothing until it is used.
  const expected = arcFirst.length + Math.ceil(xy.length / Math.max(2, longest / 4));
  const firsts = new IntList(expected);
  const steps = new IntList(expected);
  const groups = new IntList();
  let boxes: Float64Array = new Float64Array(4 * expected + 4);
  for (let arc = 0; arc < arcFirst.length; arc++)
    for (let first = arcFirst[arc]; first < arcLast[arc];) {
      if (4 * firsts.length === boxes.length) boxes = enlarged(boxes, 2 * boxes.length);
      const step = advance(xy, first, Math.min(arcLast[arc], first + longest), boxes, 4 * firsts.length);
      firsts.push(first);
      steps.push(step);
      if (group) groups.push(group[arc]);
      first += step >> 2;
    }
  const tree = new BoxTree(boxes, firsts.length);
  const { order } = tree;
  const first = new Int32Array(order.length);
  const segments = new Uint8Array(order.length);
  const way = new Uint8Array(order.length);
  for (let slot = 0; slot < order.length; slot++) {
    first[slot] = firsts.items[order[slot]];
    segments[slot] = steps.items[order[slot]] >> 2;
    way[slot] = steps.items[order[slot]] & 3;
  }
  return { xy, tree, first, segments, way, group: group && order.map((piece) => groups.items[piece]) };
}

/** 4 × the segments of the piece that starts at `first`, plus its way. Writes its box at `boxes[at]`. */
function advance(xy: Float64Array, first: number, limit: number, boxes: Float64Array, at: number): number {
  let x = xy[2 * first];
  let y = xy[2 * first + 1];
  let minX = x;
  let minY = y;
  let maxX = x;
  let maxY = y;
  /** One bit for each of east, west, north and south, while the piece has gone that way. */
  let ways = 15;
  let stepBefore = 0;
  let last = first;
  while (last < limit) {
    const nextX = xy[2 * last + 2];
    const nextY = xy[2 * last + 3];
    const step = +(nextX > x) | (+(nextX < x) << 1) | (+(nextY > y) << 2) | (+(nextY < y) << 3);
    const opposite = ((step & 0b0101) << 1) | ((step >> 1) & 0b0101);
    // After a step forwards, one may go straight across, as in the staircase of a traced raster.
    const left = ways & (step | (stepBefore & ~opposite));
    if (left === 0 && last > first) break;
    ways = left;
    stepBefore = step;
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
  const byY = ways > 3 && ((ways & 3) === 0 || maxY - minY > maxX - minX);
  return 4 * (last - first) + (byY ? 2 + (ways >> 3) : (ways >> 1) & 1);
}
