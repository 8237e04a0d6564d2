import { Draft } from '../constraints/draft.js';
import { enforce } from '../constraints/enforce.js';
import { AreaGauge } from '../measures/area.js';
import { dp } from '../methods/dp.js';
import { grouped } from '../model/counts.js';
import { InputError } from '../model/errors.js';
import type { Pace } from '../model/pace.js';
import { KEPT } from '../model/result.js';
import type { Charge, Ledger } from './ledger.js';
import { briefOf, fewestIn, keptFrom, type Stretch, stretchesOf, type Task } from './stretches.js';

const MOST_STEPS = 2e10;
const MOST_CELLS = 1e8;
/** In chords, pass by pass: a whole stretch gains most, and a single vertex is refused least. */
const WINDOWS = [Infinity, 8, 4, 2, 2];

/**
 * The least sum of the chords' absolute areas within the budgets: a table for each stretch, then a knapsack for each
 * account. It is exact until a rule splits a chord, or features with budgets of their own share a stretch.
 */
export async function leastAreaSum(task: Task, ledger: Ledger): Promise<Draft> {
  const { network, pace } = task;
  const gauge = new AreaGauge(network.course);
  const stretches = stretchesOf(network);
  const charges = ledger.charges(stretches);
  const fewest = stretches.map((stretch) => fewestIn(network, stretch));
  const most = stretches.map(({ first, last }) => last - first - 1);
  const spare = charges.map((own, account) => {
    const needed = own.reduce((sum, { stretch, times }) => sum + times * fewest[stretch], ledger.floors[account]);
    const left = Math.max(0, ledger.limits[account] - needed);
    for (const { stretch, times } of own)
      most[stretch] = Math.min(most[stretch], fewest[stretch] + Math.floor(left / times));
    return left;
  });

  const tableSteps = stretches.reduce((sum, stretch, i) => sum + stepsOf(stretch, most[i]), 0);
  const knapsackSteps = charges.reduce(
    (sum, own, account) => own.reduce((steps, { stretch }) => steps + spare[account] * (most[stretch] + 1), sum),
    0,
  );
  if (
    tableSteps + knapsackSteps > MOST_STEPS ||
    charges.some((own, account) => own.length * spare[account] > MOST_CELLS)
  )
    throw new InputError(
      `--area-total sum is exact, and this layer and budget are past its limit of ${grouped(MOST_STEPS)} steps and ` +
        `${grouped(MOST_CELLS)} table cells. Use --area-total balance, or leave --area-total out.`,
    );

  pace.begin('Adding up areas', tableSteps + knapsackSteps);
  const sums: Float64Array[] = [];
  for (const [i, stretch] of stretches.entries()) {
    const table = await sumTable(gauge, stretch, most[i], pace);
    sums.push(Float64Array.from(table.slice(fewest[i]), (row) => row[row.length - 1]));
  }
  const counts = most.slice();
  for (const [account, own] of charges.entries()) {
    const extras = await shareOut(own, sums, spare[account], pace);
    own.forEach(({ stretch }, i) => (counts[stretch] = Math.min(counts[stretch], fewest[stretch] + extras[i])));
  }

  pace.begin(
    'Choosing vertices',
    stretches.reduce((sum, stretch, i) => sum + stepsOf(stretch, counts[i]), 0),
  );
  const keep = network.fixed.slice();
  for (const [i, stretch] of stretches.entries())
    for (const vertex of pathIn(await sumTable(gauge, stretch, counts[i], pace), gauge, stretch))
      keep[vertex] = KEPT.tolerance;
  const draft = new Draft(network, keep);
  await enforce(draft, dp.proposer(briefOf(task, Infinity)), pace);
  return draft;
}

