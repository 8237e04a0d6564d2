import { describe, expect, test } from 'vitest';
import { area, AreaGauge } from '../../core/measures/area.js';
import { customMeasure } from '../../core/measures/custom.js';
import { discreteFrechet } from '../../core/measures/discrete-frechet.js';
import { frechet, frechetSearch } from '../../core/measures/frechet.js';
import { MEASURES, measureNamed } from '../../core/measures/index.js';
import { InputError } from '../../core/model/errors.js';
import { range } from '../support/walks.js';
import { courseOf, discreteFrechetOf, frechetOf, signedAreaOf } from './definitions.js';

const course = (...xy: number[]) => ({ xy: Float64Array.from(xy) });
const chords = range(0, 360).map((seed) => ({ course: courseOf(seed, 16), first: seed % 4, last: 5 + (seed % 11) }));

test.each([
  [frechet, frechetOf],
  [discreteFrechet, discreteFrechetOf],
  [area, (...chord: Parameters<typeof signedAreaOf>) => Math.abs(signedAreaOf(...chord))],
])('measure %# equals its definition', (measure, definition) => {
  for (const { course, first, last } of chords)
    expect(measure.gauge(course).error(first, last)).toBeCloseTo(definition(course, first, last), 7);
});

test.each(MEASURES)('$name gives one error whatever the limit, and splits between the ends', (measure) => {
  for (const { course, first, last } of chords) {
    const gauge = measure.gauge(course);
    const error = gauge.error(first, last);
    expect(gauge.error(first, last, error)).toBe(error);
    if (error > 0) expect(gauge.error(first, last, 0.9 * error)).toBeGreaterThan(0.9 * error);
    expect(range(first + 1, last)).toContain(gauge.worst(first, last));
    expect(gauge.error(first, first + 1)).toBe(0);
  }
});

describe('the Fréchet distance', () => {
  test('is 0 for points in order on a line', () => {
    expect(frechet.gauge(course(0, 0, 1, 0, 2, 0, 3, 0)).error(0, 3)).toBe(0);
  });

  test('is half of the way that a run doubles back', () => {
    expect(frechet.gauge(course(0, 0, 8, 0, 2, 0, 10, 0)).error(0, 3)).toBeCloseTo(3, 12);
  });

  test('by interval search is at most a thousandth too large', () => {
    for (const { course, first, last } of chords) {
      const exact = frechet.gauge(course).error(first, last);
      const searched = frechetSearch.gauge(course).error(first, last);
      expect(searched).toBeGreaterThanOrEqual(exact - 1e-12);
      expect(searched).toBeLessThanOrEqual(exact * 1.001 + 1e-12);
    }
  });
});

describe('the difference area', () => {
  test('is that of the ring of a run and its chord, and opposite sides cancel', () => {
    expect(new AreaGauge(course(1, 1, 2, 2, 3, 1)).signed(0, 2)).toBe(-1);
    expect(area.gauge(course(0, 0, 1, 5, 3, -5, 4, 0)).error(0, 3)).toBe(0);
  });

  test('loses no digits to what lies earlier in the course', () => {
    const laps = range(0, 40_000).flatMap((i) => [i % 4 < 2 ? 0.1 : 7e6, (i + 1) % 4 < 2 ? 0.3 : 9e6]);
    const bump = range(0, 21).flatMap((i) => [5e5 + i, 4e6 + (i === 10 ? 1 / 1024 : 0)]);
    const gauge = area.gauge({ xy: Float64Array.from([...laps, ...bump]) });
    expect(gauge.error(40_000, 40_020)).toBeCloseTo(1 / 1024, 6);
  });
});

describe('a custom measure', () => {
  const peak = course(5, 5, 6, 9, 7, 5);

  test('is given the run, ends included', () => {
    const runs: unknown[] = [];
    expect(
      customMeasure((run) => runs.push(run))
        .gauge(peak)
        .error(0, 2),
    ).toBe(1);
    expect(runs).toEqual([
      [
        [5, 5],
        [6, 9],
        [7, 5],
      ],
    ]);
  });

  test('is given metres for longitude/latitude', () => {
    const scale = Float64Array.of(2, 3, 2, 3, 2, 3);
    expect(
      customMeasure((run) => run[1][1])
        .gauge({ ...peak, scale })
        .error(0, 2),
    ).toBe(12);
  });

  test.each([NaN, -1, undefined, '3', Promise.resolve(1)])('may not return %s', (value) => {
    expect(() =>
      customMeasure(() => value as number)
        .gauge(peak)
        .error(0, 2),
    ).toThrow(InputError);
  });

  test('is named when it throws', () => {
    const broken = customMeasure(() => JSON.parse('{'), 'mine.mjs');
    expect(() => broken.gauge(peak).error(0, 2)).toThrow(/mine\.mjs failed/);
  });
});

test('an unknown name is refused with the choices', () => {
  expect(() => measureNamed('constructor')).toThrow(/Choose from hausdorff, frechet/);
});
