import { Heap } from '../../geometry/heap.js';
import { ownerOf } from '../../geometry/shapes.js';
import type { Gauge } from '../../measures/measure.js';
import { InputError } from '../../model/errors.js';
import type { Brief } from '../method.js';
import { BitSet } from './bit-set.js';
import { CLEAR, SMALLEST_BLOCK, type Sight } from './sight.js';
import { BlindSight, sightFor } from './sights.js';

export interface Restrictions {
  /** Ascending: the only vertices that may be kept. Those outside the stretch are ignored. */
  among?: ArrayLike<number>;
  /** Chords that may not be used. */
  forbids?: (first: number, last: number) => boolean;
}

/** A longer chord that the sight admits without vouching for it is measured only if it ends up on the path. */
const LONGEST_MEASURED_AT_ONCE = 128;
/** A scan that has turned down this many ends starts looking back from them. */
const REFUSALS_BEFORE_LOOKING_BACK = 32;
const SHORTEST_RUN_OF_BLOCKS = 128;
const SHORTEST_INDEXED = 512;
const SCANS_BEFORE_INDEXING = 64;
const SCANS_BETWEEN_PULSES = 256;

/**
 * Imai and Iri's shortest path through the shortcut graph, by a breadth-first search that never builds the graph.
 * Memory is linear. A scan from a vertex looks only at ends that have not been reached, tries first the vertex that
 * blocked each end before, and skips whole blocks, so that most scans take a few steps however long the chords are.
 */
export class ShortcutSearch {
  private readonly sight: Sight;
  private readonly blind: boolean;
  private first = 0;
  private last = 0;
  private forbids: Restrictions['forbids'];
  private scans = 0;
  /** How many more vertices may be measured one by one before the stretch is worth an index. */
  private scansLeft = 0;
  private indexed?: Gauge;

  // These count vertices from `first`.
  private unreached = new BitSet(0);
  /** Ends that no chord from before some vertex can reach, keyed by that vertex, until the search gets there. */
  private parked = new Heap(0);
  /** The reached vertices, in order of their number of links. */
  private queue = new Int32Array(0);
  private queued = 0;
  private parent = new Int32Array(0);
  private lastBlocker = new Int32Array(0);
  private refusals = new Int32Array(0);
  /** Ends whose chords are all measured at once, since a chord near them was trusted and then failed. */
  private doubted = new Uint8Array(0);
  private backSight?: Sight;

  constructor(private readonly brief: Brief) {
    this.sight = sightFor(brief);
    this.blind = this.sight instanceof BlindSight;
  }

  /** The fewest vertices strictly between `first` and `last`, ascending; undefined if the restrictions leave no way. */
  fewest(first: number, last: number, { among, forbids }: Restrictions = {}): number[] | undefined {
    this.indexed = undefined;
    this.scansLeft = SCANS_BEFORE_INDEXING * (last - first);
    if (this.fits(first, last) && !forbids?.(first, last)) return [];
    this.first = first;
    this.last = last;
    this.forbids = forbids;
    this.reserve(last - first + 1);
    this.doubted.fill(this.blind ? 1 : 0, 0, last - first + 1);
    for (let spread = 16; this.search(among); spread *= 4) {
      const path: number[] = [];
      let sound = true;
      for (let end = last - first; end > 0; end = this.parent[end]) {
        if (first + end < last) path.push(first + end);
        if (this.fits(first + this.parent[end], first + end)) continue;
        sound = false;
        this.doubted.fill(1, Math.max(0, end - spread), end + spread);
      }
      if (sound) return path.reverse();
      if (this.blind)
        throw new InputError(`The measure ${this.brief.measure.name} gave one chord two different errors.`);
    }
    return undefined;
  }

  private fits(first: number, last: number): boolean {
    const { tolerance } = this.brief;
    let { gauge } = this.brief;
    if (last - first > SHORTEST_INDEXED) {
      this.scansLeft -= last - first;
      if (this.scansLeft < 0) gauge = this.indexed ??= gauge.indexed?.(this.first, this.last) ?? gauge;
    }
    return last - first < 2 || gauge.error(first, last, tolerance) <= tolerance;
  }

  private reserve(count: number): void {
    if (count <= this.queue.length) return;
    const capacity = Math.max(count, 2 * this.queue.length);
    this.unreached = new BitSet(capacity);
    this.parked = new Heap(capacity);
    this.queue = new Int32Array(capacity);
    this.parent = new Int32Array(capacity);
    this.lastBlocker = new Int32Array(capacity);
    this.refusals = new Int32Array(capacity);
    this.doubted = new Uint8Array(capacity);
  }