/** Lowers a draft's sum as far as the rules allow, window by window, with as many vertices in each. Returns the sum. */
export async function lowerAreaSum({ network, pace }: Task, draft: Draft): Promise<number> {
  const gauge = new AreaGauge(network.course);
  const stretches = stretchesOf(network);
  pace.begin('Lowering the sum of areas', 0);
  for (const stretch of stretches)
    for (const chords of WINDOWS) {
      const kept = keptFrom(draft.keep, stretch.first, stretch.last);
      for (let start = 0, end = 0; end < kept.length - 1; start += chords / 2) {
        end = Math.min(start + chords, kept.length - 1);
        const window = { arc: stretch.arc, first: kept[start], last: kept[end] };
        const path = pathIn(await sumTable(gauge, window, end - start - 1, pace), gauge, window);
        if (path.every((vertex) => draft.keep[vertex] !== 0) || draft.tryReplace(window.first, window.last, path))
          continue;
        path.forEach((vertex, i) => (kept[start + 1 + i] = vertex));
      }
    }
  let sum = 0;
  draft.forEachChord((first, last) => (sum += gauge.error(first, last)));
  return sum;
}

/** About how many chords `sumTable` looks at. Working out a chord's area costs several looks. */
function stepsOf({ first, last }: Stretch, most: number): number {
  const span = last - first;
  return most > 0 ? (span ** 3 - (span - most) ** 3) / 6 + 4 * span ** 2 : span;
}

/** Row k holds the least sum from the stretch's first vertex to each other, with exactly k vertices between. */
async function sumTable(gauge: AreaGauge, stretch: Stretch, most: number, pace: Pace): Promise<Float64Array[]> {
  const { first, last } = stretch;
  const span = last - first;
  const table = Array.from({ length: most + 1 }, () => new Float64Array(span + 1).fill(Infinity));
  const areas = new Float64Array(span);
  for (let end = 1; end <= span; end++) {
    table[0][end] = gauge.error(first, first + end);
    if (most > 0) for (let start = 1; start < end; start++) areas[start] = gauge.error(first + start, first + end);
    for (let k = 1; k <= Math.min(most, end - 1); k++) table[k][end] = leastSum(table[k - 1], areas, k, end);
    if (pace.advance(stepsOf(stretch, most) / span)) await pace.pause();
  }
  return table;
}

function leastSum(a: Float64Array, b: Float64Array, start: number, end: number): number {
  let least = Infinity;
  for (let i = start; i < end; i++) if (a[i] + b[i] < least) least = a[i] + b[i];
  return least;
}

/** The vertices that give the last cell of the table's last row. */
function pathIn(table: Float64Array[], gauge: AreaGauge, { first, last }: Stretch): number[] {
  const path: number[] = [];
  for (let k = table.length - 1, end = last - first; k > 0; k--) {
    let start = end - 1;
    while (table[k - 1][start] + gauge.error(first + start, first + end) > table[k][end]) start--;
    path.push(first + start);
    end = start;
  }
  return path.reverse();
}

/** How many vertices more than its fewest each stretch gets. `sums` holds a stretch's least sum for each such number. */
async function shareOut(charges: Charge[], sums: Float64Array[], spare: number, pace: Pace): Promise<number[]> {
  const least = new Float64Array(spare + 1);
  const choices: Uint16Array[] = [];
  for (const { stretch, times } of charges) {
    const own = sums[stretch];
    const choice = new Uint16Array(spare + 1);
    for (let budget = spare; budget >= 0; budget--) {
      least[budget] += own[0];
      for (let extra = 1; extra < own.length && extra * times <= budget; extra++) {
        const sum = least[budget - extra * times] + own[extra];
        if (sum > least[budget]) continue;
        least[budget] = sum;
        choice[budget] = extra;
      }
    }
    choices.push(choice);
    if (pace.advance(spare * own.length)) await pace.pause();
  }
  const extras: number[] = [];
  for (let i = charges.length - 1, left = spare; i >= 0; i--) {
    extras.push(choices[i][left]);
    left -= choices[i][left] * charges[i].times;
  }
  return extras.reverse();
}
