import { enlarged } from '../geometry/int-list.js';

export const GONE = 0;
export const LIVE = 1;
/** Set aside while others are tried in its place. */
export const HIDDEN = 2;

const BLOCK_BITS = 4;

/** The chords of a draft, in columns, found by their first vertex. */
export class ChordTable {
  /** How many numbers have been given out. */
  count = 0;
  live = 0;
  first: Int32Array;
  last: Int32Array;
  arc: Int32Array;
  state: Uint8Array;
  /** A chain of 1 + chord for each block of first vertices, far smaller than an entry for each vertex. */
  private readonly blockHead: Int32Array;
  private blockNext: Int32Array;

  constructor(vertices: number, capacity: number) {
    this.first = new Int32Array(capacity);
    this.last = new Int32Array(capacity);
    this.arc = new Int32Array(capacity);
    this.state = new Uint8Array(capacity);
    this.blockNext = new Int32Array(capacity);
    this.blockHead = new Int32Array((vertices >> BLOCK_BITS) + 1);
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

  add(arc: number, first: number, last: number): number {
    if (this.count === this.first.length) this.reserve(2 * this.count + 16);
    const chord = this.count++;
    this.first[chord] = first;
    this.last[chord] = last;
    this.arc[chord] = arc;
    this.state[chord] = LIVE;
    this.blockNext[chord] = this.blockHead[first >> BLOCK_BITS];
    this.blockHead[first >> BLOCK_BITS] = chord + 1;
    this.live++;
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

  /** Numbers the live chords from 0, in the order in which `chords` lists them. */
  renumber(chords: Int32Array): void {
    const [first, last, arc] = [this.first, this.last, this.arc].map((column) => column.slice(0, this.count));
    this.count = this.live = 0;
    this.blockHead.fill(0);
    for (let i = 0; i < chords.length; i++) this.add(arc[chords[i]], first[chords[i]], last[chords[i]]);
  }

  private reserve(capacity: number): void {
    this.first = enlarged(this.first, capacity);
    this.last = enlarged(this.last, capacity);
    this.arc = enlarged(this.arc, capacity);
    this.state = enlarged(this.state, capacity);
    this.blockNext = enlarged(this.blockNext, capacity);
  }
}
