import type { Gauge } from '../measures/measure.js';
import type { Pace } from '../model/pace.js';
import type { Draft } from './draft.js';
import type { Objection } from './rule.js';

/**
 * Drops each vertex whose two chords can become one within the tolerance and the rules, until there is none. `locked`
 * is not 0 at vertices that must stay. A vertex beside one just dropped waits for the next pass, so that chords grow
 * by doubling and a long stretch is not measured again and again.
 */
export async function merge(
  draft: Draft,
  gauge: Gauge,
  tolerance: number,
  pace: Pace,
  locked?: Uint8Array,
): Promise<void> {
  const { keep } = draft;
  const { fixed } = draft.network;
  const isFree = (vertex: number): boolean => fixed[vertex] === 0 && !locked?.[vertex];
  let candidates: number[] = [];
  draft.forEachChord((first) => isFree(first) && candidates.push(first));
  const blocked = new Map<number, NonNullable<Objection['blocker']>>();

  pace.begin('Merging chords', 1.25 * candidates.length);
  while (candidates.length > 0) {
    const next: number[] = [];
    let grownTo = -1;
    for (const vertex of candidates) {
      if (pace.advance()) await pace.pause();
      if (vertex === grownTo || keep[vertex] === 0) continue;
      const first = draft.before(vertex);
      const last = draft.after(vertex);
      if (gauge.error(first, last, tolerance) > tolerance) continue;
      const refusal = draft.tryReplace(first, last);
      if (refusal?.blocker) blocked.set(vertex, refusal.blocker);
      if (refusal) continue;
      grownTo = last;
      next.push(first, last);
    }
    for (const [vertex, [first, last]] of blocked) {
      if (draft.has(first, last)) continue;
      blocked.delete(vertex);
      next.push(vertex);
    }
    candidates = [...new Set(Int32Array.from(next).sort())].filter(isFree);
  }
}
