/** The `optimal` strategy: the least weighted total on each stretch that can afford it, and `bottom-up` on the rest. */
import { hausdorff } from '../../measures/hausdorff.js';
import { BlindSight, sightFor } from '../shortcuts/sights.js';
import { cheapestDepths } from './cheapest.js';
import { bottomUp } from './heuristics.js';
import { briefAt, type Ladder, type Proposal } from './ladder.js';
import { lengthOf } from './stretches.js';
import { tabulate } from './tabulate.js';

/** Costs are in steps of the innermost loop. Without `maxCost`, a whole run may take so many, by its size. */
const SMALL_INPUT = 25_000;
const SMALL_ALLOWANCE = 1e11;
const LARGE_ALLOWANCE = 5e8;
/** The steps that it takes to find a chord's level by hull or wedge, and to measure one vertex against a chord. */
const STEPS_FOR_CHORD = 60;
const STEPS_FOR_VERTEX = 4;

export async function optimum(ladder: Ladder): Promise<Proposal> {
  const { survey, stretches, tolerances, weights } = ladder;
  const { pace } = survey;
  const { depth } = await bottomUp(ladder);
  const costs = estimateCosts(ladder, depth);
  const maxCost = ladder.maxCost ?? affordable(costs, lengthOf(stretches));
  const fallbacks = { count: 0, cheapest: Infinity, dearest: 0 };
  pace.begin(
    'Finding the fewest vertices',
    costs.reduce((sum, cost) => (cost <= maxCost ? sum + cost : sum), 0),
  );
  for (const [stretch, cost] of costs.entries()) {
    if (cost === 0) continue;
    const [first, last] = [stretches.first[stretch], stretches.last[stretch]];
    const levels = deepest(depth, first, last);
    const table = cost <= maxCost && tabulate(survey, first, last, tolerances.slice(0, levels));
    if (table) {
      const cheapest = cheapestDepths(table, weights.slice(0, levels), (share) => pace.pulse(share * cost));
      depth.set(cheapest.subarray(1, -1), first + 1);
      if (pace.advance(cost)) await pace.pause();
    } else {
      fallbacks.count++;
      fallbacks.cheapest = Math.min(fallbacks.cheapest, cost);
      fallbacks.dearest = Math.max(fallbacks.dearest, cost);
    }
  }
  return fallbacks.count > 0 ? { depth, fallbacks } : { depth };
}

/** The number of levels at which a stretch is more than one chord. At the others, one chord is the best there is. */
function deepest(depth: Uint16Array, first: number, last: number): number {
  let levels = 0;
  for (let vertex = first + 1; vertex < last; vertex++) levels = Math.max(levels, depth[vertex]);
  return levels;
}

/**
 * The steps that each stretch would take, judged by its bottom-up levels: a chord over n vertices there stands for
 * about n² allowed chords. 0 where bottom-up is already the optimum.
 */
function estimateCosts(ladder: Ladder, depth: Uint16Array): Float64Array {
  const { stretches, survey, tolerances } = ladder;
  const blind = sightFor(briefAt(ladder, 0)) instanceof BlindSight;
  const chords = new Float64Array(tolerances.length);
  const lastKept = new Int32Array(tolerances.length);
  return Float64Array.from(stretches.last, (last, stretch) => {
    const first = stretches.first[stretch];
    const levels = deepest(depth, first, last);
    if (levels < 2) return 0;
    chords.fill(0, 0, levels);
    lastKept.fill(first, 0, levels);
    for (let vertex = first + 1; vertex <= last; vertex++)
      for (let level = vertex < last ? depth[vertex] : levels; level-- > 0; lastKept[level] = vertex)
        chords[level] += (vertex - lastKept[level]) ** 2;
    const length = last - first;
    const inSight = blind ? length ** 2 / 2 : chords[levels - 1];
    const perChord = survey.measure === hausdorff ? 0 : (STEPS_FOR_VERTEX * chords[levels - 1]) / length;
    let cost = inSight * (STEPS_FOR_CHORD + perChord + levels);
    for (let level = 1; level < levels; level++)
      cost += ((chords[level] - chords[level - 1]) * chords[level - 1]) / length;
    return Math.ceil(cost);
  });
}

/** The highest limit on one stretch's cost that keeps the whole run within its allowance. */
function affordable(costs: Float64Array, vertices: number): number {
  let allowance = vertices <= SMALL_INPUT ? SMALL_ALLOWANCE : LARGE_ALLOWANCE;
  for (const cost of costs.toSorted()) if ((allowance -= cost) < 0) return cost - 1;
  return Infinity;
}
