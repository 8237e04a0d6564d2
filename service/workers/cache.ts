/** Remembers the values most lately used. What failed to be made is not remembered. */
export class Cache<Value> {
  private readonly entries = new Map<string, Promise<Value>>();

  constructor(private readonly capacity = Infinity) {}

  get(key: string, make: () => Promise<Value>): Promise<Value> {
    let entry = this.entries.get(key);
    this.entries.delete(key);
    // Room is made first, so that an old value can be collected while the new one is built.
    for (const oldest of this.entries.keys()) {
      if (this.entries.size < this.capacity) break;
      this.entries.delete(oldest);
    }
    if (!entry) {
      const made = (entry = make());
      made.catch(() => this.entries.get(key) === made && this.entries.delete(key));
    }
    this.entries.set(key, entry);
    return entry;
  }

  forget(test: (key: string) => boolean): void {
    for (const key of this.entries.keys()) if (test(key)) this.entries.delete(key);
  }
}

/** A cache for each owner, which goes when its owner does. */
export function cacheFor<Owner extends object, Value>(capacity: number): (owner: Owner) => Cache<Value> {
  const caches = new WeakMap<Owner, Cache<Value>>();
  return (owner) => {
    const cache = caches.get(owner) ?? new Cache<Value>(capacity);
    caches.set(owner, cache);
    return cache;
  };
}
