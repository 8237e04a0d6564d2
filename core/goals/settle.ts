/** The last few vertices of a budget, added or dropped one at a time under the rules. */
import type { Draft } from '../constraints/draft.js';
import { Heap } from '../geometry/heap.js';
import { dp } from '../methods/dp.js';
import type { Ledger } from './ledger.js';
import { briefOf, type Task } from './stretches.js';

/** A step that the rules refused may be allowed after others, so a pass that got somewhere is followed by another. */
const MOST_PASSES = 4;

/** Spends what the accounts have left on the chords with the largest errors. No error rises, unless it `mayRise`. */
export async function topUp(task: Task, draft: Draft, ledger: Ledger, mayRise = false): Promise<void> {
  const brief = briefOf(task, 0);
  const { gauge } = brief;
  const balances = ledger.balances(draft.keep);
  const accountsAt = (vertex: number): number[] => ledger.accountsOf(task.network.arcs.arcAt(vertex));
  const hasRoom = (accounts: number[]): boolean => accounts.every((account) => balances[account] > 0);

  await inPasses(task, draft, 'Spending the rest of the budget', {
    priority: (first) =>
      draft.after(first) - first > 1 && hasRoom(accountsAt(first))
        ? -gauge.error(first, draft.after(first))
        : undefined,
    step(first) {
      const accounts = accountsAt(first);
      if (!hasRoom(accounts)) return undefined;
      const last = draft.after(first);
      const tolerance = mayRise ? Infinity : gauge.error(first, last);
      const vertices = tolerance > 0 ? dp.proposer({ ...brief, tolerance }).divide(first, last) : halve(first, last);
      charge(balances, accounts, vertices.length);
      const affordable = vertices.length > 0 && accounts.every((account) => balances[account] >= 0);
      if (affordable && !draft.tryReplace(first, last, vertices)) return [first, ...vertices];
      charge(balances, accounts, -vertices.length);
      return undefined;
    },
  });

  function halve(first: number, last: number): number[] {
    const middle = (first + last) >>> 1;
    return gauge.error(first, middle) === 0 && gauge.error(middle, last) === 0 ? [middle] : [];
  }
}

/** Drops vertices, least error first, from each account that is over its limit less what is `heldBack`. */
export async function trim(task: Task, draft: Draft, ledger: Ledger, heldBack: number[] = []): Promise<void> {
  const { arcs, fixed } = task.network;
  const { gauge } = briefOf(task, 0);
  const balances = ledger.balances(draft.keep).map((balance, account) => balance - Math.floor(heldBack[account] ?? 0));
  if (balances.every((balance) => balance >= 0)) return;
  const isOwed = (vertex: number): boolean =>
    fixed[vertex] === 0 && ledger.accountsOf(arcs.arcAt(vertex)).some((account) => balances[account] < 0);

  await inPasses(task, draft, 'Trimming to the budget', {
    priority: (vertex) => (isOwed(vertex) ? gauge.error(draft.before(vertex), draft.after(vertex)) : undefined),
    step(vertex) {
      if (!isOwed(vertex)) return undefined;
      const neighbours = [draft.before(vertex), draft.after(vertex)] as const;
      if (draft.tryReplace(...neighbours)) return undefined;
      charge(balances, ledger.accountsOf(arcs.arcAt(vertex)), -1);
      return neighbours;
    },
  });
}

export function charge(balances: Int32Array, accounts: number[], vertices: number): void {
  for (const account of accounts) balances[account] -= vertices;
}

interface Greed {
  /** Of a kept vertex: the lowest goes first, and undefined never. */
  priority(vertex: number): number | undefined;
  /** Changes the draft at a vertex, and names those whose priority is now different; undefined if it could not. */
  step(vertex: number): readonly number[] | undefined;
}

async function inPasses({ network, pace }: Task, draft: Draft, stage: string, greed: Greed): Promise<void> {
  const heap = new Heap(network.fixed.length);
  const enqueue = (vertex: number): void => {
    const priority = greed.priority(vertex);
    if (priority !== undefined) heap.set(vertex, priority, vertex);
  };
  for (let pass = 0, changed = true; changed && pass < MOST_PASSES; pass++) {
    changed = false;
    draft.forEachChord(enqueue);
    pace.begin(stage, heap.size);
    while (heap.size > 0) {
      const affected = greed.step(heap.pop());
      affected?.forEach(enqueue);
      changed ||= affected !== undefined;
      if (pace.advance()) await pace.pause();
    }
  }
}
