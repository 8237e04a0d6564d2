import { describe, expect, test } from 'vitest';
import { hausdorff } from '../../../core/measures/hausdorff.js';
import { measureNamed } from '../../../core/measures/index.js';
import type { Gauge } from '../../../core/measures/measure.js';
import { dp } from '../../../core/methods/dp.js';
import { continuousLevels } from '../../../core/methods/progressive/continuous.js';
import { ShortcutTable } from '../../../core/methods/progressive/shortcut-table.js';
import { STRATEGIES, strategyNamed } from '../../../core/methods/progressive/strategies.js';
import { fillByErrors, fillByGraphs } from '../../../core/methods/progressive/tabulate.js';
import { range, surveyOf, walk } from '../../support/walks.js';

const MEASURES = ['hausdorff', 'frechet', 'discrete-frechet', 'area'];

const errorOf = (gauge: Gauge, vertices: number[]) =>
  Math.max(...vertices.slice(1).map((vertex, i) => gauge.error(vertices[i], vertex)));

async function propose(name: string, xy: Float64Array, measure: string, tolerances: number[], more = {}) {
  const last = xy.length / 2 - 1;
  const survey = surveyOf(xy, measureNamed(measure));
  const stretches = { first: Int32Array.of(0), last: Int32Array.of(last) };
  const ladder = { survey, stretches, tolerances, weights: tolerances.map(() => 1), ...more };
  const { depth, fallbacks } = await strategyNamed(name).propose(ladder);
  const levels = tolerances.map((_, level) => [0, ...range(1, last).filter((v) => depth[v] > level), last]);
  return { levels, fallbacks, gauge: survey.gauge, total: levels.flat().length };
}

/** The least weighted total over every chain of subsets of the inner vertices. */
function leastTotal(gauge: Gauge, count: number, tolerances: number[], weights: number[]): number {
  const subsets = range(0, 2 ** (count - 2)).map((bits) => {
    const vertices = range(0, count).filter((v) => v === 0 || v === count - 1 || bits & (1 << (v - 1)));
    return { size: vertices.length, error: errorOf(gauge, vertices) };
  });
  let totals = subsets.map(() => 0);
  tolerances.forEach((tolerance, level) => {
    totals = subsets.map(({ size, error }, bits) =>
      error > tolerance
        ? Infinity
        : weights[level] * size + Math.min(...totals.filter((_, finer) => (finer & bits) === bits)),
    );
  });
  return Math.min(...totals);
}

describe.each(MEASURES)('under %s', (measure) => {
  test('optimal equals brute force, with and without weights', async () => {
    let beatsBottomUp = 0;
    for (const seed of range(0, 90)) {
      const xy = walk(seed, 10);
      const tolerances = [0, 1, 2, 3, 5, 8].filter((_, i) => (seed + i) % 5 > 0 && (seed % 4 > 0 || i % 3 === 1));
      for (const weights of [tolerances.map(() => 1), tolerances.map((_, i) => ((seed + 3 * i) % 7) ** 2 / 4)]) {
        const { levels, gauge } = await propose('optimal', xy, measure, tolerances, { weights });
        const total = (of: number[][]) => of.reduce((sum, { length }, level) => sum + weights[level] * length, 0);
        expect(total(levels), `seed ${seed}`).toBe(leastTotal(gauge, 10, tolerances, weights));
        levels.forEach((level, i) => expect(errorOf(gauge, level)).toBeLessThanOrEqual(tolerances[i]));
        if (total(levels) < total((await propose('bottom-up', xy, measure, tolerances)).levels)) beatsBottomUp++;
      }
    }
    expect(beatsBottomUp).toBeGreaterThan(0);
  });

  test('the continuous optimum equals brute force, and costs the integral of its size', () => {
    for (const seed of range(0, 25)) {
      const xy = walk(seed, 8);
      const gauge = measureNamed(measure).gauge({ xy });
      const errors = range(0, 8).flatMap((i) => range(i + 1, 8).map((j) => gauge.error(i, j)));
      const breaks = [...new Set(errors)].filter((error) => error <= gauge.error(0, 7)).sort((a, b) => a - b);
      const gaps = breaks.map((error, i) => (breaks[i + 1] ?? error) - error);
      const { cost, levels } = continuousLevels(xy, { measure });
      expect(cost).toBeCloseTo(leastTotal(gauge, 8, breaks, gaps), 9);
      let integral = 0;
      levels.forEach(({ tolerance, vertices }, i) => {
        expect(errorOf(gauge, vertices)).toBeLessThanOrEqual(tolerance + 1e-12);
        integral += vertices.length * ((levels[i + 1]?.tolerance ?? tolerance) - tolerance);
      });
      expect(integral).toBeCloseTo(cost, 9);
      expect([levels[0].tolerance, levels.at(-1)?.vertices]).toEqual([0, [0, 7]]);
    }
  });

  test('every strategy stays within each tolerance of the original, and none beats optimal', async () => {
    const tolerances = [1, 2, 3, 4, 6, 9, 14];
    for (const seed of range(0, 8)) {
      const best = await propose('optimal', walk(seed, 70), measure, tolerances);
      for (const { name } of STRATEGIES) {
        const { levels, gauge, total } = await propose(name, walk(seed, 70), measure, tolerances);
        levels.forEach((level, i) => expect(errorOf(gauge, level), name).toBeLessThanOrEqual(tolerances[i]));
        expect(total).toBeGreaterThanOrEqual(best.total);
      }
    }
  });
});

test('each level of dp is plain Douglas-Peucker at its tolerance', async () => {
  const xy = walk(4, 400);
  const tolerances = [1, 3, 9, 27];
  const plain = (tolerance: number) => dp.proposer({ ...surveyOf(xy, hausdorff), tolerance }).propose(0, 399);
  const { levels } = await propose('dp', xy, 'hausdorff', tolerances);
  expect(levels.map((level) => level.slice(1, -1))).toEqual(tolerances.map(plain));
});

test('the continuous strategy cuts the continuous optimum', async () => {
  const { levels: all } = continuousLevels(walk(2, 40));
  const cut = (tolerance: number) => all.findLast((level) => level.tolerance <= tolerance)?.vertices;
  const tolerances = [0, 1, all[12].tolerance, 99].sort((a, b) => a - b);
  expect((await propose('continuous', walk(2, 40), 'hausdorff', tolerances)).levels).toEqual(tolerances.map(cut));
});

test('past the cost limit, optimal gives the bottom-up levels and says so', async () => {
  const run = (name: string, maxCost?: number) => propose(name, walk(2, 300), 'hausdorff', [2, 4, 8], { maxCost });
  const limited = await run('optimal', 10);
  expect(limited.levels).toEqual((await run('bottom-up')).levels);
  expect(limited.fallbacks?.count).toBe(1);
  const raised = await run('optimal', limited.fallbacks?.dearest);
  expect(raised.fallbacks).toBeUndefined();
  expect(raised.total).toBeLessThan(limited.total);
});

test('hulls and wedges give every chord the same level', () => {
  for (const seed of range(0, 6)) {
    const [byHulls, byWedges] = [fillByErrors, fillByGraphs].map((fill) => {
      const table = new ShortcutTable(new Int32Array(90).fill(89));
      fill(table, surveyOf(walk(seed, 100), hausdorff), 5, [0, 1, 2, 5, 12]);
      return table.level;
    });
    expect(byHulls).toEqual(byWedges);
  }
});

test('a line too long for the continuous optimum is refused, with a way out', () => {
  expect(() => continuousLevels(walk(2, 301))).toThrow(/up to 300 vertices.*optimal strategy/);
});
