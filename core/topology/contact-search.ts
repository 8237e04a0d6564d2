import { BoxTree, type NodeFilter } from '../geometry/box-tree.js';
import { Bundles } from '../geometry/bundles.js';
import { IntList } from '../geometry/int-list.js';
import { Nearby } from '../geometry/nearby.js';
import { PieceWalk } from './piece-walk.js';
import type { Pieces } from './pieces.js';

/** A piece with more neighbours than this may lie in a tangle, where listing every contact takes quadratic time. */
const CROWD = 128;
const CROWD_IN_BUNDLES = 24;
/** Unless the whole layer is crowded, a piece with fewer contacts than this is only a long one. */
const TANGLE_CONTACTS = 64;
const LIKELIEST = 16;
const WITNESSES = 16;
/** So few neighbours are not worth sifting. */
const FEW = 4;

/** Chooses which pieces to compare, and tells when one is in a tangle. */
export class ContactSearch {
  readonly walk: PieceWalk;
  private readonly tree: BoxTree;
  private readonly nearby: Nearby;
  private readonly bundles: Bundles | undefined;
  /** In bundles: the slots that last showed a segment to be in a tangle. Its neighbours tend to cross them too. */
  private readonly witnesses: number[] = [];
  private readonly near = new IntList();

  constructor(private readonly pieces: Pieces) {
    this.walk = new PieceWalk(pieces);
    this.tree = BoxTree.revive(pieces.tree);
    this.nearby = new Nearby(this.tree);
    this.bundles = pieces.bundles && new Bundles(this.tree, pieces.bundles);
  }

  /** What is found from here on does not depend on what was examined before. */
  forgetWitnesses(): void {
    this.witnesses.length = 0;
  }

  /** Records the contacts of a piece with those in later slots, unless it is in a tangle: then it returns false. */
  examine(slot: number): boolean {
    const { near } = this;
    if (this.meetsWitness(slot)) return false;
    if (!this.lookAfter(slot)) {
      if (this.isTangled(slot)) return false;
      if (this.walk.contactsSeen === 0) return true;
    }
    if (near.length > FEW) this.walk.dropThoseAside(slot, near);
    for (let i = 0; i < near.length; i++) if (near.items[i] > slot) this.walk.compare(slot, near.items[i], true);
    return true;
  }

  /** The same, with the chosen pieces in earlier slots. A piece may turn out to be in a tangle only among those. */
  examineEarlier(slot: number, chosen: Uint8Array): boolean {
    const { near } = this;
    if (this.meetsWitness(slot)) return false;
    if (!this.lookAround(slot, this.bundles ? CROWD_IN_BUNDLES : CROWD) && this.isTangled(slot)) return false;
    for (let i = 0; i < near.length; i++)
      if (near.items[i] < slot && chosen[near.items[i]] !== 0) this.walk.compare(slot, near.items[i], true);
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
    return this.bundles?.along(this.pieces.xy, this.pieces.first[slot], 0).withoutFans();
  }

  private meetsWitness(slot: number): boolean {
    const { witnesses } = this;
    for (let i = 0; i < witnesses.length; i++)
      if (witnesses[i] !== slot && this.walk.compare(slot, witnesses[i], false)) return true;
    return false;
  }

  /** Whether a crowded piece has many contacts, and one on each segment. If not, leaves all its neighbours in `near`. */
  private isTangled(slot: number): boolean {
    const { near } = this;
    const all = (-1 >>> (32 - this.pieces.segments[slot])) | 0;
    const enough = this.bundles ? 1 : TANGLE_CONTACTS;
    let met = 0;
    const settles = (other: number): boolean => {
      if (other !== slot) met |= this.walk.compare(slot, other, false);
      if (met !== all || this.walk.contactsSeen < enough) return false;
      if (this.bundles && this.witnesses.unshift(other) > WITNESSES) this.witnesses.pop();
      return true;
    };
    this.walk.contactsSeen = 0;
    // The slots beside this one have their middles nearest to its own, so they are the likeliest to cross it.
    const end = Math.min(this.pieces.first.length, slot + LIKELIEST);
    for (let other = Math.max(0, slot - LIKELIEST); other < end; other++) if (settles(other)) return true;
    for (let seen = 0, limit = CROWD_IN_BUNDLES; ; limit *= 8) {
      const complete = this.lookAround(slot, limit);
      while (seen < near.length) if (settles(near.items[seen++])) return true;
      if (complete) return false;
    }
  }
}
