import { BoxTree, NO_LIMIT, type NodeFilter } from '../geometry/box-tree.js';
import { CROWDED } from '../geometry/bundles.js';
import { liesAside, squaredOffset } from '../geometry/distance.js';
import { enlarged, type IntList } from '../geometry/int-list.js';
import { Nearby } from '../geometry/nearby.js';
import { sharedFloats } from '../geometry/shared-arrays.js';
import { touchAhead } from '../threads/touch-ahead.js';
import { ChordBundles } from './chord-bundles.js';
import { type ChordTable, GONE, LIVE } from './chord-table.js';
import { measureRun } from './reach.js';
import type { Probe } from './rule.js';
import type { PackedChords } from './screen.js';

/**
 * Finds the chords near a chord or a point. The tree is packed over the boxes of the runs. A later chord hangs in the
 * slot of one that it replaced, and the tree is packed again only when that has worn it.
 */
export class ChordIndex {
  /** The box of each chord's run. */
  boxes: Float64Array;
  reach: Float64Array;
  /** x and y of both ends of each chord: neighbours lie together here, as they do not in the course. */
  ends: Float64Array;
  private slot: Int32Array;
  /** A chain of 1 + chord for each slot. */
  private slotHead: Int32Array = new Int32Array(0);
  private slotNext: Int32Array;
  private tree!: BoxTree;
  private nearby!: Nearby;
  private bundles: ChordBundles | undefined;
  private readonly point = new Float64Array(4);
  /** The work that long chains have cost since the tree was packed. */
  private waste = 0;

  /** Renumbers the chords, neighbours together. */
  constructor(
    private readonly xy: Float64Array,
    private readonly chords: ChordTable,
  ) {
    const capacity = chords.first.length;
    [this.boxes, this.reach, this.ends] = [4, 1, 4].map((stride) => {
      const column = sharedFloats(stride * capacity);
      touchAhead(column.subarray(0, stride * chords.count));
      return column;
    });
    this.slot = new Int32Array(capacity);
    this.slotNext = new Int32Array(capacity);
    for (let chord = 0; chord < chords.count; chord++) this.measure(chord);
    this.pack();
  }

  /** Valid until the first change. Undefined for chords in bundles, whose boxes tell nothing. */
  packed(): PackedChords | undefined {
    return this.bundles ? undefined : { tree: this.tree, ends: this.ends, reach: this.reach };
  }

  /** A distance larger than any rounding in arithmetic on the chords. */
  get rounding(): number {
    return this.tree.rounding;
  }

  /** The slot of a chord. Those with close numbers lie close together, on the map and in memory. */
  slotOf(chord: number): number {
    return this.slot[chord];
  }

  /** Takes in a new chord, which has the place of `predecessor`. */
  add(chord: number, predecessor: number): void {
    if (chord >= this.slot.length) this.reserve(this.chords.first.length);
    this.measure(chord);
    this.copyEnds(chord);
    this.hang(chord, this.slot[predecessor]);
    const { first, last } = this.chords;
    if (first[chord] >= first[predecessor] && last[chord] <= last[predecessor])
      return this.bundles?.addPart(this.slot[chord]);
    this.nearby.forget(this.tree.grow(this.slot[chord], this.boxes, 4 * chord));
    this.bundles?.add(this.slot[chord], this.ends, chord, this.reach[chord]);
  }

  /** Packs the tree again if it is worn, which renumbers the chords. */
  tidy(): void {
    const { live, count } = this.chords;
    if (this.waste > 32 * live || 2 * live < this.slotHead.length || count > 3 * live + 64) this.pack();
  }

  /**
   * Fills `probe.near` with the other live chords that may enter the band around the probe's, which is as wide as its
   * reach; with `runsToo`, also with those whose runs may. Without it, one that only joins the probe's may be missing.
   */
  findNeighbours({ chord: own, near }: Probe, runsToo: boolean): void {
    const { ends, boxes, reach, bundles } = this;
    const { state } = this.chords;
    const x = ends[4 * own];
    const y = ends[4 * own + 1];
    const dx = ends[4 * own + 2] - x;
    const dy = ends[4 * own + 3] - y;
    const filter = runsToo ? bundles?.runsAlong(ends, own, reach[own]) : bundles?.chordsAlong(ends, own, reach[own]);
    this.gather(own, boxes, 4 * own, filter, near);
    const span = Math.sqrt(dx * dx + dy * dy);
    const band = span * (reach[own] + this.tree.rounding);
    const { items, length } = near;
    let kept = 0;
    for (let i = 0; i < length; i++) {
      const chord = (items[kept] = items[i]);
      const clear = liesAside(ends, chord, x, y, dx, dy, runsToo ? band + span * reach[chord] : band);
      kept += (+clear ^ 1) & +(state[chord] === LIVE) & +(chord !== own);
    }
    near.length = kept;
  }

