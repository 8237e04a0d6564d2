import { expect, test } from 'vitest';
import { hausdorff } from '../../../core/measures/hausdorff.js';
import { bottomUpMerge, exactMerge, topDownMerge } from '../../../core/methods/gradual/merges.js';
import { OBJECTIVES } from '../../../core/methods/gradual/objectives.js';
import { recurrenceOrder } from '../../../core/methods/gradual/recurrence.js';
import { range, surveyOf, walk } from '../../support/walks.js';
import { definedCosts, leastCosts } from './definitions.js';

/** The least total over every interleaving. */
function bestMerge(left: number[], right: number[], adds: boolean, i = 0, j = 0): number {
  const here = adds ? left[i] + right[j] : Math.max(left[i], right[j]);
  const onward = [
    ...(i + 1 < left.length ? [bestMerge(left, right, adds, i + 1, j)] : []),
    ...(j + 1 < right.length ? [bestMerge(left, right, adds, i, j + 1)] : []),
  ];
  return here + (onward.length > 0 ? Math.min(...onward) : 0);
}

test.each([true, false])('the exact merge is the best, and each merge costs what it says (adds: %s)', (adds) => {
  for (const seed of range(0, 60)) {
    const numbers = [...walk(seed, 7).subarray(2)].map(Math.abs);
    const left = [0, ...numbers.slice(0, seed % 6)];
    const right = [0, ...numbers.slice(6, 6 + (seed % 7))];
    for (const merge of [exactMerge, topDownMerge, bottomUpMerge]) {
      const fromLeft = new Uint8Array(left.length + right.length - 2);
      const total = merge(Float64Array.from(left), Float64Array.from(right), adds, fromLeft);
      let [i, j, replayed] = [0, 0, 0];
      for (const step of fromLeft) {
        [i, j] = [i + step, j + 1 - step];
        replayed += adds ? left[i] + right[j] : Math.max(left[i], right[j]);
      }
      expect(replayed).toBeCloseTo(total, 9);
      if (merge === exactMerge) expect(total).toBeCloseTo(bestMerge(left, right, adds), 9);
    }
  }
});

test('merging charges of 1 and 2 takes the smaller first', () => {
  expect(topDownMerge(Float64Array.of(0, 1), Float64Array.of(0, 2), false, new Uint8Array(2))).toBe(3);
});

test('with the exact merge, the recurrence is exact for three objectives and nearly always for the others', () => {
  const misses = Object.fromEntries(OBJECTIVES.map(({ name }) => [name, 0]));
  for (const seed of range(0, 60)) {
    const survey = surveyOf(walk(seed, 7), hausdorff);
    const error = (i: number, j: number) => survey.gauge.error(i, j);
    const least = leastCosts(7, error);
    for (const objective of OBJECTIVES) {
      const order = recurrenceOrder(survey, 0, 6, false, objective, { estimate: exactMerge, merge: exactMerge });
      expect(order.toSorted()).toEqual(Uint32Array.from(range(1, 6)));
      if (definedCosts(7, order, error)[objective.name] > least[objective.name] + 1e-9) misses[objective.name]++;
    }
  }
  expect(misses).toMatchObject({ max: 0, sum: 0, 'sum-max-active': 0 });
  expect(Math.max(...Object.values(misses))).toBeLessThanOrEqual(2);
});
