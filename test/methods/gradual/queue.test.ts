import { expect, test } from 'vitest';
import { seededRandom } from '../../../core/methods/gradual/orders.js';
import { RemovalQueue } from '../../../core/methods/gradual/queue.js';
import { range } from '../../support/walks.js';

const [PATHS, LENGTH] = [40, 100];

test.each([100, Infinity])('while keys change, a path is served in order (strict up to %d)', (strictSize) => {
  const random = seededRandom(1);
  const queue = new RemovalQueue(
    Int32Array.from(range(0, PATHS + 1), (path) => path * LENGTH),
    strictSize,
  );
  const keys = range(0, PATHS * LENGTH).map(random);
  keys.forEach((key, vertex) => queue.set(vertex, key, 0));
  let [outOfPathOrder, outOfOrder, mostAhead] = [0, 0, 0];
  while (queue.size > 0) {
    const vertex = queue.pop();
    const start = vertex - (vertex % LENGTH);
    const ahead = keys.filter((key) => key < keys[vertex]).length;
    if (keys[vertex] !== Math.min(...keys.slice(start, start + LENGTH))) outOfPathOrder++;
    if (ahead > 0) outOfOrder++;
    mostAhead = Math.max(mostAhead, ahead);
    keys[vertex] = Infinity;
    const neighbour = start + Math.floor(random() * LENGTH);
    if (keys[neighbour] < Infinity) queue.set(neighbour, (keys[neighbour] *= 0.9 + random()), 0);
  }
  expect(keys.every((key) => key === Infinity)).toBe(true);
  expect(outOfPathOrder).toBe(0);
  expect(outOfOrder > 0).toBe(strictSize < Infinity);
  expect(mostAhead).toBeLessThan((PATHS * LENGTH) / 10);
});
