import { BoxTree, type NodeFilter } from '../geometry/box-tree.js';
import { Bundles } from '../geometry/bundles.js';
import { IntList } from '../geometry/int-list.js';
import { Nearby } from '../geometry/nearby.js';
import { contact, TOUCHING } from '../geometry/predicates.js';
import type { Pace } from '../model/pace.js';
import { runChunks, type Task } from '../threads/chunks.js';
import { type ArcRanges, cutIntoPieces, type Pieces } from './pieces.js';

/** A piece with more neighbours than this may lie in a tangle, where listing every contact takes quadratic time. */
const CROWD = 128;
const CROWD_IN_BUNDLES = 24;
/** Unless the whole layer is crowded, a piece with fewer contacts than this is only a long one. */
const TANGLE_CONTACTS = 64;
const LIKELIEST = 16;
const WITNESSES = 16;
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
    lists.push(search.takePairs());
  }
  const pairs = new Int32Array(lists.reduce((sum, { length }) => sum + length, 0));
  for (let i = 0, at = 0; i < lists.length; at += lists[i++].length) pairs.set(lists[i], at);
  return { pairs, tangled: tangled.view() };
}

class ContactSearch {
  private readonly pairs = new IntList();
  private readonly tree: BoxTree;
  private readonly nearby: Nearby;
  private readonly bundles: Bundles | undefined;
  private contactsSeen = 0;
  /** In bundles: the slots that last showed a segment to be in a tangle, latest first. Its neighbours tend to cross them too. */
  private readonly witnesses: number[] = [];
  private readonly near = new IntList();

  constructor(private readonly pieces: Pieces) {
    this.tree = BoxTree.revive(pieces.tree);
    this.nearby = new Nearby(this.tree);
    this.bundles = pieces.bundles && new Bundles(this.tree, pieces.bundles);
  }

  takePairs(): Int32Array {
    const pairs = this.pairs.view().slice();
    this.pairs.length = 0;
    return pairs;
  }

  forgetWitnesses(): void {
    this.witnesses.length = 0;
  }

  /** Records the contacts of a piece with those in later slots, unless it is in a tangle: then it returns false. */
  examine(slot: number): boolean {
    const { near } = this;
    if (this.meetsWitness(slot)) return false;
    if (!this.lookAfter(slot)) {
      if (this.isTangled(slot)) return false;
      if (this.contactsSeen === 0) return true;
    }
    for (let i = 0; i < near.length; i++) if (near.items[i] > slot) this.compare(slot, near.items[i], true);
    return true;
  }

  /** The same, with the chosen pieces in earlier slots. A piece may turn out to be in a tangle only among those. */
  examineEarlier(slot: number, chosen: Uint8Array): boolean {
    const { near } = this;
    if (this.meetsWitness(slot)) return false;
    if (!this.lookAround(slot, this.bundles ? CROWD_IN_BUNDLES : CROWD) && this.isTangled(slot)) return false;
    for (let i = 0; i < near.length; i++)
      if (near.items[i] < slot && chosen[near.items[i]] !== 0) this.compare(slot, near.items[i], true);
    return true;
  }

  /** Fills `near` with the later slots, or returns false in a crowd. */
  private lookAfter(slot: number): boolean {
    const { tree, near } = this;
    if (this.bundles) return tree.searchAfter(slot, near, CROWD_IN_BUNDLES, this.bandOf(slot));
    if (this.nearby.search(slot, tree.boxes, 4 * slot, near, slot + 1)) return near.length <= CROWD;
    return tree.searchAfter(slot, near, CROWD);
  }

  /** Fills `near`, or stops at `limit` and returns false. */
  private lookAround(slot: number, limit?: number): boolean {
    return this.tree.searchAround(slot, this.near, limit, this.bandOf(slot));
  }

  private bandOf(slot: number): NodeFilter | undefined {
    const { xy, first } = this.pieces;
    const i = 2 * first[slot];
    return this.bundles?.along(xy[i], xy[i + 1], xy[i + 2] - xy[i], xy[i + 3] - xy[i + 1], 0);
  }

  private meetsWitness(slot: number): boolean {
    const { witnesses } = this;
    for (let i = 0; i < witnesses.length; i++)
      if (witnesses[i] !== slot && this.compare(slot, witnesses[i], false)) return true;
    return false;
  }

