import { IntList } from '../geometry/int-list.js';
import type { Gauge } from '../measures/measure.js';
import type { Pace } from '../model/pace.js';
import type { Draft } from './draft.js';

/**
 * Drops each vertex whose two chords can become one within the tolerance and the rules. `locked` is not 0 at vertices
 * that must stay. A vertex is tried again when a neighbour goes, or the chord that blocked it, but not before the next
 * pass: so chords grow by doubling, and a long stretch is not measured again and again.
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
  const next = new IntList();
  /** The vertices that a chord blocks, by its first vertex. */
  const waiting = new Map<number, number[]>();
  let grownTo = -1;

  function enqueue(vertex: number): void {
    if (fixed[vertex] === 0 && !locked?.[vertex]) next.push(vertex);
  }

  function wait(vertex: number, blocker: number): void {
    if (!waiting.get(blocker)?.push(vertex)) waiting.set(blocker, [vertex]);
  }

  function wake(blocker: number): void {
    waiting.get(blocker)?.forEach(enqueue);
    waiting.delete(blocker);
  }

  function tryToDrop(vertex: number): void {
    if (keep[vertex] === 0 || vertex === grownTo) return;
    const first = draft.before(vertex);
    const last = draft.after(vertex);
    if (gauge.error(first, last, tolerance) > tolerance) return;
    const parting = draft.partings.get(vertex);
    if (parting?.[0] === first && parting[1] === last && draft.has(parting[2], parting[3]))
      return wait(vertex, parting[2]);
    const refusal = draft.tryReplace(first, last);
    if (!refusal) {
      enqueue(first);
      enqueue((grownTo = last));
      wake(first);
      wake(vertex);
    } else if (refusal.blocker) wait(vertex, refusal.blocker[0]);
  }

  draft.forEachChord(enqueue);
  pace.begin('Merging chords', 1.25 * next.length);
  for (let candidates = next.view().slice(); candidates.length > 0; candidates = next.view().toSorted()) {
    next.length = 0;
    grownTo = -1;
    for (let i = 0; i < candidates.length; i++) {
      if (i === 0 || candidates[i] !== candidates[i - 1]) tryToDrop(candidates[i]);
      if (pace.advance()) await pace.pause();
    }
  }
}
