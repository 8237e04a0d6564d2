import type { BoxTree, NodeFilter } from '../geometry/box-tree.js';
import { Bundles } from '../geometry/bundles.js';

/** Bundles for the slots of a chord index. A part of a chord is not added to them: it is covered by slack. */
export class ChordBundles {
  private readonly bundles: Bundles;
  /** How far from the segments of each slot and node its runs may lie, and how far its chords. */
  private readonly runSlack: Float64Array;
  private readonly chordSlack: Float64Array;

  /** Chord c is in slot c. */
  constructor(tree: BoxTree, ends: Float64Array, reach: Float64Array) {
    this.bundles = Bundles.of(tree, ends, (chord) => 2 * chord);
    this.runSlack = new Float64Array(tree.boxes.length / 4);
    this.chordSlack = new Float64Array(tree.boxes.length / 4);
    for (let chord = 0; chord < tree.order.length; chord++) this.bundles.loosen(this.runSlack, chord, reach[chord]);
  }

  add(slot: number, ends: Float64Array, chord: number, reach: number): void {
    this.bundles.add(slot, ends, 2 * chord);
    this.bundles.loosen(this.runSlack, slot, reach);
  }

  /** The slot has a new chord, whose run is part of one that it held. */
  addPart(slot: number): void {
    this.bundles.loosen(this.chordSlack, slot, this.runSlack[slot]);
  }

  /** Admits the runs that may come within `width` of the line through a chord. */
  runsAlong(ends: Float64Array, chord: number, width: number): NodeFilter {
    return this.bundles.along(ends, 2 * chord, width, this.runSlack);
  }

  /** The same for chords. One that joins this one and leaves the band can neither cross it nor be passed over. */
  chordsAlong(ends: Float64Array, chord: number, width: number): NodeFilter {
    return this.bundles.along(ends, 2 * chord, width, this.chordSlack).withoutFans();
  }
}
