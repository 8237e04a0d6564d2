import type { FaultKind, FlawKind } from '../../service/api.js';
import { about, auditOf, frameOf } from './select.js';
import type { Side, State } from './store.js';

/** Names a list of faults or flaws to the service. */
export interface FindingList {
  frame: string;
  result: string;
  flaws: boolean;
  kinds?: string[];
}

export const showsFlaws = ({ dock, show }: State): boolean => show.dock && dock === 'flaws';

/** Flaws are the input's, so the left side speaks for both. */
const listedSide = (state: State, side: Side): Side => (showsFlaws(state) ? 0 : side);

/** How many findings of each kind the table could list. Absent until the side has been checked. */
export function findingCounts(state: State, side = state.faultSide): Record<string, number> | undefined {
  const audit = auditOf(state.runs[listedSide(state, side)].result);
  return showsFlaws(state) ? audit?.flawCounts : audit?.faultCounts;
}

/** The kind that the table is filtered by, or empty. A kind that no longer occurs does not filter. */
export function chosenKind(state: State): string {
  const kind = state.findingKind[showsFlaws(state) ? 'flaws' : 'faults'];
  return findingCounts(state)?.[kind] ? kind : '';
}

/** What the table lists and the markers show. */
export function findingList(state: State, side = state.faultSide): FindingList | undefined {
  const frame = frameOf(state)?.id;
  const result = state.runs[listedSide(state, side)].result?.job.id;
  if (!frame || !result || !findingCounts(state, side)) return undefined;
  const kind = chosenKind(state);
  return { frame, result, flaws: showsFlaws(state), kinds: kind ? [kind] : undefined };
}

/** The finding in focus, while its list is still the one on show. */
export const focusOf = (state: State): State['focus'] =>
  state.focus?.list === JSON.stringify(findingList(state)) ? state.focus : undefined;

export const sumOf = (counts: Record<string, number> = {}): number =>
  Object.values(counts).reduce((sum, count) => sum + count, 0);

export function findingTitle(kind: string): string {
  const { faultKinds, flawTitles } = about();
  return faultKinds[kind as FaultKind]?.title ?? flawTitles[kind as FlawKind] ?? kind;
}
