import { IntList } from '../geometry/int-list.js';
import { onSegment, side } from '../geometry/predicates.js';
import { nextOutside } from '../geometry/scans.js';
import type { Run } from './rule.js';

/** So few are quicker to sort by insertion. */
const FEW = 16;

/**
 * Points that a run must not pass over on its way to its chord. Each sends a ray upwards, and the loop of run and chord
 * spells a word of the rays that it crosses. The run can slide onto the chord exactly if that word cancels to nothing.
 * Points are ordered by x and then y, which tilts the rays just enough to miss every vertex and each other.
 */
export class Obstacles {
  private readonly x: number[] = [];
  private readonly y: number[] = [];
  private readonly tag: number[] = [];
  private readonly order = new IntList();
  private readonly word = new IntList();
  private count = 0;
  /** An obstacle that the last step ran into, as a position in `order`, or -1. */
  private struck = -1;

  clear(): void {
    this.count = 0;
  }

  add(x: number, y: number, tag: number): void {
    this.x[this.count] = x;
    this.y[this.count] = y;
    this.tag[this.count++] = tag;
  }

  /** The tag of an obstacle in the run's way. One that lies on the run is not in its way; one on the chord is. */
  inTheWayOf(run: Run): number | undefined {
    if (this.count === 0) return undefined;
    const { order, word } = this;
    this.sort();
    if (!this.spell(run)) {
      this.dropThoseOn(run);
      this.spell(run);
    }
    this.step(run.xy, run.last, run.first, this.rank(run.xy, run.last));
    if (this.struck >= 0) return this.tag[order.items[this.struck]];
    if (word.length === 0) return undefined;
    // The outer letters of a word may only lead to the loop and back.
    const letter = word.items[word.length >> 1];
    return this.tag[order.items[letter < 0 ? ~letter : letter]];
  }

  /** Puts the obstacles in order, each place once. */
  private sort(): void {
    const { x, y, count } = this;
    this.order.reserve(count);
    const order = this.order.items;
    for (let i = 0; i < count; i++) {
      let at = i;
      for (; count <= FEW && at > 0 && this.follows(order[at - 1], i); at--) order[at] = order[at - 1];
      order[at] = i;
    }
    if (count > FEW) order.subarray(0, count).sort((a, b) => +this.follows(a, b) - +this.follows(b, a));
    let length = 1;
    for (let i = 1; i < count; i++)
      if (x[order[i]] !== x[order[i - 1]] || y[order[i]] !== y[order[i - 1]]) order[length++] = order[i];
    this.order.length = length;
  }

  private follows(a: number, b: number): boolean {
    const { x, y, tag } = this;
    return x[a] !== x[b] ? x[a] > x[b] : y[a] !== y[b] ? y[a] > y[b] : tag[a] > tag[b];
  }

  /** Spells the run's part of the word. False if an obstacle lies on the run. */
  private spell({ xy, first, last }: Run): boolean {
    this.word.length = 0;
    this.struck = -1;
    const { x, order } = this;
    for (let v = first, rank = this.rank(xy, first); v < last && this.struck < 0; v++) {
      // Between two rays the run spells nothing.
      const west = rank > 0 ? x[order.items[rank - 1]] : -Infinity;
      const east = rank < order.length ? x[order.items[rank]] : Infinity;
      v = nextOutside(xy, v + 1, last, 0, west, east) - 1;
      rank = this.step(xy, v, v + 1, rank);
    }
    return this.struck < 0;
  }

  private dropThoseOn({ xy, first, last }: Run): void {
    const { x, y, order } = this;
    order.retain((i) => {
      let v = first;
      while (v < last && !onSegment(x[i], y[i], xy[2 * v], xy[2 * v + 1], xy[2 * v + 2], xy[2 * v + 3])) v++;
      return v === last;
    });
  }

  /** How many obstacles come before a vertex. */
  private rank(xy: Float64Array, vertex: number): number {
    let rank = 0;
    while (rank < this.order.length && this.precedes(rank, xy[2 * vertex], xy[2 * vertex + 1])) rank++;
    return rank;
  }

  private precedes(position: number, x: number, y: number): boolean {
    const i = this.order.items[position];
    return this.x[i] < x || (this.x[i] === x && this.y[i] <= y);
  }

  /** Adds the letters of the segment a→b, given the rank of a, and returns the rank of b. */
  private step(xy: Float64Array, a: number, b: number, rank: number): number {
    const x = xy[2 * b];
    const y = xy[2 * b + 1];
    for (; rank < this.order.length && this.precedes(rank, x, y); rank++) this.pass(xy, a, b, rank, rank);
    for (; rank > 0 && !this.precedes(rank - 1, x, y); rank--) this.pass(xy, b, a, rank - 1, ~(rank - 1));
    if (rank > 0 && this.x[this.order.items[rank - 1]] === x && this.y[this.order.items[rank - 1]] === y)
      this.struck = rank - 1;
    return rank;
  }

  private pass(xy: Float64Array, left: number, right: number, position: number, letter: number): void {
    const { word } = this;
    const i = this.order.items[position];
    const turn = side(xy[2 * left], xy[2 * left + 1], xy[2 * right], xy[2 * right + 1], this.x[i], this.y[i]);
    if (turn === 0) this.struck = position;
    else if (turn > 0) return;
    else if (word.length > 0 && word.items[word.length - 1] === ~letter) word.length--;
    else word.push(letter);
  }
}
