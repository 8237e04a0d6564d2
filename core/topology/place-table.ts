import { samePlace } from '../geometry/boxes.js';
import { ownerOf } from '../geometry/shapes.js';
import type { Paths } from './paths.js';
import { hashPlace, wordsOf } from './place-hash.js';

/** A hash table of one vertex for each place, and for each group of paths. */
export class PlaceTable {
  /** 1 + a vertex. */
  private readonly slots: Int32Array;
  private readonly words: Int32Array;
  private readonly oneGroup: boolean;

  constructor(
    private readonly paths: Paths,
    private readonly groups: Int32Array,
    capacity: number,
  ) {
    // A small table can afford to be sparse. A large one is mostly for a coverage, which half fills its capacity.
    this.slots = new Int32Array(Math.ceil(1.125 * capacity) + Math.min(2 * capacity, 1 << 21) + 1);
    this.words = wordsOf(paths.xy);
    this.oneGroup = groups.every((group) => group === groups[0]);
  }

  /** The vertex that the table has at this one's place, or -1. */
  find(vertex: number, group: number): number {
    return this.slots[this.slotOf(vertex, group)] - 1;
  }

  /** The same, but where there is none the table takes this one, and returns it. */
  claim(vertex: number, group: number): number {
    return (this.slots[this.slotOf(vertex, group)] ||= vertex + 1) - 1;
  }

  private slotOf(vertex: number, group: number): number {
    const { slots, paths, groups, oneGroup } = this;
    let at = ((hashPlace(this.words, vertex) + Math.imul(group, 0x9e3779b1)) & 0x7fffffff) % slots.length;
    for (let held; (held = slots[at] - 1) >= 0; at = at + 1 < slots.length ? at + 1 : 0)
      if (samePlace(paths.xy, held, vertex) && (oneGroup || groups[ownerOf(paths.start, held)] === group)) break;
    return at;
  }
}
