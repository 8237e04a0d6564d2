/** The closing summary of `simplify`, for people. */
import { FLAW_TITLES } from '../core/audit/faults.js';
import type { FeatureName, Summary } from '../core/job/summary.js';
import { grouped } from '../core/model/counts.js';
import type { Reason } from '../core/model/result.js';
import { change, rounded } from './print.js';

const REASONS: Record<Reason, string> = {
  tolerance: 'the tolerance',
  end: 'ends of lines and rings',
  ring: 'keeping rings from collapsing',
  shared: 'rule shared: junctions',
  contacts: 'rule contacts: no new crossing or touch',
  crossings: 'rule crossings: old ones stay in place',
  sides: 'rule sides: nothing changes side',
  relation: 'rule relation: the same context is met',
  'min-distance': '--min-distance',
  direction: '--direction',
  pin: '--pin',
  spare: '--spare',
};
const FLAWS = { ...FLAW_TITLES, tangle: 'Segment in a tangle of crossings' };
const REMOVALS_SHOWN = 5;

const featureText = ({ layer, fid }: FeatureName): string => `${layer} ${fid}`;

export function summaryLines(summary: Summary): string[] {
  const { maxError, tolerance, unit, layers, removed } = summary;
  const width = grouped(summary.before).length;
  const counted = (count: number, text: string): string => `${grouped(count).padStart(width)}  ${text}`;
  const within = tolerance === undefined ? '' : `, within ${rounded(tolerance)} ${unit}`;
  const reasons = tolerance === undefined ? { ...REASONS, tolerance: 'the shape, within the budget' } : REASONS;
  const removedFrom = [...new Set(removed.map(featureText))];
  const others =
    removedFrom.length > REMOVALS_SHOWN ? ` and ${removedFrom.length - REMOVALS_SHOWN} more (see --json)` : '';

  const sections: Record<string, string[]> = {
    Vertices: [change(summary), ...(layers.length > 1 ? layers.map((layer) => `${layer.name}: ${change(layer)}`) : [])],
    'Largest error': [`${rounded(maxError)} ${unit}${within} (${summary.method}, ${summary.measure})`],
    'Kept for': (Object.keys(REASONS) as Reason[])
      .filter((reason) => summary.keptBy[reason] > 0)
      .map((reason) => counted(summary.keptBy[reason], reasons[reason])),
    Removed:
      removed.length > 0
        ? [
            counted(
              removed.length,
              `below --min-area, from ${removedFrom.slice(0, REMOVALS_SHOWN).join(', ')}${others}`,
            ),
          ]
        : [],
    'Input flaws': summary.flaws.map(({ kind, count, examples: [example] }) => {
      const place = example && `${rounded(example.x, 9)}, ${rounded(example.y, 9)}`;
      const where = example ? `, as at ${place} (${example.features.map(featureText).join(', ')})` : '';
      return counted(count, FLAWS[kind].toLowerCase() + where);
    }),
    Wrote: summary.files,
  };
  return Object.entries(sections).flatMap(([title, lines]) =>
    lines.map((line, i) => (i === 0 ? title : '').padEnd(15) + line),
  );
}
