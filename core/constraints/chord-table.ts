import { BoxTree } from '../geometry/box-tree.js';
import { writeBox } from '../geometry/boxes.js';
import { enlarged, IntList } from '../geometry/int-list.js';
import { reachOf } from './reach.js';

export const GONE = 0;
export const LIVE = 1;
/** Set aside while others are tried in its place. */
export const HIDDEN = 2;

const BLOCK_BITS = 4;

/**
 * The chords of a draft, found by their first vertex or by their runs' boxes. The index is packed once; a later chord
 * hangs in the slot of one that it replaced. Chord numbers hold only until `tidy`, so queues should hold vertices.
 */
export class ChordTable {
  /** How many numbers have been given out. */
  count = 0;
  live = 0;
  first: Int32Array;
  last: Int32Array;
  arc: Int32Array;
  state: Uint8Array;
  /** The box and the reach of each run, once `tidy` has been called. */
  boxes: Float64Array = new Float64Array(0);
  reach: Float64Array = new Float64Array(0);

  /** Chains of 1 + chord, for each block of first vertices and for each slot. */
  private readonly blockHead: Int32Array;
  private blockNext: Int32Array;
  private slotHead: Int32Array = new Int32Array(0);
  private slotNext: Int32Array = new Int32Array(0);
  private slot: Int32Array = new Int32Array(0);
  private tree: BoxTree | undefined;
  private readonly slots = new IntList();
  /** The work that long chains have cost since the index was packed. */
  private waste = 0;

  constructor(
    private readonly xy: Float64Array,
    capacity: number,
  ) {
    this.first = new Int32Array(capacity);
    this.last = new Int32Array(capacity);
    this.arc = new Int32Array(capacity);
    this.state = new Uint8Array(capacity);
    this.blockNext = new Int32Array(capacity);
    this.blockHead = new Int32Array((xy.length >> (BLOCK_BITS + 1)) + 1);
  }

  /** The live chord that starts at a vertex, or -1. */
  at(vertex: number): number {
    let chord = this.blockHead[vertex >> BLOCK_BITS] - 1;
    while (chord >= 0 && (this.first[chord] !== vertex || this.state[chord] !== LIVE))
      chord = this.blockNext[chord] - 1;
    return chord;
  }

  /** Whether the chord is a segment of the original. */
  isOriginal(chord: number): boolean {
    return this.last[chord] - this.first[chord] === 1;
  }

  /** Adds a live chord. Once there is an index, `predecessor` is a chord whose place it takes. */
  add(arc: number, first: number, last: number, predecessor = -1): number {
    if (this.count === this.first.length) this.reserve(Math.ceil(1.5 * this.count) + 16);
    const chord = this.count++;
    this.first[chord] = first;
    this.last[chord] = last;
    this.arc[chord] = arc;
    this.state[chord] = LIVE;
    this.live++;
    this.chainInBlock(chord);
    if (this.tree) {
      this.measure(chord);
      this.chainInSlot(chord, this.slot[predecessor]);
      this.tree.grow(this.slot[chord], this.boxes, 4 * chord);
    }
    return chord;
  }

  remove(chord: number): void {
    const { blockHead, blockNext } = this;
    this.state[chord] = GONE;
    this.live--;
    const block = this.first[chord] >> BLOCK_BITS;
    let before = blockHead[block] - 1;
    if (before === chord) blockHead[block] = blockNext[chord];
    else {
      while (blockNext[before] - 1 !== chord) before = blockNext[before] - 1;
      blockNext[before] = blockNext[chord];
    }
  }

