/** A priority queue of the integers below `capacity`, ordered by a key, then by a tie-breaker, then by the item. */
export class MinHeap {
  size = 0;
  private readonly items: Int32Array;
  private readonly keys: Float64Array;
  private readonly ties: Float64Array;
  /** For each item: 1 more than its position, or 0 if it is absent. */
  private readonly slots: Int32Array;

  constructor(readonly capacity: number) {
    this.items = new Int32Array(capacity);
    this.keys = new Float64Array(capacity);
    this.ties = new Float64Array(capacity);
    this.slots = new Int32Array(capacity);
  }

  /** The smallest key; Infinity when empty. */
  leastKey(): number {
    return this.size > 0 ? this.keys[0] : Infinity;
  }

  /** Adds the item, or moves it if it is there. */
  set(item: number, key: number, tie = 0): void {
    const slot = this.slots[item];
    this.settle(slot > 0 ? slot - 1 : this.size++, item, key, tie);
  }

  /** Takes out the first item. There must be one. */
  pop(): number {
    const first = this.items[0];
    const end = --this.size;
    if (end > 0) this.settle(0, this.items[end], this.keys[end], this.ties[end]);
    this.slots[first] = 0;
    return first;
  }

  clear(): void {
    while (this.size > 0) this.slots[this.items[--this.size]] = 0;
  }

  private settle(at: number, item: number, key: number, tie: number): void {
    const { items, keys, ties, size } = this;
    while (at > 0 && !this.precedes((at - 1) >> 1, item, key, tie)) at = this.move((at - 1) >> 1, at);
    for (let child = 2 * at + 1; child < size; child = 2 * at + 1) {
      if (child + 1 < size && this.precedes(child + 1, items[child], keys[child], ties[child])) child++;
      if (!this.precedes(child, item, key, tie)) break;
      at = this.move(child, at);
    }
    items[at] = item;
    keys[at] = key;
    ties[at] = tie;
    this.slots[item] = at + 1;
  }

  private precedes(at: number, item: number, key: number, tie: number): boolean {
    if (this.keys[at] !== key) return this.keys[at] < key;
    return this.ties[at] !== tie ? this.ties[at] < tie : this.items[at] < item;
  }

  private move(from: number, to: number): number {
    this.items[to] = this.items[from];
    this.keys[to] = this.keys[from];
    this.ties[to] = this.ties[from];
    this.slots[this.items[to]] = to + 1;
    return from;
  }
}