  /** Fills `found` with the live chords whose runs could pass over the first vertex of a chord, and do not end there. */
  findChordsOver(start: number, found: IntList): void {
    const { ends, reach, point } = this;
    const { state } = this.chords;
    const x = (point[0] = point[2] = ends[4 * start]);
    const y = (point[1] = point[3] = ends[4 * start + 1]);
    this.gather(start, point, 0, this.bundles?.runsAlong(ends, start, 0), found);
    const { items, length } = found;
    found.length = 0;
    for (let i = 0; i < length; i++) {
      const chord = items[i];
      const ax = ends[4 * chord];
      const ay = ends[4 * chord + 1];
      const bx = ends[4 * chord + 2];
      const by = ends[4 * chord + 3];
      if (squaredOffset(x - ax, y - ay, bx - ax, by - ay) >= reach[chord] * reach[chord]) continue;
      if (state[chord] === LIVE && !(x === ax && y === ay) && !(x === bx && y === by)) items[found.length++] = chord;
    }
  }

  /** Unhooks the chords that are gone from the slot of one of them. */
  sweep(gone: number): void {
    const { slotHead, slotNext } = this;
    const { state } = this.chords;
    const slot = this.slot[gone];
    for (let chord = slotHead[slot] - 1, before = -1; chord >= 0; chord = slotNext[chord] - 1)
      if (state[chord] !== GONE) before = chord;
      else if (before < 0) slotHead[slot] = slotNext[chord];
      else slotNext[before] = slotNext[chord];
  }

  /** Fills `found` with the chords in the slots that meet the box at `boxes[at]`, which lies within that of a chord. */
  private gather(chord: number, boxes: Float64Array, at: number, filter: NodeFilter | undefined, found: IntList): void {
    const { slotHead, slotNext } = this;
    if (filter || !this.nearby.search(this.slot[chord], boxes, at, found))
      this.tree.search(boxes[at], boxes[at + 1], boxes[at + 2], boxes[at + 3], found, NO_LIMIT, filter);
    found.reserve(slotNext.length + 1);
    const { items, length: slots } = found;
    let length = 0;
    // Without a branch: a link is written in any case, and counted if it leads somewhere.
    for (let i = 0; i < slots; i++) length += +((items[length] = slotHead[items[i]] - 1) >= 0);
    for (let i = 0; i < length; i++) length += +((items[length] = slotNext[items[i]] - 1) >= 0);
    found.length = length;
    this.waste += Math.max(0, length - 2 * slots - 8);
  }

  private pack(): void {
    const { chords, boxes, reach } = this;
    const { live } = chords;
    const old = new Int32Array(live);
    for (let chord = 0, i = 0; chord < chords.count; chord++) {
      if (chords.state[chord] !== LIVE) continue;
      if (i < chord) for (let k = 0; k < 4; k++) boxes[4 * i + k] = boxes[4 * chord + k];
      old[i++] = chord;
    }
    const tree = (this.tree = new BoxTree(boxes, live));
    this.nearby = new Nearby(tree);
    const oldReach = reach.slice(0, chords.count);
    const sorted = new Int32Array(live);
    for (let chord = 0; chord < live; chord++) sorted[chord] = old[tree.order[chord]];
    chords.renumber(sorted);
    boxes.set(tree.boxes.subarray(0, 4 * live));
    this.slotHead = new Int32Array(live);
    for (let chord = 0; chord < live; chord++) {
      reach[chord] = oldReach[sorted[chord]];
      this.copyEnds(chord);
      this.hang(chord, chord);
    }
    this.bundles = tree.crowding(CROWDED) > CROWDED ? new ChordBundles(tree, this.ends, reach) : undefined;
    this.waste = 0;
  }

  private measure(chord: number): void {
    this.reach[chord] = measureRun(this.xy, this.chords.first[chord], this.chords.last[chord], this.boxes, 4 * chord);
  }

  private copyEnds(chord: number): void {
    const { xy, ends, chords } = this;
    ends[4 * chord] = xy[2 * chords.first[chord]];
    ends[4 * chord + 1] = xy[2 * chords.first[chord] + 1];
    ends[4 * chord + 2] = xy[2 * chords.last[chord]];
    ends[4 * chord + 3] = xy[2 * chords.last[chord] + 1];
  }

  private hang(chord: number, slot: number): void {
    this.slot[chord] = slot;
    this.slotNext[chord] = this.slotHead[slot];
    this.slotHead[slot] = chord + 1;
  }

  private reserve(capacity: number): void {
    this.boxes = enlarged(this.boxes, 4 * capacity);
    this.ends = enlarged(this.ends, 4 * capacity);
    this.reach = enlarged(this.reach, capacity);
    this.slot = enlarged(this.slot, capacity);
    this.slotNext = enlarged(this.slotNext, capacity);
  }
}
