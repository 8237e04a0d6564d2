import { IntList } from '../geometry/int-list.js';
import type { ChordTable } from './chord-table.js';

/**
 * Remembers which chords were split for meeting another, so that the merge pass need not find that out again. A record
 * lies under the number of the second half. It is a fact about vertices, so it does no harm if chords are renumbered.
 */
export class Partings {
  private readonly records = new IntList();

  constructor(private readonly chords: ChordTable) {}

  /** The chord from `first` to `last` met `blocker`, and has just been split in two at `vertex`. */
  note(first: number, vertex: number, last: number, blocker: readonly [first: number, last: number]): void {
    this.records.reserve(4 * this.chords.first.length);
    this.records.items.set([first, last, blocker[0], blocker[1]], 4 * this.chords.at(vertex));
  }

  /** Where a chord starts that is known to be in the way of dropping `vertex` from between these two, or else -1. */
  blockerOf(first: number, vertex: number, last: number): number {
    const { chords } = this;
    const { items } = this.records;
    const at = 4 * chords.at(vertex);
    if (at >= items.length || items[at] !== first || items[at + 1] !== last) return -1;
    const blocker = chords.at(items[at + 2]);
    return blocker >= 0 && chords.last[blocker] === items[at + 3] ? items[at + 2] : -1;
  }
}
