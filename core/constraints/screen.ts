import { BoxTree, NO_LIMIT } from '../geometry/box-tree.js';
import { samePlace } from '../geometry/boxes.js';
import { liesAside, squaredOffset } from '../geometry/distance.js';
import { IntList } from '../geometry/int-list.js';
import { Nearby } from '../geometry/nearby.js';
import { contact, JOINED } from '../geometry/predicates.js';
import type { Pace } from '../model/pace.js';
import { runChunks, type Task } from '../threads/chunks.js';

const CHUNK_CHORDS = 2048;
/** The mean for a chunk, above which looking at every pair would take quadratic time. */
const MOST_NEIGHBOURS = 128;
const THREADS_FROM_CHORDS = 150_000;

/** A chord index as it is just after packing, with chord c in slot c. */
export interface PackedChords {
  tree: BoxTree;
  ends: Float64Array;
  reach: Float64Array;
}

/** The suspects among the pairs of each chord with those in later slots, or null in a crowd. */
export const screenTask: Task<PackedChords, Int32Array | null> = {
  name: 'screen',
  open(packed) {
    const tree = BoxTree.revive(packed.tree);
    const nearby = new Nearby(tree);
    const near = new IntList();
    const suspects = new IntList();
    return (chunk) => {
      const end = Math.min(tree.order.length, (chunk + 1) * CHUNK_CHORDS);
      let allowance = MOST_NEIGHBOURS * CHUNK_CHORDS;
      suspects.length = 0;
      for (let chord = chunk * CHUNK_CHORDS; chord < end && allowance > 0; chord++) {
        if (!nearby.search(chord, tree.boxes, 4 * chord, near, chord + 1)) tree.searchAfter(chord, near, NO_LIMIT);
        allowance -= near.length;
        screenPairs(packed, chord, near, suspects);
      }
      return allowance > 0 ? suspects.view().slice() : null;
    };
  },
};

/**
 * 1 for each chord that has the end of another within its reach, and for the looser of each two that meet. The others
 * need no test against their neighbours. This looks at each pair once, and changes nothing, so threads can share it.
 * Undefined where the chords are too crowded for that.
 */
export async function findSuspects(
  packed: PackedChords,
  pace: Pace,
  threads?: number,
): Promise<Uint8Array | undefined> {
  const count = packed.tree.order.length;
  const chunks = Math.ceil(count / CHUNK_CHORDS);
  pace.begin('Finding close chords', count);
  const work = { chunks, chunkSize: CHUNK_CHORDS, threads: count < THREADS_FROM_CHORDS ? 1 : threads };
  const isSuspect = new Uint8Array(count);
  for (const suspects of await runChunks(screenTask, packed, work, pace)) {
    if (!suspects) return undefined;
    for (let i = 0; i < suspects.length; i++) isSuspect[suspects[i]] = 1;
  }
  return isSuspect;
}

function screenPairs({ tree, ends, reach }: PackedChords, chord: number, near: IntList, suspects: IntList): void {
  const x = ends[4 * chord];
  const y = ends[4 * chord + 1];
  const dx = ends[4 * chord + 2] - x;
  const dy = ends[4 * chord + 3] - y;
  const span = Math.sqrt(dx * dx + dy * dy);
  let suspect = false;
  for (let i = 0; i < near.length; i++) {
    const other = near.items[i];
    const farther = Math.max(reach[chord], reach[other]);
    if (farther === 0 || liesAside(ends, other, x, y, dx, dy, span * (farther + tree.rounding))) continue;
    const meet = contact(ends, 2 * chord, 2 * chord + 1, ends, 2 * other, 2 * other + 1) > JOINED;
    if ((meet && reach[other] > reach[chord]) || reachesEnd(ends, other, reach[other], chord)) suspects.push(other);
    suspect ||= (meet && reach[other] <= reach[chord]) || reachesEnd(ends, chord, reach[chord], other);
  }
  if (suspect) suspects.push(chord);
}

/** Whether an end of the other chord is within reach of this one, and is not one of its own ends. */
function reachesEnd(ends: Float64Array, chord: number, reach: number, other: number): boolean {
  const x = ends[4 * chord];
  const y = ends[4 * chord + 1];
  const dx = ends[4 * chord + 2] - x;
  const dy = ends[4 * chord + 3] - y;
  for (let end = 2 * other; end < 2 * other + 2; end++)
    if (
      squaredOffset(ends[2 * end] - x, ends[2 * end + 1] - y, dx, dy) <= reach * reach &&
      !samePlace(ends, end, 2 * chord) &&
      !samePlace(ends, end, 2 * chord + 1)
    )
      return true;
  return false;
}
