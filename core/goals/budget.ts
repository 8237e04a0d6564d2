import type { Draft } from '../constraints/draft.js';
import type { Budget, SimplifyOptions } from '../engine/options.js';
import { InputError } from '../model/errors.js';
import type { Result } from '../model/result.js';
import { balanceAreas } from './area-balance.js';
import { leastAreaSum } from './area-sum.js';
import { grouped } from './check.js';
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
  const excesses = ({ keep }: Draft): Int32Array => ledger.balances(keep).filter((balance) => balance < 0);

  let draft: Draft;
  if (areaTotal !== 'sum' && !perFeature) draft = await keepInAll(task, ledger);
  else {
    draft = await (areaTotal === 'sum' ? leastAreaSum : keepInEach)(task, ledger);
    await trim(task, draft, ledger);
    if (!mayExceed(budget, perFeature) && excesses(draft).length > 0) draft = await withinTolerance(task, Infinity);
  }
  const over = excesses(draft);
  if (over.length > 0 && !mayExceed(budget, perFeature)) throw tooSmall(ledger, draft, budget, over.length);

  // A vertex more can raise the sum, by parting areas that cancelled.
  if (areaTotal !== 'sum') await topUp(task, draft, ledger);
  if (areaTotal === 'balance') await balanceAreas(task, draft, gamma);
  if (over.length === 0) return { draft };
  return { draft, overBudget: { features: over.length, vertices: -over.reduce((sum, balance) => sum + balance) } };
}

const mayExceed = (budget: Budget, perFeature: boolean): boolean => perFeature && 'share' in budget;

function tooSmall(ledger: Ledger, { keep, network }: Draft, budget: Budget, accounts: number): InputError {
  const needed = ledger.counts(keep).reduce((most, count) => Math.max(most, count));
  const who = network.scope === 'unconstrained' ? 'The ends of lines and the areas of rings' : 'The rules';
  const limit = grouped('count' in budget ? budget.count : ledger.limits[0]);
  const [where, option] = ledger.perFeature
    ? [` in one feature, and more than the budget of ${limit} in ${grouped(accounts)}`, '--keep-each']
    : [`, more than the budget of ${limit}`, '--keep'];
  return new InputError(
    `${who} need ${grouped(needed)} vertices${where}. Give ${option} ${needed} or more, or remove small parts with --min-area.`,
  );
}
