import fc from 'fast-check';
import { expect, test } from 'vitest';
import { cellsVisited } from '../../core/geometry/cells.js';
import { APART, contact, CROSSING, JOINED, SAME, side, TOUCHING } from '../../core/geometry/predicates.js';
import { range } from '../support/walks.js';

test('left is positive', () => expect(side(0, 0, 1, 0, 0, 1)).toBeGreaterThan(0));

test.each([
  ['an X', [0, 0, 2, 2, 0, 2, 2, 0], CROSSING],
  ['a T', [0, 0, 2, 0, 1, 0, 1, 5], TOUCHING],
  ['a V', [0, 0, 2, 0, 0, 0, 1, 5], JOINED],
  ['end to end', [0, 0, 0, 2, 0, 2, 0, 5], JOINED],
  ['folded back', [0, 0, 0, 2, 0, 2, 0, 1], TOUCHING],
  ['in line with a gap', [0, 0, 1, 1, 2, 2, 3, 3], APART],
  ['reversed', [0, 0, 3, 1, 3, 1, 0, 0], SAME],
  ['a point inside', [0, 0, 2, 2, 1, 1, 1, 1], TOUCHING],
  ['a point beside', [0, 0, 2, 2, 1, 0, 1, 0], APART],
  ['two points', [1, 1, 1, 1, 1, 1, 1, 1], JOINED],
  ['a miss by one bit', [0, 0, 2, 2, 1, 1 + 2 ** -52, 0, 5], APART],
])('contact: %s', (_, coordinates, kind) => {
  for (const size of [2 ** -30, 1, 2 ** 30]) {
    const xy = Float64Array.from(coordinates, (value) => value * size);
    expect([contact(xy, 0, 1, xy, 2, 3), contact(xy, 3, 2, xy, 0, 1)]).toEqual([kind, kind]);
  }
});

test('the cells that a segment visits are those of its points', () => {
  const place = fc.tuple(fc.nat(6), fc.nat(6));
  // The segment reaches a grid line at a multiple of 1/60 of its length, so 120 steps stop on and between them all.
  const band = (value, min, max) => (value < 120 * min ? 0 : value > 120 * max ? 2 : 1);
  const property = fc.property(place, place, fc.nat(2), fc.nat(2), ([ax, ay], [bx, by], width, height) => {
    const box = [2, 2, 2 + width, 2 + height];
    const cell = (t) =>
      3 * band(120 * ay + t * (by - ay), box[1], box[3]) + band(120 * ax + t * (bx - ax), box[0], box[2]);
    expect(cellsVisited(ax, ay, bx, by, box)).toBe(range(0, 121).reduce((cells, t) => cells | (1 << cell(t)), 0));
  });
  fc.assert(property, { seed: 1, numRuns: 3000 });
});