  /** Whether a crowded piece has many contacts, and one on each segment. If not, leaves all its neighbours in `near`. */
  private isTangled(slot: number): boolean {
    const { near } = this;
    const all = (-1 >>> (32 - this.pieces.segments[slot])) | 0;
    const enough = this.bundles ? 1 : TANGLE_CONTACTS;
    let met = 0;
    const settles = (other: number): boolean => {
      if (other !== slot) met |= this.compare(slot, other, false);
      if (met !== all || this.contactsSeen < enough) return false;
      if (this.bundles && this.witnesses.unshift(other) > WITNESSES) this.witnesses.pop();
      return true;
    };
    this.contactsSeen = 0;
    // The slots beside this one have their middles nearest to its own, so they are the likeliest to cross it.
    const end = Math.min(this.pieces.first.length, slot + LIKELIEST);
    for (let other = Math.max(0, slot - LIKELIEST); other < end; other++) if (settles(other)) return true;
    for (let seen = 0, limit = CROWD_IN_BUNDLES; ; limit *= 8) {
      const complete = this.lookAround(slot, limit);
      while (seen < near.length) if (settles(near.items[seen++])) return true;
      if (complete) return false;
    }
  }

  /** One bit for each segment of the first piece that has a contact with the second. Walks along both at once. */
  private compare(slot: number, other: number, record: boolean): number {
    const { xy, first: firsts, segments, way, group } = this.pieces;
    const { boxes } = this.tree;
    if (group !== undefined && group[slot] !== group[other]) return 0;
    const first = firsts[slot];
    const last = first + segments[slot];
    const axis = way[slot] >> 1;
    const sign = 1 - 2 * (way[slot] & 1);
    const otherAxis = way[other] >> 1;
    const otherSign = 1 - 2 * (way[other] & 1);
    const otherLast = firsts[other] + segments[other];
    // One carries on from the other, the same way.
    if (way[slot] === way[other] && (last === firsts[other] || first === otherLast)) return 0;
    // The stretch of the other piece's way that this one's box takes up.
    const near = otherSign * boxes[4 * slot + otherAxis + 1 - otherSign];
    const far = otherSign * boxes[4 * slot + otherAxis + 1 + otherSign];
    const acrossMin = boxes[4 * slot + 1 - otherAxis];
    const acrossMax = boxes[4 * slot + 3 - otherAxis];
    let met = 0;
    let cursor = -1;
    let t = firstReaching(xy, firsts[other], otherLast, otherAxis, otherSign, near);
    for (; t < otherLast && otherSign * xy[2 * t + otherAxis] <= far; t++) {
      if (!overlaps(xy, 2 * t + 1 - otherAxis, acrossMin, acrossMax)) continue;
      const from = sign * xy[2 * t + axis];
      const to = sign * xy[2 * t + 2 + axis];
      const low = from < to ? from : to;
      const high = from < to ? to : from;
      if (cursor < 0) cursor = firstReaching(xy, first, last, axis, sign, low);
      while (cursor > first && sign * xy[2 * cursor + axis] >= low) cursor--;
      while (cursor < last && sign * xy[2 * cursor + 2 + axis] < low) cursor++;
      const a = xy[2 * t + 1 - axis];
      const b = xy[2 * t + 3 - axis];
      for (let s = cursor; s < last && sign * xy[2 * s + axis] <= high; s++)
        if (overlaps(xy, 2 * s + 1 - axis, a < b ? a : b, a < b ? b : a) && this.meet(s, t, record))
          met |= 1 << (s - first);
    }
    return met;
  }

  private meet(s: number, t: number, record: boolean): boolean {
    const { xy } = this.pieces;
    if (Math.abs(s - t) === 1 && turnsGently(xy, Math.max(s, t))) return false;
    const kind = contact(xy, s, s + 1, xy, t, t + 1);
    if (kind < TOUCHING) return false;
    this.contactsSeen++;
    if (record) for (const item of [s, t, kind]) this.pairs.push(item);
    return true;
  }
}

/** The first segment of a piece whose end has advanced to `position`, or else its last. */
function firstReaching(
  xy: Float64Array,
  first: number,
  last: number,
  axis: number,
  sign: number,
  position: number,
): number {
  for (let high = last - 1; first < high;) {
    const middle = (first + high) >> 1;
    if (sign * xy[2 * middle + 2 + axis] < position) first = middle + 1;
    else high = middle;
  }
  return first;
}

/** Whether a path turns by less than a right angle at a vertex, so that its two segments there cannot overlap. */
function turnsGently(xy: Float64Array, vertex: number): boolean {
  const i = 2 * vertex;
  return (xy[i] - xy[i - 2]) * (xy[i + 2] - xy[i]) + (xy[i + 1] - xy[i - 1]) * (xy[i + 3] - xy[i + 1]) > 0;
}

/** Whether the ordinate at `xy[at]` and that of the next vertex span any of the range. */
function overlaps(xy: Float64Array, at: number, min: number, max: number): boolean {
  return ((+(xy[at] >= min) | +(xy[at + 2] >= min)) & (+(xy[at] <= max) | +(xy[at + 2] <= max))) !== 0;
}
