const BRANCHES = 4;

/** A min-heap of the items 0 to `capacity - 1`, each in it at most once. Of equal keys, the lower `tie` comes first. */
export class Heap {
  size = 0;
  private readonly items: Int32Array;
  /** The key and the tie at each place, side by side. */
  private readonly keys: Float64Array;
  /** One more than each item's place, or 0 if it is not in the heap. */
  private readonly places: Int32Array;

  constructor(capacity: number) {
    this.items = new Int32Array(capacity);
    this.keys = new Float64Array(2 * capacity);
    this.places = new Int32Array(capacity);
  }

  /** The least key; Infinity if there is none. */
  get least(): number {
    return this.size > 0 ? this.keys[0] : Infinity;
  }

  /** Adds the item, or changes its key. */
  set(item: number, key: number, tie = 0): void {
    this.settle(this.places[item] > 0 ? this.places[item] - 1 : this.size++, item, key, tie);
  }

  /** Takes out the item with the least key. The heap is not empty. */
  pop(): number {
    const item = this.items[0];
    this.delete(item);
    return item;
  }

  delete(item: number): void {
    const place = this.places[item] - 1;
    if (place < 0) return;
    this.places[item] = 0;
    const end = --this.size;
    if (place < end) this.settle(place, this.items[end], this.keys[2 * end], this.keys[2 * end + 1]);
  }

  /** Puts an item where it belongs, above or below a vacant place. */
  private settle(vacant: number, item: number, key: number, tie: number): void {
    const { keys, size } = this;
    let place = vacant;
    while (place > 0) {
      const parent = ((place - 1) / BRANCHES) | 0;
      if (!precedes(key, tie, keys[2 * parent], keys[2 * parent + 1])) break;
      this.put(place, this.items[parent], keys[2 * parent], keys[2 * parent + 1]);
      place = parent;
    }
    while (place >= vacant && BRANCHES * place + 1 < size) {
      let child = BRANCHES * place + 1;
      const end = Math.min(child + BRANCHES, size);
      for (let other = child + 1; other < end; other++)
        if (precedes(keys[2 * other], keys[2 * other + 1], keys[2 * child], keys[2 * child + 1])) child = other;
      if (!precedes(keys[2 * child], keys[2 * child + 1], key, tie)) break;
      this.put(place, this.items[child], keys[2 * child], keys[2 * child + 1]);
      place = child;
    }
    this.put(place, item, key, tie);
  }

  private put(place: number, item: number, key: number, tie: number): void {
    this.items[place] = item;
    this.keys[2 * place] = key;
    this.keys[2 * place + 1] = tie;
    this.places[item] = place + 1;
  }
}

const precedes = (key: number, tie: number, otherKey: number, otherTie: number): boolean =>
  key < otherKey || (key === otherKey && tie < otherTie);
