import { describe, expect, test } from 'vitest';
import { audit } from '../../core/audit/index.js';
import type { SimplifyOptions } from '../../core/engine/options.js';
import { simplifyScene } from '../../core/engine/simplify.js';
import { writtenCount } from '../../core/geometry/mask.js';
import { featureCount } from '../../core/geometry/shapes.js';
import { customMeasure } from '../../core/measures/custom.js';
import { MEASURES } from '../../core/measures/index.js';
import { METHODS } from '../../core/methods/index.js';
import { InputError } from '../../core/model/errors.js';
import { randomSketch, staged } from '../rules/scenes.js';
import { counterexample, seeds, type Property } from '../rules/shrink.js';
import { pathTexts, shapesOf } from '../support/shapes.js';
import { range } from '../support/walks.js';
import { everyPath, openWalk, overChords, pathOf, sceneOfLines } from './lines.js';

const EXACT = { method: 'optimal', scope: 'unconstrained' } as const;

describe.each(MEASURES)('optimal without rules, under $name', (measure) => {
  /** For each number of vertices, the least largest error. */
  function leastErrors(xy: Float64Array) {
    const gauge = measure.gauge({ xy, time: Float64Array.from(range(0, xy.length / 2)) });
    const paths = everyPath(xy.length / 2).map((path) => ({
      path,
      error: Math.max(...overChords(path, (a, b) => gauge.error(a, b))),
    }));
    return (most: number) => Math.min(...paths.filter(({ path }) => path.length <= most).map(({ error }) => error));
  }

  test('reaches the least error of brute force', async () => {
    for (const seed of range(0, 24)) {
      const lines = [openWalk(seed, 10), openWalk(seed + 100, 8)];
      const [first, second] = lines.map(leastErrors);
      const count = 4 + (seed % 11);
      const inAll = await simplifyScene(sceneOfLines(...lines), { ...EXACT, measure, goal: { keep: { count } } });
      expect(inAll.after).toBeLessThanOrEqual(count);
      expect(inAll.maxError).toBeCloseTo(
        Math.min(...range(2, count - 1).map((k) => Math.max(first(k), second(count - k)))),
        7,
      );

      const each = 2 + (seed % 6);
      const scene = sceneOfLines(...lines);
      const { keep } = await simplifyScene(scene, { ...EXACT, measure, goal: { keepEach: { count: each } } });
      const gauge = measure.gauge({ xy: scene.layers[0].shapes.xy, time: scene.layers[0].time });
      [first, second].forEach((least, feature) => {
        const path = pathOf(keep[0]).filter((vertex) => vertex >= 10 === (feature === 1));
        expect(path.length).toBeLessThanOrEqual(each);
        expect(Math.max(...overChords(path, (a, b) => gauge.error(a, b)))).toBeCloseTo(least(each), 7);
      });
    }
  });
});

describe.each(METHODS)('$name', ({ name: method }) => {
  const scene = sceneOfLines(
    ...range(0, 6).map((i) => openWalk(6 * i + 2, 1500).map((value, k) => value + (k % 2) * 40 * i)),
  );

  test.each([0.45, 0.7, 1])('lands within a fiftieth under a share of %d', async (share) => {
    const { after, before } = await simplifyScene(scene, { method, goal: { keep: { share } } });
    expect(after).toBeLessThanOrEqual(share * before);
    expect(after).toBeGreaterThanOrEqual(0.98 * share * before);
  });

  test('does as well with a budget as with the tolerance that gave it', async () => {
    const byTolerance = await simplifyScene(scene, { method, goal: { tolerance: 6 } });
    const byBudget = await simplifyScene(scene, { method, goal: { keep: { count: byTolerance.after } } });
    expect(byBudget.maxError).toBeLessThan(1.03 * byTolerance.maxError);
  });
});

