import { IntList } from '../geometry/int-list.js';
import { contact, CROSSING } from '../geometry/predicates.js';
import type { ChordTable } from './chord-table.js';

/** More chords than this are quicker to find through the index. */
const MOST_TRIED = 6;

/**
 * Remembers which stretch of the course was in the way of a chord that had to be split. The same stretch is nearly always
 * in the way of merging it again, which then needs no search. These are hints: one that is lost costs time,
 * and may change the order of the merges, but cannot break a rule.
 */
export class Partings {
  /** By the number of the chord that starts at the vertex: that vertex, and the ends of the stretch. */
  private readonly records = new IntList();

  constructor(
    private readonly xy: Float64Array,
    private readonly chords: ChordTable,
  ) {}

  note(vertex: number, blockerFirst: number, blockerLast: number): void {
    this.records.reserve(3 * this.chords.first.length);
    const { items } = this.records;
    const at = 3 * this.chords.at(vertex);
    items[at] = vertex;
    items[at + 1] = blockerFirst;
    items[at + 2] = blockerLast;
  }

  /** Hands the record of a chord that has just been split to its first part. */
  inherit(gone: number): void {
    const { items } = this.records;
    const vertex = this.chords.first[gone];
    if (3 * gone + 2 < items.length && items[3 * gone] === vertex)
      this.note(vertex, items[3 * gone + 1], items[3 * gone + 2]);
  }

  /** Where a chord starts that the one from `first` to `last`, in place of `vertex`, would cross; -1 if none is known. */
  blockerOf(first: number, vertex: number, last: number): number {
    const { xy, chords } = this;
    const { items } = this.records;
    const at = 3 * chords.at(vertex);
    if (at + 2 >= items.length || items[at] !== vertex) return -1;
    for (let start = items[at + 1], tried = 0; start < items[at + 2] && tried < MOST_TRIED; tried++) {
      const chord = chords.at(start);
      if (chord < 0) break;
      if (contact(xy, first, last, xy, start, chords.last[chord]) === CROSSING) return start;
      start = chords.last[chord];
    }
    return -1;
  }
}
