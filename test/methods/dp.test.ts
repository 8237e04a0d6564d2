import { expect, test, vi } from 'vitest';
import { distanceToSegment } from '../../core/geometry/distance.js';
import { hausdorff } from '../../core/measures/hausdorff.js';
import { dp } from '../../core/methods/dp.js';
import { range, surveyOf, walk } from '../support/walks.js';

function textbook(xy, first, last, tolerance) {
  const at = (v) => [xy[2 * v], xy[2 * v + 1]];
  const distances = range(first + 1, last).map((v) => distanceToSegment(...at(v), ...at(first), ...at(last)));
  const largest = Math.max(0, ...distances);
  if (largest <= tolerance) return [];
  const split = first + 1 + distances.indexOf(largest);
  return [...textbook(xy, first, split, tolerance), split, ...textbook(xy, split, last, tolerance)];
}

const proposerFor = (xy, tolerance) => dp.proposer({ ...surveyOf(xy, hausdorff), tolerance });

test('equals the recursive method on random walks', () => {
  for (const seed of range(0, 150)) {
    const xy = walk(seed, 3 + 2 * seed);
    expect(proposerFor(xy, seed % 5).propose(0, 2 + 2 * seed)).toEqual(textbook(xy, 0, 2 + 2 * seed, seed % 5));
  }
});

test.each([
  ['zigzag', (i) => [i, (i % 2) * 30]],
  ['narrowing zigzag', (i) => [i, (i % 2 ? 1 : -1) * (900 - i)]],
  ['widening zigzag', (i) => [i, (i % 2 ? 1 : -1) * (30 + i / 10)]],
  ['zigzag that is widest at both ends', (i) => [i, (i % 2 ? 1 : -1) * (30 + Math.abs(i - 400))]],
  ['spiral', (i) => [(9 + i) * Math.cos(i), (9 + i) * Math.sin(i)]],
  ['laps', (i) => [(i + 1) & 2 ? 50 : 0, i & 2 ? 50 : 0]],
])('equals it on a %s, where it turns to an index', (_, curve) => {
  const xy = Float64Array.from(range(0, 900).flatMap(curve));
  const survey = surveyOf(xy, hausdorff);
  const indexed = vi.spyOn(survey.gauge, 'indexed');
  expect(dp.proposer({ ...survey, tolerance: 20 }).propose(0, 899)).toEqual(textbook(xy, 0, 899, 20));
  expect(indexed).toHaveBeenCalledOnce();
});

test('equals it on a long zigzag with convex sides, whose hulls have slack', () => {
  const xy = Float64Array.from(range(0, 2400).flatMap((i) => [9 * i, (i % 2 ? 1 : -1) * (300 + Math.sqrt(i))]));
  expect(proposerFor(xy, 20).propose(0, 2399)).toEqual(textbook(xy, 0, 2399, 20));
});

test('an error equal to the tolerance passes', () => {
  expect(proposerFor(Float64Array.of(0, 0, -1, 7, 6, 8), 5).propose(0, 2)).toEqual([]);
});

test('a forced split simplifies the halves again, since one can exceed the tolerance', () => {
  const proposer = proposerFor(Float64Array.of(0, 0, 10, 10, 20, -9, 100, 0), 10);
  expect([proposer.propose(0, 3), proposer.divide(0, 3)]).toEqual([[], [1, 2]]);
});
