import type { Draft } from '../constraints/draft.js';
import { convexHull, vertexRange } from '../geometry/convex-hull.js';
import { AreaGauge } from '../measures/area.js';
import { balancedPath } from './balance-table.js';
import { keptFrom, type Stretch, stretchesOf, type Task } from './stretches.js';

const DEFAULT_GAMMA = 0.05;
/** Moves go on well past what gamma asks for, since they are cheap. */
const CLOSE_ENOUGH = 1e-3;
const MOST_MOVES = 64;
const MOST_REFUSALS = 16;

/**
 * Makes the land that each border gives and takes cancel, with no more vertices than the draft has on it. Moving a few
 * vertices mostly brings the signed sum under gamma times the area of the border's hull, which meets the bound of
 * Daneshpajouh, Zarei and Ghodsi whatever the optimum is. Where it does not, their table is filled.
 */
export async function balanceAreas({ network, pace }: Task, draft: Draft, gamma = DEFAULT_GAMMA): Promise<void> {
  const gauge = new AreaGauge(network.course);
  const stretches = stretchesOf(network);
  pace.begin('Balancing areas', stretches.length);
  for (const stretch of stretches) {
    const { first, last } = stretch;
    const bound = (gamma * hullArea(network.course.xy, stretch) * gauge.unitAreaSum(first, last)) / (last - first + 1);
    const left = moveVertices(draft, gauge, stretch, CLOSE_ENOUGH * bound);
    const most = keptFrom(draft.keep, first, last).length - 2;
    if (left > bound && bound > 0 && most > 0) {
      const path = await balancedPath(gauge, stretch, most, bound, pace);
      if (Math.abs(signedSum(gauge, [first, ...path, last])) < left) draft.tryReplace(first, last, path);
    }
    if (pace.advance()) await pace.pause();
  }
}

export function signedSum(gauge: AreaGauge, path: number[]): number {
  return path.reduce((sum, end, i) => (i > 0 ? sum + gauge.signed(path[i - 1], end) : 0), 0);
}

/** Moves one kept vertex at a time between its neighbours, and returns the size of the signed sum that is left. */
function moveVertices(draft: Draft, gauge: AreaGauge, { first, last }: Stretch, enough: number): number {
  const kept = keptFrom(draft.keep, first, last);
  const refused = new Set<number>();
  let sum = signedSum(gauge, kept);
  for (
    let moves = 0;
    moves < MOST_MOVES + kept.length && refused.size < MOST_REFUSALS && Math.abs(sum) > enough;
    moves++
  ) {
    const move = bestMove(gauge, kept, sum, refused);
    if (!move) break;
    const { index, vertex } = move;
    if (draft.tryReplace(kept[index - 1], kept[index + 1], [vertex])) refused.add(vertex);
    else [kept[index], sum] = [vertex, move.sum];
  }
  return Math.abs(sum);
}

/** The move that takes most from the imbalance, less half of what it adds to the chords' own areas. */
function bestMove(
  gauge: AreaGauge,
  kept: number[],
  sum: number,
  refused: Set<number>,
): { index: number; vertex: number; sum: number } | undefined {
  let best;
  let bestWorth = -Infinity;
  for (let index = 1; index + 1 < kept.length; index++) {
    const [before, after] = [kept[index - 1], kept[index + 1]];
    const [oldIn, oldOut] = [gauge.signed(before, kept[index]), gauge.signed(kept[index], after)];
    for (let vertex = before + 1; vertex < after; vertex++) {
      const [newIn, newOut] = [gauge.signed(before, vertex), gauge.signed(vertex, after)];
      const moved = sum + (newIn - oldIn) + (newOut - oldOut);
      const gain = Math.abs(sum) - Math.abs(moved);
      const worth = gain - (Math.abs(newIn) + Math.abs(newOut) - Math.abs(oldIn) - Math.abs(oldOut)) / 2;
      if (gain <= 0 || worth <= bestWorth || refused.has(vertex)) continue;
      bestWorth = worth;
      best = { index, vertex, sum: moved };
    }
  }
  return best;
}

function hullArea(xy: Float64Array, { first, last }: Stretch): number {
  const corners = convexHull(xy, vertexRange(first, last));
  const hull = Float64Array.from(corners.flatMap((corner) => [xy[2 * corner], xy[2 * corner + 1]]));
  return new AreaGauge({ xy: hull }).error(0, corners.length - 1);
}
