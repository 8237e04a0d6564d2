import type { Draft } from '../constraints/draft.js';
import type { Budget, SimplifyOptions } from '../engine/options.js';
import { counted, grouped } from '../model/counts.js';
import { InputError } from '../model/errors.js';
import type { Result } from '../model/result.js';
import { balanceAreas } from './area-balance.js';
import { leastAreaSum, lowerAreaSum } from './area-sum.js';
import { keepInEach } from './keep-each.js';
import { keepInAll } from './keep.js';
import { Ledger } from './ledger.js';
import { topUp, trim } from './settle.js';
import type { Task } from './stretches.js';
import { withinTolerance } from './tolerance.js';

/**
 * A draft within a budget for the run or for each feature, or an InputError that says how many vertices are needed.
 * Only a share of each feature may be exceeded, as it must be by every short line; `overBudget` then says by how much.
 */
export async function withinBudget(
  task: Task,
  budget: Budget,
  perFeature: boolean,
  { areaTotal, gamma }: Pick<SimplifyOptions, 'areaTotal' | 'gamma'>,
): Promise<{ draft: Draft } & Pick<Result, 'overBudget'>> {
  const ledger = new Ledger(task.network, budget, perFeature);
  const draft = await (areaTotal === 'sum' ? withLeastSum : withLeastError)(task, ledger, budget);
  if (areaTotal === 'balance') await balanceAreas(task, draft, ledger, gamma);
  const excesses = ledger.excesses(draft.keep);
  if (excesses.length === 0) return { draft };
  return { draft, overBudget: { features: excesses.length, vertices: excesses.reduce((sum, excess) => sum + excess) } };
}

async function withLeastError(task: Task, ledger: Ledger, budget: Budget): Promise<Draft> {
  const mayExceed = ledger.perFeature && 'share' in budget;
  let draft = await (ledger.perFeature ? keepInEach : keepInAll)(task, ledger);
  if (ledger.perFeature) await trim(task, draft, ledger);
  if (!mayExceed && ledger.excesses(draft.keep).length > 0) {
    // A feature may be held up by its neighbours' detail, so the last resort is to have none anywhere.
    if (ledger.perFeature) draft = await withinTolerance(task, Infinity);
    if (ledger.excesses(draft.keep).length > 0) throw tooSmall(ledger, draft, budget);
  }
  await topUp(task, draft, ledger);
  return draft;
}

/** Splitting a chord parts areas that cancelled, so where a rule did, the least error may be the better start. */
async function withLeastSum(task: Task, ledger: Ledger, budget: Budget): Promise<Draft> {
  const exact = await leastAreaSum(task, ledger);
  if (!exact.conflictsByRound.some(Boolean) && ledger.excesses(exact.keep).length === 0) return exact;
  await trim(task, exact, ledger);
  const plain = await withLeastError(task, ledger, budget);
  const plainSum = await lowerAreaSum(task, plain);
  const fitsAsWell = ledger.excesses(exact.keep).length <= ledger.excesses(plain.keep).length;
  return fitsAsWell && (await lowerAreaSum(task, exact)) < plainSum ? exact : plain;
}

function tooSmall(ledger: Ledger, { keep, network }: Draft, budget: Budget): InputError {
  const needed = ledger.counts(keep).reduce((most, count) => Math.max(most, count));
  const who = network.scope === 'unconstrained' ? 'The ends of lines and the areas of rings' : 'The rules';
  const limit = grouped('count' in budget ? budget.count : ledger.limits[0]);
  const [where, option] = ledger.perFeature
    ? [
        ` in the most demanding feature, and more than the budget of ${limit} in ${counted(ledger.excesses(keep).length, 'feature')}`,
        '--keep-each',
      ]
    : [`, more than the budget of ${limit}`, '--keep'];
  return new InputError(
    `${who} need ${grouped(needed)} vertices${where}. Give ${option} ${needed} or more, or remove small parts with --min-area.`,
  );
}
