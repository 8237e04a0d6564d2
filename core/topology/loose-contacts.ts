import { BoxTree } from '../geometry/box-tree.js';
import { segmentNearBox } from '../geometry/boxes.js';
import { IntList } from '../geometry/int-list.js';
import { contact, TOUCHING } from '../geometry/predicates.js';
import type { Pace } from '../model/pace.js';
import { cutIntoPieces, LONGEST_PIECE, type Pieces } from './pieces.js';

/** A piece with more neighbours than this lies in a tangle, where listing every contact could take quadratic time. */
const CROWD = 256;

export interface ArcRanges {
  xy: Float64Array;
  first: Int32Array;
  last: Int32Array;
  /** If present, only arcs with the same value can meet. */
  group?: Int32Array;
}

/** Crossings and touches without a shared vertex. A segment is named by its first vertex. */
export interface LooseContacts {
  /** Three numbers for each: one segment, the other, and CROSSING or TOUCHING. */
  pairs: Int32Array;
  /** Segments in a tangle. Each has a contact, but its contacts with the others in this list may be missing. */
  tangled: Int32Array;
}

export async function findLooseContacts(arcs: ArcRanges, pace: Pace): Promise<LooseContacts> {
  const search = new ContactSearch(arcs, cutIntoPieces(arcs.xy, arcs.first, arcs.last));
  pace.begin('Finding crossings', search.pieces.count);
  for (let slot = 0; slot < search.pieces.count; slot++) {
    search.examine(slot);
    if (pace.advance()) await pace.pause();
  }
  return { pairs: search.pairs.view(), tangled: search.tangled.view() };
}

class ContactSearch {
  readonly pairs = new IntList();
  readonly tangled = new IntList();
  private readonly xy: Float64Array;
  private readonly group: Int32Array | undefined;
  private readonly tree: BoxTree;
  private readonly near = new IntList();
  private readonly candidates = new Int32Array(LONGEST_PIECE);
  /** Slots that stopped looking, so that later ones must look at them. */
  private readonly gaveUp: Uint8Array;

  constructor(
    arcs: ArcRanges,
    readonly pieces: Pieces,
  ) {
    this.xy = arcs.xy;
    this.group = arcs.group;
    this.tree = new BoxTree(pieces.boxes, pieces.count);
    this.gaveUp = new Uint8Array(pieces.count);
  }

  /** Records the contacts of a piece with those in later slots. */
  examine(slot: number): void {
    const { near, gaveUp } = this;
    if (!this.lookAround(slot, CROWD) && this.isTangled(slot)) return;
    for (let i = 0; i < near.length; i++) {
      const other = near.items[i];
      if (other > slot || gaveUp[other] !== 0) this.compare(slot, other, true);
    }
  }

  private lookAround(slot: number, limit: number): boolean {
    const { boxes } = this.tree;
    const i = 4 * slot;
    return this.tree.search(boxes[i], boxes[i + 1], boxes[i + 2], boxes[i + 3], this.near, limit);
  }

  /** Whether every segment of a crowded piece has a contact. If not, leaves all of its neighbours in `near`. */
  private isTangled(slot: number): boolean {
    const { near, pieces } = this;
    const piece = this.tree.order[slot];
    const all = -1 >>> (32 - (pieces.last[piece] - pieces.first[piece]));
    let met = 0;
    for (let limit = CROWD, seen = 0, complete = false; !complete; limit *= 4) {
      complete = this.lookAround(slot, limit);
      for (; seen < near.length; seen++) {
        if (near.items[seen] !== slot) met |= this.compare(slot, near.items[seen], false);
        if (met >>> 0 !== all) continue;
        for (let v = pieces.first[piece]; v < pieces.last[piece]; v++) this.tangled.push(v);
        this.gaveUp[slot] = 1;
        return true;
      }
    }
    return false;
  }

  /** One bit for each segment of the first piece that has a contact with the second. */
  private compare(slot: number, otherSlot: number, record: boolean): number {
    const { xy, pieces, group, candidates } = this;
    const { boxes, order } = this.tree;
    const piece = order[slot];
    const other = order[otherSlot];
    if (group !== undefined && group[pieces.arc[piece]] !== group[pieces.arc[other]]) return 0;
    const minX = Math.max(boxes[4 * slot], boxes[4 * otherSlot]);
    const minY = Math.max(boxes[4 * slot + 1], boxes[4 * otherSlot + 1]);
    const maxX = Math.min(boxes[4 * slot + 2], boxes[4 * otherSlot + 2]);
    const maxY = Math.min(boxes[4 * slot + 3], boxes[4 * otherSlot + 3]);
    const first = pieces.first[piece];
    let count = 0;
    for (let s = first, end = pieces.last[piece]; s < end; s++)
      if (segmentNearBox(xy, s, s + 1, minX, minY, maxX, maxY)) candidates[count++] = s;
    let met = 0;
    for (let t = pieces.first[other], end = pieces.last[other]; count > 0 && t < end; t++) {
      if (!segmentNearBox(xy, t, t + 1, minX, minY, maxX, maxY)) continue;
      const left = Math.min(xy[2 * t], xy[2 * t + 2]);
      const bottom = Math.min(xy[2 * t + 1], xy[2 * t + 3]);
      const right = Math.max(xy[2 * t], xy[2 * t + 2]);
      const top = Math.max(xy[2 * t + 1], xy[2 * t + 3]);
      for (let i = 0; i < count; i++) {
        const s = candidates[i];
        if (!segmentNearBox(xy, s, s + 1, left, bottom, right, top)) continue;
        const kind = contact(xy, s, s + 1, xy, t, t + 1);
        if (kind < TOUCHING) continue;
        met |= 1 << (s - first);
        if (!record) continue;
        this.pairs.push(s);
        this.pairs.push(t);
        this.pairs.push(kind);
      }
    }
    return met;
  }
}