  /** Fills `found` with the live chords whose runs' boxes meet this one. */
  search(minX: number, minY: number, maxX: number, maxY: number, found: IntList): void {
    const { slots, slotHead, slotNext, state, boxes } = this;
    found.length = 0;
    this.tree?.search(minX, minY, maxX, maxY, slots);
    let visited = 0;
    for (let i = 0; i < slots.length; i++) {
      const slot = slots.items[i];
      for (let chord = slotHead[slot] - 1, before = -1; chord >= 0; chord = slotNext[chord] - 1, visited++) {
        if (state[chord] === GONE) {
          if (before < 0) slotHead[slot] = slotNext[chord];
          else slotNext[before] = slotNext[chord];
          continue;
        }
        before = chord;
        const at = 4 * chord;
        if (boxes[at] > maxX || boxes[at + 1] > maxY || boxes[at + 2] < minX || boxes[at + 3] < minY) continue;
        if (state[chord] === LIVE) found.push(chord);
      }
    }
    this.waste += Math.max(0, visited - 2 * found.length - 8);
  }

  /** Packs the index if there is none, or if changes have worn it. That renumbers the chords, neighbours together. */
  tidy(): void {
    const packed = this.slotHead.length;
    if (this.tree && this.waste < 32 * this.live && 2 * this.live > packed && this.count < 3 * this.live + 64) return;
    const { live } = this;
    const chords = new Int32Array(live);
    const boxes = new Float64Array(4 * live);
    const reach = new Float64Array(live);
    for (let chord = 0, i = 0; chord < this.count; chord++) {
      if (this.state[chord] !== LIVE) continue;
      if (this.tree) for (let k = 0; k < 4; k++) boxes[4 * i + k] = this.boxes[4 * chord + k];
      else writeBox(this.xy, this.first[chord], this.last[chord], boxes, 4 * i);
      reach[i] = this.tree ? this.reach[chord] : reachOf(this.xy, this.first[chord], this.last[chord]);
      chords[i++] = chord;
    }
    const { order, boxes: sortedBoxes } = (this.tree = new BoxTree(boxes, live));
    const { first, last, arc } = this;
    this.first = this.last = this.arc = new Int32Array(0);
    this.boxes = sortedBoxes.subarray(0, 4 * live);
    this.reach = new Float64Array(0);
    this.state = new Uint8Array(0);
    this.slot = this.slotNext = this.blockNext = this.first;
    this.reserve(Math.ceil(1.25 * live) + 16);
    this.slotHead = new Int32Array(live);
    this.blockHead.fill(0);
    this.state.fill(LIVE, 0, live);
    for (let chord = 0; chord < live; chord++) {
      const old = chords[order[chord]];
      this.first[chord] = first[old];
      this.last[chord] = last[old];
      this.arc[chord] = arc[old];
      this.reach[chord] = reach[order[chord]];
      this.chainInBlock(chord);
      this.chainInSlot(chord, chord);
    }
    this.count = live;
    this.waste = 0;
  }

  private measure(chord: number): void {
    writeBox(this.xy, this.first[chord], this.last[chord], this.boxes, 4 * chord);
    this.reach[chord] = reachOf(this.xy, this.first[chord], this.last[chord]);
  }

  private chainInBlock(chord: number): void {
    const block = this.first[chord] >> BLOCK_BITS;
    this.blockNext[chord] = this.blockHead[block];
    this.blockHead[block] = chord + 1;
  }

  private chainInSlot(chord: number, slot: number): void {
    this.slot[chord] = slot;
    this.slotNext[chord] = this.slotHead[slot];
    this.slotHead[slot] = chord + 1;
  }

  private reserve(capacity: number): void {
    this.first = enlarged(this.first, capacity);
    this.last = enlarged(this.last, capacity);
    this.arc = enlarged(this.arc, capacity);
    this.state = enlarged(this.state, capacity);
    this.blockNext = enlarged(this.blockNext, capacity);
    if (!this.tree) return;
    this.boxes = enlarged(this.boxes, 4 * capacity);
    this.reach = enlarged(this.reach, capacity);
    this.slot = enlarged(this.slot, capacity);
    this.slotNext = enlarged(this.slotNext, capacity);
  }
}
