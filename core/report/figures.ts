import { FAULT_KINDS, type FaultKind } from '../audit/index.js';
import { grouped } from '../model/counts.js';
import type { Reason } from '../model/result.js';
import type { Outcome } from './content.js';
import { markup, type Content, type Markup } from './markup.js';

const REASONS: Partial<Record<Reason, string>> = {
  tolerance: 'for the tolerance',
  end: 'as ends',
  ring: 'for a ring’s area',
  pin: 'as pins',
  spare: 'in spared features',
};

/** The outcomes side by side. */
export function figures(outcomes: Outcome[], unit: string): Markup {
  const row = (label: string, cell: (outcome: Outcome) => Content, classes = ''): Markup =>
    markup`<tr><th scope="row" class="${classes}">${label}</th>${outcomes.map((outcome) => markup`<td>${cell(outcome)}</td>`)}</tr>`;
  const parts = <Key extends string>(
    keys: Key[],
    label: (key: Key) => string,
    counts: (outcome: Outcome) => Partial<Record<Key, number>> | undefined,
  ): Content =>
    keys
      .filter((key) => outcomes.some((outcome) => counts(outcome)?.[key]))
      .map((key) => row(label(key), (outcome) => counts(outcome) && grouped(counts(outcome)?.[key] ?? 0), 'part'));
  const reasons = Object.keys(outcomes.find(({ keptBy }) => keptBy)?.keptBy ?? {}) as Reason[];
  return markup`<table class="figures">
<thead><tr><td></td>${outcomes.map(({ title }) => markup`<th scope="col">${title}</th>`)}</tr></thead>
${row('Vertices before', ({ audit }) => grouped(audit.before))}
${row('Vertices after', ({ audit }) => grouped(audit.after))}
${parts(
  reasons,
  (reason) => `kept ${REASONS[reason] ?? `by the rule “${reason}”`}`,
  ({ keptBy }) => keptBy,
)}
${row('Share kept', ({ audit }) => audit.before > 0 && `${((100 * audit.after) / audit.before).toFixed(1)}%`)}
${row('Largest distance', ({ audit }) => `${audit.maxError.toLocaleString('en-US', { maximumSignificantDigits: 6 })} ${unit}`)}
${row('Faults', ({ audit }) => markup`<span class="${audit.faultCount > 0 ? 'bad' : ''}">${grouped(audit.faultCount)}</span>`)}
${parts(
  Object.keys(FAULT_KINDS) as FaultKind[],
  (kind) => FAULT_KINDS[kind].title,
  ({ audit }) => audit.faultCounts,
)}
</table>`;
}
