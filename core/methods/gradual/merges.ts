/**
 * Ways to interleave the removals on the two sides of a vertex. A side is given by what it is charged after 0, 1, 2 ...
 * of its own removals; each step of the merged order is charged both sides' charges, added or the larger of them.
 */

/** Returns the total charge, and sets `fromLeft[t]` to 1 or 0 for each step t from 0. */
export type Merge = (left: Float64Array, right: Float64Array, adds: boolean, fromLeft: Uint8Array) => number;

export const both = (left: number, right: number, adds: boolean): number =>
  adds ? left + right : left > right ? left : right;

/** From the end backwards, undoes the side that is charged more. The best merge where charges do not add. */
export const topDownMerge: Merge = (left, right, adds, fromLeft) => {
  let total = 0;
  for (let i = left.length - 1, j = right.length - 1; i + j > 0;) {
    total += both(left[i], right[j], adds);
    if (j === 0 || (i > 0 && left[i] >= right[j])) fromLeft[--i + j] = 1;
    else fromLeft[i + --j] = 0;
  }
  return total;
};

/** From the start, takes the cheaper step. */
export const bottomUpMerge: Merge = (left, right, adds, fromLeft) => {
  let total = 0;
  for (let i = 0, j = 0; i + j < left.length + right.length - 2;) {
    const byLeft = i + 1 < left.length ? both(left[i + 1], right[j], adds) : Infinity;
    const byRight = j + 1 < right.length ? both(left[i], right[j + 1], adds) : Infinity;
    total += Math.min(byLeft, byRight);
    if (i + 1 < left.length && byLeft <= byRight) fromLeft[i++ + j] = 1;
    else fromLeft[i + j++] = 0;
  }
  return total;
};

let cheapest = new Float64Array(0);

/** The best merge: where charges add, a shortest path through the grid of both sides' steps. */
export const exactMerge: Merge = (left, right, adds, fromLeft) => {
  if (!adds) return topDownMerge(left, right, adds, fromLeft);
  const width = right.length;
  const cells = left.length * width;
  if (cheapest.length < cells) cheapest = new Float64Array(2 * cells);
  const grid = cheapest;
  for (let j = 1; j < width; j++) grid[j] = grid[j - 1] + right[j];
  for (let i = 1; i < left.length; i++) {
    const row = i * width;
    const charge = left[i];
    let best = (grid[row] = grid[row - width] + charge);
    for (let j = 1; j < width; j++) {
      const above = grid[row - width + j];
      grid[row + j] = best = charge + right[j] + (above < best ? above : best);
    }
  }
  for (let i = left.length - 1, j = width - 1; i + j > 0;) {
    if (j === 0 || (i > 0 && grid[(i - 1) * width + j] <= grid[i * width + j - 1])) fromLeft[--i + j] = 1;
    else fromLeft[i + --j] = 0;
  }
  return grid[cells - 1];
};
