import { Heap } from '../../geometry/heap.js';

/** A queue of up to so many vertices is served in strict order. */
const STRICT_SIZE = 40_000;
/** The share of a longer queue that is served in one sweep, and the least that is served together. */
const BAND = 1 / 12;
const BATCH = 256;
const SAMPLES = 2048;

/**
 * The vertices that await removal, least key first. Jumping about a large layer in that order would spend most of the
 * time waiting for memory, so a long queue is served in sweeps: each takes the lowest keys, a few paths at a time.
 * The order within a path is always strict.
 */
export class RemovalQueue {
  size = 0;
  /** NaN for a vertex that is not queued. */
  private readonly keys: Float64Array;
  private readonly ties: Float64Array;
  private readonly batch: Heap;
  /** The highest key that the present sweep serves, and the path that it has come to. */
  private ceiling = NaN;
  private path: number;

  constructor(
    private readonly pathStart: Int32Array,
    private readonly strictSize = STRICT_SIZE,
  ) {
    this.path = pathStart.length - 1;
    this.keys = new Float64Array(pathStart[this.path]).fill(NaN);
    this.ties = new Float64Array(this.keys.length);
    this.batch = new Heap(this.keys.length);
  }

  /** Adds a vertex, or changes its key. Of equal keys, the lower `tie` comes first. */
  set(vertex: number, key: number, tie: number): void {
    if (Number.isNaN(this.keys[vertex])) this.size++;
    this.keys[vertex] = key;
    this.ties[vertex] = tie;
    if (key <= this.ceiling && vertex < this.pathStart[this.path]) this.batch.set(vertex, key, tie);
    else this.batch.delete(vertex);
  }

  /** The queue is not empty. */
  pop(): number {
    while (this.batch.size === 0) this.nextBatch();
    const vertex = this.batch.pop();
    this.keys[vertex] = NaN;
    this.size--;
    return vertex;
  }

  private nextBatch(): void {
    const { keys, ties, batch, pathStart } = this;
    const paths = pathStart.length - 1;
    if (this.path === paths) {
      this.path = 0;
      this.ceiling = this.size <= this.strictSize ? Infinity : this.topOfBand();
    }
    const { ceiling } = this;
    for (; this.path < paths && (batch.size < BATCH || ceiling === Infinity); this.path++)
      for (let vertex = pathStart[this.path], end = pathStart[this.path + 1]; vertex < end; vertex++)
        if (keys[vertex] <= ceiling) batch.set(vertex, keys[vertex], ties[vertex]);
  }

  private topOfBand(): number {
    const { keys } = this;
    const stride = Math.ceil(this.size / SAMPLES);
    const sample: number[] = [];
    for (let vertex = 0, skipped = 0; vertex < keys.length; vertex++) {
      skipped += +!Number.isNaN(keys[vertex]);
      if (skipped < stride) continue;
      sample.push(keys[vertex]);
      skipped = 0;
    }
    return Float64Array.from(sample).sort()[Math.floor(BAND * sample.length)];
  }
}
