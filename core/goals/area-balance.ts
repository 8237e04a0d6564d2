import type { Draft } from '../constraints/draft.js';
import { Heap } from '../geometry/heap.js';
import { AreaGauge } from '../measures/area.js';
import { grouped } from '../model/counts.js';
import { InputError } from '../model/errors.js';
import { balancedPath } from './balance-table.js';
import { Border } from './border.js';
import type { Ledger } from './ledger.js';
import { charge, topUp, trim } from './settle.js';
import { stretchesOf, type Task } from './stretches.js';

const DEFAULT_GAMMA = 0.05;
/** The most of a budget that is taken from where it lowers the error and given to where it improves the balance. */
const SHARE_FOR_BALANCE = 1 / 4;
const MOST_STEPS = 2e10;
/** The rules may refuse the table's path, so the bound is not promised under them, and a large table is left out. */
const MOST_STEPS_UNDER_RULES = 1e8;

/**
 * Makes the land that each border gives and takes cancel, within the budgets. Moving a few vertices mostly brings the
 * signed sum under gamma times the area of the border's hull, which meets the bound of Daneshpajouh, Zarei and Ghodsi
 * whatever the optimum is. Where it does not, their table is filled.
 */
export async function balanceAreas(task: Task, draft: Draft, ledger: Ledger, gamma = DEFAULT_GAMMA): Promise<void> {
  const { network, pace } = task;
  const gauge = new AreaGauge(network.course);
  const borders = stretchesOf(network).map((stretch) => new Border(draft, gauge, stretch, gamma));

  async function moveVertices(): Promise<void> {
    pace.begin('Balancing areas', borders.length);
    for (const border of borders) {
      border.moveVertices();
      if (pace.advance()) await pace.pause();
    }
  }

  // A border with too few vertices to move needs more, and others can spare them.
  await moveVertices();
  const lacking = borders.filter((border) => !border.isLevel()).map(({ stretch }) => stretch);
  const heldBack = ledger.charges(lacking).map((charges, account) => {
    const wanted = charges.reduce((sum, { times }) => sum + 2 * times, 0);
    return Math.min(wanted, Math.max(0, SHARE_FOR_BALANCE * (ledger.limits[account] - ledger.floors[account])));
  });
  await trim(task, draft, ledger, heldBack);
  await moveVertices();
  await addVertices(task, draft, ledger, borders);
  await topUp(task, draft, ledger, true);
  await moveVertices();

  const promised = network.scope === 'unconstrained';
  for (const border of borders) {
    const { stretch, bound } = border;
    const most = border.kept().length - 2;
    if (border.imbalance() <= bound || bound === 0 || most === 0) continue;
    const path = await balancedPath(gauge, stretch, most, bound, pace, promised ? MOST_STEPS : MOST_STEPS_UNDER_RULES);
    if (!path && promised)
      throw new InputError(
        `Balancing a border of ${grouped(stretch.last - stretch.first + 1)} vertices this closely is past the limit ` +
          'of --area-total balance. Give a larger --gamma.',
      );
    if (path && border.imbalance([stretch.first, ...path, stretch.last]) < border.imbalance())
      draft.tryReplace(stretch.first, stretch.last, path);
  }
}

/** Spends what the accounts have left on the borders that are most out of balance. */
async function addVertices({ pace }: Task, draft: Draft, ledger: Ledger, borders: Border[]): Promise<void> {
  const balances = ledger.balances(draft.keep);
  const heap = new Heap(borders.length);
  const enqueue = (i: number): void => {
    if (!borders[i].isLevel()) heap.set(i, -borders[i].imbalance(), i);
  };
  borders.forEach((_, i) => enqueue(i));
  while (heap.size > 0) {
    const i = heap.pop();
    const accounts = ledger.accountsOf(borders[i].stretch.arc);
    charge(balances, accounts, 1);
    if (accounts.every((account) => balances[account] >= 0) && borders[i].addVertex()) enqueue(i);
    else charge(balances, accounts, -1);
    if (pace.advance()) await pace.pause();
  }
}
