import { Draft } from '../constraints/draft.js';
import { enforce } from '../constraints/enforce.js';
import { merge } from '../constraints/merge.js';
import type { Gauge } from '../measures/measure.js';
import { KEPT } from '../model/result.js';
import { slackFor } from './keep.js';
import type { Charge, Ledger } from './ledger.js';
import { briefOfPart, fewestIn, type Stretch, stretchesOf, type Task } from './stretches.js';
import { guessTolerance, ToleranceSearch } from './tolerance-search.js';

/** Times that features are planned again to make room for what the rules added. */
const MOST_ROUNDS = 4;

/** A feature's least tolerance, and the vertices that it then keeps on each of its stretches, counted from their starts. */
interface Plan {
  tolerance: number;
  kept: number[][];
}

/**
 * Gives each feature the least tolerance that fits its budget. A shared arc takes the largest of its features', since
 * a budget means "at most". A few features may still be over, by what the rules added in the last round.
 */
export async function keepInEach(task: Task, ledger: Ledger): Promise<Draft> {
  const { network, measure, pace } = task;
  const stretches = stretchesOf(network);
  const charges = ledger.charges(stretches);
  const gauge = measure.gauge(network.course);
  const budgets = ledger.limits.map((limit, feature) => limit - ledger.floors[feature]);
  const plans: Plan[] = [];
  let unplanned = [...budgets.keys()];
  for (let round = 1; ; round++) {
    pace.begin('Fitting each feature to its budget', unplanned.length);
    for (const feature of unplanned) {
      plans[feature] = planFor(task, gauge, stretches, charges[feature], budgets[feature]);
      pace.pulse();
      if (pace.advance()) await pace.pause();
    }
    const draft = await carryOut(task, gauge, stretches, charges, plans);
    const balances = ledger.balances(draft.keep);
    unplanned = [...budgets.keys()].filter((feature) => balances[feature] < 0 && plans[feature].tolerance < Infinity);
    if (unplanned.length === 0 || round === MOST_ROUNDS) return draft;
    for (const feature of unplanned) budgets[feature] += round * balances[feature];
  }
}

function planFor(task: Task, gauge: Gauge, stretches: Stretch[], charges: Charge[], budget: number): Plan {
  let plan: Plan = { tolerance: Infinity, kept: charges.map(() => []) };
  if (budget <= 0 || charges.length === 0) return plan;
  const own = charges.map(({ stretch }) => stretches[stretch]);
  const briefs = own.map(({ first, last }) => briefOfPart(task, first, last, 0));
  const choices = own.reduce((sum, { first, last }, i) => sum + charges[i].times * (last - first - 1), 0);
  const guess = budget < choices ? guessTolerance(gauge, own, budget / choices) : 0;
  const search = new ToleranceSearch(budget, guess, slackFor(task));
  for (let tolerance = search.next(); tolerance !== undefined; tolerance = search.next()) {
    let [count, error] = [0, 0];
    const kept: number[][] = [];
    for (const [i, brief] of briefs.entries()) {
      const span = own[i].last - own[i].first;
      const chosen = task.method.proposer({ ...brief, tolerance }).propose(0, span);
      kept.push(chosen);
      count += charges[i].times * Math.max(chosen.length, fewestIn(task.network, own[i]));
      for (let k = 0; k <= chosen.length; k++)
        error = Math.max(error, brief.gauge.error(k > 0 ? chosen[k - 1] : 0, chosen[k] ?? span));
    }
    if (search.record(tolerance, count, error)) plan = { tolerance: error, kept };
  }
  return plan;
}

/** The engine's steps, with a tolerance for each arc. */
async function carryOut(
  task: Task,
  gauge: Gauge,
  stretches: Stretch[],
  charges: Charge[][],
  plans: Plan[],
): Promise<Draft> {
  const { network, method, pace } = task;
  const tolerances = new Float64Array(network.arcs.count);
  const loosest = new Float64Array(stretches.length).fill(-1);
  const chosen: number[][] = [];
  plans.forEach(({ tolerance, kept }, feature) =>
    charges[feature].forEach(({ stretch }, i) => {
      if (tolerance <= loosest[stretch]) return;
      tolerances[stretches[stretch].arc] = loosest[stretch] = tolerance;
      chosen[stretch] = kept[i];
    }),
  );
  const keep = network.fixed.slice();
  chosen.forEach((kept, stretch) => kept.forEach((along) => (keep[stretches[stretch].first + along] = KEPT.tolerance)));

  const toleranceAt = (vertex: number): number => tolerances[network.arcs.arcAt(vertex)];
  const divide = (first: number, last: number): number[] =>
    method
      .proposer(briefOfPart(task, first, last, toleranceAt(first)))
      .divide(0, last - first)
      .map((along) => first + along);
  const draft = new Draft(network, keep);
  await enforce(draft, { divide }, pace);
  const excess: Gauge = {
    error: (first, last) => Number(gauge.error(first, last, toleranceAt(first)) > toleranceAt(first)),
    worst: (first, last) => gauge.worst(first, last),
  };
  if (network.scope !== 'unconstrained') await merge(draft, excess, 0, pace);
  return draft;
}
