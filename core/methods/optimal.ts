import type { Brief, Method, Proposer } from './method.js';
import { ShortcutSearch } from './shortcuts/search.js';

/** The fewest vertices that keep every chord within the tolerance. */
export const optimal: Method = { name: 'optimal', proposer };

function proposer(brief: Brief): Proposer {
  const { gauge } = brief;
  const search = new ShortcutSearch(brief);

  /** The search ends each chord as late as it can, just past a corner. Ends then move to the corners where they can. */
  function propose(first: number, last: number): number[] {
    const kept = search.fewest(first, last) ?? [];
    for (let i = kept.length - 1; i >= 0; i--) {
      const [before, after] = [kept[i - 1] ?? first, kept[i + 1] ?? last];
      const corner = gauge.worst(before, after);
      if (corner !== kept[i] && fits(before, corner) && fits(corner, after)) kept[i] = corner;
    }
    return kept;
  }

  function fits(first: number, last: number): boolean {
    return gauge.error(first, last, brief.tolerance) <= brief.tolerance;
  }

  /** Forbidding just this chord would give one that differs by a vertex and breaks the same rule, round after round. */
  function divide(first: number, last: number): number[] {
    const corner = gauge.worst(first, last);
    return [...propose(first, corner), corner, ...propose(corner, last)];
  }
  return { propose, divide };
}
