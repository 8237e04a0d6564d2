import { BoxTree } from '../geometry/box-tree.js';
import { segmentNearBox } from '../geometry/boxes.js';
import { Bundles } from '../geometry/bundles.js';
import { IntList } from '../geometry/int-list.js';
import { contact, TOUCHING } from '../geometry/predicates.js';
import type { Pace } from '../model/pace.js';
import { runChunks, type Task } from '../threads/chunks.js';
import { type ArcRanges, cutIntoPieces, LONGEST_PIECE, type Pieces } from './pieces.js';

/** A piece with more neighbours than this may lie in a tangle, where listing every contact takes quadratic time. */
const CROWD = 128;
const CROWD_IN_BUNDLES = 24;
/** Unless the whole layer is crowded, a piece with fewer contacts than this is only a long one. */
const TANGLE_CONTACTS = 64;
const LIKELIEST = 16;
const CHUNK_PIECES = 2048;
const THREADS_FROM_PIECES = 250_000;

/** Crossings and touches without a shared vertex. A segment is named by its first vertex. */
export interface LooseContacts {
  /** Three numbers for each: one segment, the other, and CROSSING or TOUCHING. */
  pairs: Int32Array;
  /** Segments in a tangle. Each has a contact, but its contacts with the others in this list are missing. */
  tangled: Int32Array;
}

/** The contacts of each piece with those in later slots, and the slots that are in a tangle and were passed over. */
export const contactsTask: Task<Pieces, { pairs: Int32Array; tangledSlots: number[] }> = {
  name: 'contacts',
  open(pieces) {
    const search = new ContactSearch(pieces);
    return (chunk) => {
      const tangledSlots: number[] = [];
      const end = Math.min(pieces.first.length, (chunk + 1) * CHUNK_PIECES);
      for (let slot = chunk * CHUNK_PIECES; slot < end; slot++) if (!search.examine(slot)) tangledSlots.push(slot);
      return { pairs: search.takePairs(), tangledSlots };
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
  for (const slot of outputs.flatMap(({ tangledSlots }) => tangledSlots)) {
    isTangled[slot] = 1;
    for (let i = 0; i < pieces.segments[slot]; i++) tangled.push(pieces.first[slot] + i);
  }
  const lists = outputs.map(({ pairs }) => pairs);
  if (tangled.length > 0) {
    const search = new ContactSearch(pieces);
    for (let slot = 0; slot < count; slot++) {
      if (isTangled[slot] === 0) search.examineEarlier(slot, isTangled);
      if (pace.advance()) await pace.pause();
    }
    lists.push(search.takePairs());
  }
  const pairs = new IntList();
  for (const list of lists) for (const item of list) pairs.push(item);
  return { pairs: pairs.view(), tangled: tangled.view() };
}

class ContactSearch {
  private readonly pairs = new IntList();
  private readonly tree: BoxTree;
  private readonly bundles: Bundles | undefined;
  private contactsSeen = 0;
  private readonly near = new IntList();
  private readonly candidates = new Int32Array(LONGEST_PIECE);

  constructor(private readonly pieces: Pieces) {
    this.tree = BoxTree.revive(pieces.tree);
    this.bundles = pieces.bundles && new Bundles(this.tree, pieces.bundles);
  }

  takePairs(): Int32Array {
    const pairs = this.pairs.view().slice();
    this.pairs.length = 0;
    return pairs;
  }

  /** Records the contacts of a piece with those in later slots, unless it is in a tangle: then it returns false. */
  examine(slot: number): boolean {
    const { near } = this;
    if (!this.lookAround(slot, this.bundles ? CROWD_IN_BUNDLES : CROWD)) {
      if (this.isTangled(slot)) return false;
      if (this.contactsSeen === 0) return true;
    }
    for (let i = 0; i < near.length; i++) if (near.items[i] > slot) this.compare(slot, near.items[i], true);
    return true;
  }

  /** Records the contacts of a piece with the chosen ones in earlier slots. */
  examineEarlier(slot: number, chosen: Uint8Array): void {
    this.lookAround(slot);
    for (const other of this.near.view()) if (other < slot && chosen[other] !== 0) this.compare(slot, other, true);
  }

  /** Fills `near`, or stops at `limit` and returns false. */
  private lookAround(slot: number, limit?: number): boolean {
    const { xy, first } = this.pieces;
    const i = 2 * first[slot];
    const filter = this.bundles?.along(xy[i], xy[i + 1], xy[i + 2] - xy[i], xy[i + 3] - xy[i + 1], 0);
    return this.tree.searchAround(slot, this.near, limit, filter);
  }

  /** Whether a crowded piece has many contacts, and one on each segment. If not, leaves all its neighbours in `near`. */
  private isTangled(slot: number): boolean {
    const { near } = this;
    const all = (-1 >>> (32 - this.pieces.segments[slot])) | 0;
    const enough = this.bundles ? 1 : TANGLE_CONTACTS;
    let met = 0;
    const settles = (other: number): boolean => {
      if (other !== slot) met |= this.compare(slot, other, false);
      return met === all && this.contactsSeen >= enough;
    };
    this.contactsSeen = 0;
    // The slots beside this one have their middles nearest to its own, so they are the likeliest to cross it.
    const end = Math.min(this.pieces.first.length, slot + LIKELIEST);
    for (let other = Math.max(0, slot - LIKELIEST); other < end; other++) if (settles(other)) return true;
    for (let seen = 0, complete = false; ; complete = this.lookAround(slot, 8 * seen)) {
      while (seen < near.length) if (settles(near.items[seen++])) return true;
      if (complete) return false;
    }
  }

  /** One bit for each segment of the first piece that has a contact with the second. */
  private compare(slot: number, other: number, record: boolean): number {
    const { candidates } = this;
    const { xy, first: firsts, segments, group } = this.pieces;
    const { boxes } = this.tree;
    if (group !== undefined && group[slot] !== group[other]) return 0;
    const minX = boxes[4 * other];
    const minY = boxes[4 * other + 1];
    const maxX = boxes[4 * other + 2];
    const maxY = boxes[4 * other + 3];
    const first = firsts[slot];
    let count = 0;
    for (let s = first, end = first + segments[slot]; s < end; s++)
      if (segmentNearBox(xy, s, s + 1, minX, minY, maxX, maxY)) candidates[count++] = s;
    if (count === 0) return 0;

    let met = 0;
    const at = 4 * slot;
    for (let t = firsts[other], end = t + segments[other]; t < end; t++) {
      if (!segmentNearBox(xy, t, t + 1, boxes[at], boxes[at + 1], boxes[at + 2], boxes[at + 3])) continue;
      const left = xy[2 * t] < xy[2 * t + 2] ? xy[2 * t] : xy[2 * t + 2];
      const right = xy[2 * t] < xy[2 * t + 2] ? xy[2 * t + 2] : xy[2 * t];
      const bottom = xy[2 * t + 1] < xy[2 * t + 3] ? xy[2 * t + 1] : xy[2 * t + 3];
      const top = xy[2 * t + 1] < xy[2 * t + 3] ? xy[2 * t + 3] : xy[2 * t + 1];
      for (let i = 0; i < count; i++) {
        const s = candidates[i];
        if (!segmentNearBox(xy, s, s + 1, left, bottom, right, top)) continue;
        const kind = contact(xy, s, s + 1, xy, t, t + 1);
        if (kind < TOUCHING) continue;
        met |= 1 << (s - first);
        this.contactsSeen++;
        if (!record) continue;
        this.pairs.push(s);
        this.pairs.push(t);
        this.pairs.push(kind);
      }
    }
    return met;
  }
}
