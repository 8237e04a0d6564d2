import { expect, test } from 'vitest';
import { hausdorff } from '../../core/measures/hausdorff.js';
import { visvalingam, weightedVisvalingam } from '../../core/methods/visvalingam.js';
import { briefOf, signedAreaOf } from '../measures/definitions.js';
import { range, walk } from '../support/walks.js';

test('drops the smallest triangle that the tolerance allows, again and again', () => {
  for (const seed of range(0, 60)) {
    const xy = walk(2 * seed, 50);
    const brief = briefOf({ xy }, hausdorff, 1 + (seed % 9));
    const left = range(0, 50);
    const triangle = (i: number) =>
      Math.abs(
        signedAreaOf(
          { xy: Float64Array.from(left.slice(i - 1, i + 2).flatMap((v) => [xy[2 * v], xy[2 * v + 1]])) },
          0,
          2,
        ),
      );
    for (;;) {
      const allowed = range(1, left.length - 1).filter(
        (i) => brief.gauge.error(left[i - 1], left[i + 1]) <= brief.tolerance,
      );
      if (allowed.length === 0) break;
      left.splice(allowed.sort((a, b) => triangle(a) - triangle(b))[0], 1);
    }
    expect(visvalingam.proposer(brief).propose(0, 49)).toEqual(left.slice(1, -1));
  }
});

test('the weighted method gives up a spike before a slightly smaller bend', () => {
  const brief = briefOf({ xy: Float64Array.of(0, 0, 6, 0, 12, 3, 5, 3) }, hausdorff, 100);
  expect(visvalingam.proposer(brief).divide(0, 3)).toEqual([2]);
  expect(weightedVisvalingam.proposer(brief).divide(0, 3)).toEqual([1]);
});

test('a long lapping line is measured a bounded number of times', () => {
  const count = 100_000;
  const brief = briefOf(
    { xy: Float64Array.from(range(0, count).flatMap((i) => [(i >> 1) & 1, ((i + 1) >> 1) & 1])) },
    hausdorff,
    5,
  );
  let measured = 0;
  const error = (first: number, last: number) => ((measured += last - first), brief.gauge.error(first, last));
  expect(visvalingam.proposer({ ...brief, gauge: { error, worst: () => NaN } }).propose(0, count - 1)).toEqual([]);
  expect(measured).toBeLessThan(300 * count);
});
