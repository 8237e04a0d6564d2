import { expect, test } from 'vitest';
import { hausdorff } from '../../../core/measures/hausdorff.js';
import { chordErrors } from '../../../core/methods/progressive/chord-errors.js';
import { range, surveyOf, walk } from '../../support/walks.js';

const curve = (count: number, at: (i: number) => number[]) => Float64Array.from(range(0, count).flatMap(at));

test.each([
  ...range(0, 6).map((seed) => [`walk ${seed}`, walk(seed, 120)] as const),
  ['circle', curve(200, (i) => [5e5 + Math.cos(i / 30), 4e6 + Math.sin(i / 30)])],
  ['spiral', curve(200, (i) => [i * Math.cos(i / 20), i * Math.sin(i / 20)])],
  ['parabola on a grid', curve(120, (i) => [(i - 60) ** 2, i])],
  ['upright, there and back', curve(40, (i) => [3, Math.abs(i - 25)])],
  ['one place', curve(9, () => [1, 1])],
] as const)('hulls give every chord the error that a scan does: %s', (_, xy) => {
  const survey = surveyOf(xy, hausdorff);
  const count = xy.length / 2;
  const errorsFrom = chordErrors(survey);
  const errors = new Float64Array(count);
  let worst = 0;
  for (const i of range(0, count - 1)) {
    errorsFrom(i, count - 1, errors);
    for (const j of range(i + 1, count)) worst = Math.max(worst, Math.abs(errors[j - i] - survey.gauge.error(i, j)));
  }
  expect(worst).toBeLessThan(1e-12);
});
