/** A growing list of 32-bit integers, for scratch results in hot loops and for tables of unknown length. */
export class IntList {
  /** Valid up to `length`. Replaced when the list grows. */
  items: Int32Array;
  length = 0;

  constructor(capacity = 64) {
    this.items = new Int32Array(Math.max(1, capacity));
  }

  push(item: number): void {
    if (this.length === this.items.length) this.items = enlarged(this.items, 2 * this.length);
    this.items[this.length++] = item;
  }

  /** Makes room for so many items in all. */
  reserve(capacity: number): void {
    if (capacity > this.items.length) this.items = enlarged(this.items, capacity);
  }

  retain(wanted: (item: number) => boolean): void {
    const { items, length } = this;
    this.length = 0;
    for (let i = 0; i < length; i++) if (wanted(items[i])) items[this.length++] = items[i];
  }

  /** The items, without a copy. */
  view(): Int32Array {
    return this.items.subarray(0, this.length);
  }
}

/** A longer copy of a typed array. */
export function enlarged<T extends Uint8Array | Int32Array | Float64Array>(array: T, length: number): T {
  const larger = new (array.constructor as new (length: number) => T)(length);
  larger.set(array);
  return larger;
}
