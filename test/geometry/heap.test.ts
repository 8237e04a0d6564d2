import fc from 'fast-check';
import { expect, test } from 'vitest';
import { Heap } from '../../core/geometry/heap.js';

test('after any additions, changes and deletions, items leave by key and then by tie', () => {
  const change = fc.tuple(fc.nat(59), fc.option(fc.integer({ min: -5, max: 5 })));
  fc.assert(
    fc.property(fc.array(change, { maxLength: 200, size: 'max' }), (changes) => {
      const heap = new Heap(60);
      const keys = new Map<number, number>();
      for (const [item, key] of changes) {
        if (key === null) {
          heap.delete(item);
          keys.delete(item);
        } else {
          heap.set(item, key, item);
          keys.set(item, key);
        }
        expect(heap.least).toBe(Math.min(...keys.values()));
      }
      const sorted = [...keys].sort((a, b) => a[1] - b[1] || a[0] - b[0]).map(([item]) => item);
      expect(Array.from({ length: heap.size }, () => heap.pop())).toEqual(sorted);
    }),
    { seed: 1 },
  );
});
