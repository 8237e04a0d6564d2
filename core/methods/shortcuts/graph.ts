import type { Brief } from '../method.js';
import { CLEAR } from './sight.js';
import { sightFor } from './sights.js';

/** Every chord of a stretch that is within the tolerance, as Reddingius's shortcut intervals. */
export interface ShortcutGraph {
  first: number;
  last: number;
  /** The intervals of vertex v are those from rowStart[v - first] up to rowStart[v - first + 1], ascending. */
  rowStart: Uint32Array;
  /** Interval i holds the ends from ends[2i] to ends[2i + 1], both included. */
  ends: Int32Array;
}

/**
 * Agrees with the gauge on every chord, and measures only those that a lenient and a strict sight disagree on. Time
 * grows with the number of chords in sight: for one shortest path on a long stretch, use ShortcutSearch.
 */
export function shortcutGraph(brief: Brief, first: number, last: number): ShortcutGraph {
  const { gauge, tolerance, pace } = brief;
  const [lenient, strict] = [sightFor(brief, 1), sightFor(brief, -1)];
  const rowStart = new Uint32Array(last - first + 2);
  const ends: number[] = [];
  for (let source = first; source < last; source++) {
    ends.push(source + 1, source + 1);
    lenient.from(source);
    strict.from(source);
    let strictOpen = strict.vouches !== undefined;
    for (let target = source + 2; target <= last && lenient.drop(target - 1); target++) {
      strictOpen &&= strict.drop(target - 1);
      if (lenient.blocker(target) !== CLEAR) continue;
      const sure = strictOpen && strict.blocker(target) === CLEAR && strict.vouches?.(target);
      if (!sure && gauge.error(source, target, tolerance) > tolerance) continue;
      if (ends[ends.length - 1] === target - 1) ends[ends.length - 1] = target;
      else ends.push(target, target);
    }
    rowStart.fill(ends.length / 2, source - first + 1, source - first + 3);
    if ((source - first) % 16 === 15) pace.pulse(source - first);
  }
  return { first, last, rowStart, ends: Int32Array.from(ends) };
}