/** The rules hold and so does the budget; or it is refused with a number that will do. */
const holds =
  (perFeature: boolean, seed: number, extra: Partial<SimplifyOptions>): Property =>
  async (sketch) => {
    const { scene, rules } = staged(sketch);
    const run = (count: number) =>
      simplifyScene(scene, { ...rules, ...extra, goal: perFeature ? { keepEach: { count } } : { keep: { count } } });
    let count = perFeature ? 2 + (seed % 12) : 4 + (seed % 40);
    const { keep, after } = await run(count).catch((error) => {
      const needed = Number(/Give --keep\S* (\d+) or more/.exec(error.message)?.[1]);
      if (!(needed > count)) throw error;
      return run((count = needed));
    });
    const counts = scene.layers.flatMap(({ shapes }, layer) =>
      range(0, featureCount(shapes)).map((f) =>
        writtenCount(shapes, keep[layer], shapes.featureStart[f], shapes.featureStart[f + 1]),
      ),
    );
    if ((perFeature ? Math.max(...counts) : after) > count) return `${counts} are over ${count}`;
    return (await audit(scene, keep, rules)).faults[0]?.message;
  };

describe.each([false, true])('on random scenes, with a budget for each feature: %s', (perFeature) => {
  test.each<Partial<SimplifyOptions>>([
    ...METHODS.map(({ name }) => ({ method: name })),
    { measure: 'area', areaTotal: 'sum' },
    { measure: 'area', areaTotal: 'balance' },
  ])('%j keeps the rules and the budget', async (extra) => {
    for (const seed of seeds(30))
      expect(await counterexample(randomSketch(seed), holds(perFeature, seed, extra))).toBeUndefined();
  });
});

test('optimal never keeps more than dp under the rules', async () => {
  for (const seed of seeds(300)) {
    const { scene, rules, tolerance } = staged(randomSketch(seed));
    const [best, plain] = await Promise.all(
      ['optimal', 'dp'].map((method) => simplifyScene(scene, { ...rules, method, goal: { tolerance } })),
    );
    expect(best.after, `seed ${seed}`).toBeLessThanOrEqual(plain.after);
  }
});

test('optimal goes round a town with no vertex more than it needs without it', async () => {
  const shapes = shapesOf('LINESTRING (0 0, 10 3, 20 4, 30 3, 40 0, 50 -4, 60 -9, 70 -15)');
  const run = (...towns: string[]) =>
    simplifyScene(
      { layers: [{ shapes }], context: [{ shapes: shapesOf(...towns) }] },
      { method: 'optimal', goal: { tolerance: 4 } },
    );
  expect(pathTexts(shapes, (await run()).keep[0])).toEqual(['0 0, 30 3, 70 -15']);
  expect(pathTexts(shapes, (await run('POINT (50 -5.5)')).keep[0])).toEqual(['0 0, 40 0, 70 -15']);
});

describe('a budget that the rules do not allow', () => {
  const layers = [{ shapes: shapesOf('POLYGON ((0 0, 5 -1, 9 0, 9 9, 0 9, 0 0))', 'LINESTRING (20 0, 21 1, 22 0)') }];

  test('is refused with the number needed', async () => {
    await expect(simplifyScene({ layers }, { goal: { keep: { count: 5 } } })).rejects.toThrow(
      'The rules need 6 vertices',
    );
    await expect(simplifyScene({ layers }, { goal: { keepEach: { count: 3 } } })).rejects.toThrow(
      '--keep-each 4 or more',
    );
  });

  test('is exceeded and reported where it is a share of each feature', async () => {
    const { after, overBudget } = await simplifyScene({ layers }, { goal: { keepEach: { share: 0.5 } } });
    expect({ after, overBudget }).toEqual({ after: 6, overBudget: { features: 2, vertices: 2 } });
  });
});

test.each<[Partial<SimplifyOptions>, RegExp]>([
  [{ areaTotal: 'sum' }, /--measure area/],
  [{ areaTotal: 'sum', measure: 'area', goal: { tolerance: 1 } }, /--keep/],
  [{ gamma: 0.1 }, /--area-total balance/],
  [{ areaTotal: 'balance', measure: 'area', gamma: 0 }, /above 0/],
  [{ method: 'optimal', measure: customMeasure(() => 1) }, /at most 3,000 .* 9,000\. Use --method dp/],
  [{ areaTotal: 'sum', measure: 'area' }, /past its limit .* Use --area-total balance/],
])('%j is refused at once', async (options, message) => {
  const run = simplifyScene(sceneOfLines(openWalk(1, 9000)), {
    goal: { keep: { share: 0.5 } },
    scope: 'unconstrained',
    ...options,
  });
  await expect(run).rejects.toThrow(message);
  await expect(run).rejects.toBeInstanceOf(InputError);
});
