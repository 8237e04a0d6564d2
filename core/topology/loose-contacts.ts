import { IntList } from '../geometry/int-list.js';
import type { Pace } from '../model/pace.js';
import { runChunks, type Task } from '../threads/chunks.js';
import { ContactSearch } from './contact-search.js';
import { type ArcRanges, cutIntoPieces, type Pieces } from './pieces.js';

const CHUNK_PIECES = 2048;
const THREADS_FROM_PIECES = 250_000;

/** Crossings and touches without a shared vertex. A segment is named by its first vertex. */
export interface LooseContacts {
  /** Three numbers for each: one segment, the other, and CROSSING or TOUCHING. */
  pairs: Int32Array;
  /** Segments in a tangle. Each has a contact, but those with the others in this list may be missing. */
  tangled: Int32Array;
}

/** The contacts of each piece with those in later slots, and the slots that are in a tangle and were passed over. */
export const contactsTask: Task<Pieces, { pairs: Int32Array; tangledSlots: number[] }> = {
  name: 'contacts',
  open(pieces) {
    const search = new ContactSearch(pieces);
    return (chunk) => {
      const tangledSlots: number[] = [];
      search.forgetWitnesses();
      const end = Math.min(pieces.first.length, (chunk + 1) * CHUNK_PIECES);
      for (let slot = chunk * CHUNK_PIECES; slot < end; slot++) if (!search.examine(slot)) tangledSlots.push(slot);
      return { pairs: search.walk.takePairs(), tangledSlots };
    };
  },
};

export async function findLooseContacts(arcs: ArcRanges, pace: Pace, threads?: number): Promise<LooseContacts> {
  const pieces = cutIntoPieces(arcs);
  const count = pieces.first.length;
  const chunks = Math.ceil(count / CHUNK_PIECES);
  pace.begin('Finding crossings', count);
  const work = { chunks, chunkSize: CHUNK_PIECES, threads: count < THREADS_FROM_PIECES ? 1 : threads };
  const outputs = await runChunks(contactsTask, pieces, work, pace);

  const tangled = new IntList();
  const isTangled = new Uint8Array(count);
  const listSegments = (slot: number): void => {
    for (let i = 0; i < pieces.segments[slot]; i++) tangled.push(pieces.first[slot] + i);
  };
  for (const { tangledSlots } of outputs)
    for (const slot of tangledSlots) {
      isTangled[slot] = 1;
      listSegments(slot);
    }
  const lists = outputs.map(({ pairs }) => pairs);
  if (tangled.length > 0) {
    const search = new ContactSearch(pieces);
    for (let slot = 0; slot < count; slot++) {
      if (isTangled[slot] === 0 && !search.examineEarlier(slot, isTangled)) listSegments(slot);
      if (pace.advance()) await pace.pause();
    }
    lists.push(search.walk.takePairs());
  }
  const pairs = new Int32Array(lists.reduce((sum, { length }) => sum + length, 0));
  for (let i = 0, at = 0; i < lists.length; at += lists[i++].length) pairs.set(lists[i], at);
  return { pairs, tangled: tangled.view() };
}
