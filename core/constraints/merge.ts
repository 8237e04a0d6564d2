import { IntList } from '../geometry/int-list.js';
import type { Gauge } from '../measures/measure.js';
import type { Pace } from '../model/pace.js';
import type { Draft } from './draft.js';

/** A district of the map is 2 to this power of neighbouring slots. */
const DISTRICT_BITS = 12;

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
  /** The vertices that a chord blocks, by its first vertex, as a chain in `links`: a vertex, and the next link. */
  const waiting = new Map<number, number>();
  const links = new IntList();
  let grownTo = -1;

  const isFree = (vertex: number): boolean => fixed[vertex] === 0 && !locked?.[vertex];
  const fits = (first: number, last: number): boolean => gauge.error(first, last, tolerance) <= tolerance;

  function enqueue(vertex: number): void {
    if (isFree(vertex)) next.push(vertex);
  }

  function wait(vertex: number, blocker: number): void {
    links.push(vertex);
    links.push(waiting.get(blocker) ?? -1);
    waiting.set(blocker, links.length - 2);
  }

  function wake(blocker: number): void {
    for (let link = waiting.get(blocker) ?? -1; link >= 0; link = links.items[link + 1]) enqueue(links.items[link]);
    waiting.delete(blocker);
  }

  function tryToDrop(vertex: number): void {
    if (keep[vertex] === 0 || vertex === grownTo) return;
    const first = draft.before(vertex);
    const last = draft.after(vertex);
    if (!fits(first, last)) return;
    const blocker = draft.partings?.blockerOf(first, vertex, last) ?? -1;
    if (blocker >= 0) return wait(vertex, blocker);
    const refusal = draft.tryReplace(first, last);
    if (!refusal) {
      enqueue(first);
      enqueue((grownTo = last));
      wake(first);
      wake(vertex);
    } else if (refusal.blocker) wait(vertex, refusal.blocker[0]);
  }

  pace.begin('Merging chords', 1.5 * draft.chords.live);
  let before = -1;
  draft.forEachChord((first, last) => {
    if (isFree(first) && fits(before, last)) next.push(first);
    before = first;
    pace.advance(0.5);
  });
  while (next.length > 0) {
    const candidates = districtByDistrict(draft, next.view());
    next.length = 0;
    grownTo = -1;
    for (let i = 0; i < candidates.length; i++) {
      if (i === 0 || candidates[i] !== candidates[i - 1]) tryToDrop(candidates[i]);
      if (pace.advance()) await pace.pause();
    }
  }
}

/** The vertices that are still kept, ascending within one district after another, whose chords then stay in the cache. */
function districtByDistrict({ chords, index, keep }: Draft, vertices: Int32Array): Int32Array {
  const keys = new Float64Array(vertices.length);
  let count = 0;
  for (let i = 0; i < vertices.length; i++) {
    if (keep[vertices[i]] === 0) continue;
    const district = index ? index.slotOf(chords.at(vertices[i])) >> DISTRICT_BITS : 0;
    keys[count++] = district * 2 ** 32 + vertices[i];
  }
  // The conversion keeps the low 32 bits.
  return new Int32Array(keys.subarray(0, count).sort());
}