  /** Fills `parent` as far as the last vertex, if it can be reached. */
  private search(among: ArrayLike<number> | undefined): boolean {
    const { first, unreached, parked, queue } = this;
    const span = this.last - first;
    unreached.fillBelow(among ? 0 : span);
    unreached.add(span);
    if (among)
      for (let i = ownerOf(among, first); i < among.length && among[i] < this.last; i++)
        if (among[i] > first) unreached.add(among[i] - first);
    while (parked.size > 0) parked.pop();
    this.lastBlocker.fill(CLEAR, 0, span + 1);
    this.refusals.fill(0, 0, span + 1);
    queue[0] = 0;
    this.queued = 1;

    for (let start = 0, end = 1; start < end; start = end, end = this.queued) {
      sortRange(queue, start, end);
      while (parked.least <= queue[end - 1]) unreached.add(parked.pop());
      // The vertices farthest along reach most of the next level, and leave the others little to look at.
      for (let i = end - 1; i >= start; i--) {
        if (this.scan(first + queue[i])) return true;
        if (this.blind || ++this.scans % SCANS_BETWEEN_PULSES === 0) this.brief.pace.pulse(this.queued);
      }
    }
    return false;
  }

  /** Reaches every unreached end of a chord from `source`. True if the last vertex is one. */
  private scan(source: number): boolean {
    const { sight, first, last, unreached, lastBlocker } = this;
    /** Every vertex up to here has been dropped; of the later ones only some. */
    let dropped = source;
    let refused = 0;
    let blockSize = SMALLEST_BLOCK;
    sight.from(source);
    for (let from = source + 1; from <= last;) {
      const at = unreached.next(from - first);
      if (at < 0) return false;
      const target = first + at;

      if (refused > 2 && sight.hides) {
        // Past the end of the block that holds the target, if all of that block is out of sight.
        let start = target & -blockSize;
        while (
          blockSize >= SMALLEST_BLOCK &&
          (start < from || start + blockSize > last + 1 || !sight.hides(start, blockSize))
        )
          start = target & -(blockSize >>= 1);
        if (blockSize >= SMALLEST_BLOCK) {
          from = start + blockSize;
          if (!sight.drop(from - 1)) return false;
          if ((from & blockSize) === 0) blockSize *= 2;
          continue;
        }
        blockSize = SMALLEST_BLOCK;
      }

      let blocker = sight.blocker(target);
      if (blocker === CLEAR && lastBlocker[at] > dropped) {
        if (!sight.drop(lastBlocker[at])) return false;
        blocker = sight.blocker(target);
      }
      if (blocker === CLEAR && dropped < target - 1) {
        if (!this.dropRun(dropped + 1, target)) return false;
        dropped = target - 1;
        blocker = sight.blocker(target);
      }
      if (blocker === CLEAR && this.accepts(source, target)) {
        this.parent[at] = source - first;
        if (target === last) return true;
        unreached.delete(at);
        this.queue[this.queued++] = at;
      } else {
        lastBlocker[at] = blocker;
        if (++refused > REFUSALS_BEFORE_LOOKING_BACK) this.lookBack(source, target);
      }

      if (!sight.drop(target)) return false;
      if (dropped === target - 1) dropped = target;
      from = target + 1;
    }
    return false;
  }

  /** Drops the vertices from `start` up to `target`. If that closes the sight, the culprit is noted as its blocker. */
  private dropRun(start: number, target: number): boolean {
    const { sight } = this;
    const byBlocks = sight.dropsBlock !== undefined && target - start > SHORTEST_RUN_OF_BLOCKS;
    for (let vertex = start; vertex < target;) {
      let size = byBlocks ? Math.min(vertex & -vertex, 1 << (31 - Math.clz32(target - vertex))) : 1;
      for (; size >= SMALLEST_BLOCK && !sight.dropsBlock?.(vertex, size, target); size >>= 1) {
        // Looking ahead narrows the sight early, so that most of what lies before can go in blocks.
        if (!this.drop(vertex + size - 1, target)) return false;
      }
      if (size >= SMALLEST_BLOCK) vertex += size;
      else if (!this.drop(vertex++, target)) return false;
    }
    return true;
  }

  private drop(vertex: number, target: number): boolean {
    if (this.sight.drop(vertex)) return true;
    this.lastBlocker[target - this.first] = vertex;
    return false;
  }

  private accepts(source: number, target: number): boolean {
    const trusted =
      !this.doubted[target - this.first] &&
      (target - source > LONGEST_MEASURED_AT_ONCE || this.sight.vouches?.(target) === true);
    return (trusted || this.fits(source, target)) && !this.forbids?.(source, target);
  }

  /**
   * The backward wedge. If it closes before the source, no source that is left in this level can reach the target.
   * Each look is twice as long and half as frequent as the one before, so all cost no more than the refusals did.
   */
  private lookBack(source: number, target: number): void {
    const at = target - this.first;
    const refusals = ++this.refusals[at];
    if ((refusals & (refusals - 1)) !== 0) return;
    const sight = (this.backSight ??= sightFor(this.brief));
    sight.from(target);
    for (let vertex = target - 1; vertex > Math.max(source, target - 8 - 2 * refusals); vertex--) {
      if (sight.drop(vertex)) continue;
      this.unreached.delete(at);
      this.parked.set(at, vertex - this.first);
      this.refusals[at] = refusals - 1;
      return;
    }
  }
}

function sortRange(values: Int32Array, start: number, end: number): void {
  let i = start + 1;
  while (i < end && values[i - 1] < values[i]) i++;
  if (i < end) values.subarray(start, end).sort();
}
