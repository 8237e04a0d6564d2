import type { Finding } from '../../service/api.js';
import { call } from '../client/calls.js';
import type { FindingMark } from '../map/painter/protocol.js';
import { zoomToExtent } from '../map/view.js';
import { findingList, focusOf, showsFlaws, type FindingList } from '../state/findings.js';
import { getState, setState, showDock, type Side } from '../state/store.js';

/** Steps wait for each other, so that quick presses all count. */
let stepping: Promise<unknown> = Promise.resolve();

export function showFaults(faultSide: Side): void {
  setState({ faultSide });
  showDock('faults');
}

export function setFindingKind(kind: string): void {
  setState((state) => ({ findingKind: { ...state.findingKind, [showsFlaws(state) ? 'flaws' : 'faults']: kind } }));
}

export function focusFinding(list: FindingList, row: number, finding: Finding): void {
  setState({ focus: { list: JSON.stringify(list), row, finding } });
  zoomToExtent(finding.extent);
}

async function step(by: number): Promise<void> {
  const list = findingList(getState());
  if (!list) return;
  const { total } = await call('findings', { ...list, offset: 0, limit: 1 });
  if (total === 0) return;
  const row = ((focusOf(getState())?.row ?? (by > 0 ? -1 : 0)) + by + total) % total;
  const { findings } = await call('findings', { ...list, offset: row, limit: 1 });
  focusFinding(list, row, findings[0]);
}

/** Goes to the next or previous finding of the table, and round at its ends. */
export function stepFinding(by: 1 | -1): Promise<unknown> {
  return (stepping = stepping.catch(() => undefined).then(() => step(by)));
}

/** Shows a marker's finding in the table. Findings are in order of kind, so a filtered list is one run of them. */
export async function focusMarker(side: Side, { index }: FindingMark): Promise<void> {
  if (!showsFlaws(getState())) showFaults(side);
  const list = findingList(getState());
  if (!list) return;
  const [first] = (await call('findings', { ...list, offset: 0, limit: 1 })).findings;
  const row = index - (first?.index ?? 0);
  const [finding] = row < 0 ? [] : (await call('findings', { ...list, offset: row, limit: 1 })).findings;
  if (finding) focusFinding(list, row, finding);
}
