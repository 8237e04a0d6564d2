import type { Draft } from '../constraints/draft.js';
import { largestError } from '../engine/conclude.js';
import { optimal } from '../methods/optimal.js';
import type { Ledger } from './ledger.js';
import { briefOf, keptFrom, type Stretch, stretchesOf, type Task } from './stretches.js';
import { guessTolerance, ToleranceSearch } from './tolerance-search.js';
import { withinTolerance } from './tolerance.js';

/** Up to this many vertices, solving is so quick that every search runs to its end. */
const SMALL_COURSE = 5000;
const SLACK = 0.005;

const isExact = ({ network, method }: Task): boolean => method === optimal && network.scope === 'unconstrained';

/** How far from the budget a search may stop. */
export const slackFor = (task: Task): number =>
  isExact(task) || task.network.fixed.length <= SMALL_COURSE ? 0 : SLACK;

/** The draft with the least error that fits one budget for the whole run; if none does, that with no limit on the error. */
export async function keepInAll(task: Task, ledger: Ledger): Promise<Draft> {
  const { network, measure } = task;
  const stretches = stretchesOf(network);
  const [floor, budget] = [ledger.floors[0], ledger.limits[0] - ledger.floors[0]];
  const choices = ledger.counts(network.fixed.map(() => 1))[0] - floor;
  const guess = budget < choices ? guessTolerance(measure.gauge(network.course), stretches, budget / choices) : 0;
  const search = new ToleranceSearch(budget, guess, slackFor(task));
  let best: Draft | undefined;
  for (let tolerance = search.next() ?? Infinity; ;) {
    const start = best && isExact(task) ? stillWithin(task, best, stretches, tolerance) : undefined;
    const draft = await withinTolerance(task, tolerance, { start });
    if (search.record(tolerance, ledger.counts(draft.keep)[0] - floor, largestError(draft, measure))) best = draft;
    const next = search.next();
    if (next === undefined) return best ?? draft;
    tolerance = next;
  }
}

/** The draft's vertices on the stretches that are within a smaller tolerance too, where they are still the fewest. */
function stillWithin(task: Task, draft: Draft, stretches: Stretch[], tolerance: number): Uint8Array {
  const { gauge } = briefOf(task, tolerance);
  const start = draft.keep.slice();
  for (const { first, last } of stretches) {
    const kept = keptFrom(start, first, last);
    if (kept.some((end, i) => i > 0 && gauge.error(kept[i - 1], end, tolerance) > tolerance))
      start.fill(0, first + 1, last);
  }
  return start;
}
