import { expect, test } from 'vitest';
import { levelsOfScene, STRATEGY_NAMES, type LevelsOptions } from '../../../core/methods/progressive/index.js';
import { brokenRules } from '../../rules/oracle/index.js';
import { randomSketch, staged } from '../../rules/scenes.js';
import { counterexample, seeds, type Property } from '../../rules/shrink.js';
import { line, pathTexts, shapesOf } from '../../support/shapes.js';
import { range, walk } from '../../support/walks.js';

const FACTORS = [0.25, 0.5, 1, 3];

const levelsObey =
  (strategy: string): Property =>
  async (sketch) => {
    const { scene, rules, tolerance } = staged(sketch);
    const tolerances = FACTORS.map((factor) => factor * (tolerance || 1));
    const { levels } = await levelsOfScene(scene, { ...rules, strategy, tolerances });
    for (const [level, { keep, maxError }] of levels.entries()) {
      const finer = levels[level - 1]?.keep ?? keep;
      const broken = [
        ...brokenRules({ ...sketch, tolerance: FACTORS[level] * (sketch.tolerance || 1) }, keep),
        ...(maxError > tolerances[level] ? ['its own error'] : []),
        ...(keep.some((mask, layer) => mask.some((kept, v) => kept && !finer[layer][v])) ? ['nesting'] : []),
      ];
      if (broken.length > 0) return `Level ${level} breaks: ${broken.join(', ')}.`;
    }
    return undefined;
  };

test.each(STRATEGY_NAMES)('every level of %s keeps every rule, and lies inside the finer one', async (strategy) => {
  for (const seed of seeds(40))
    expect(
      await counterexample(randomSketch(seed + 1000 * STRATEGY_NAMES.indexOf(strategy)), levelsObey(strategy)),
    ).toBeUndefined();
});

const xy = walk(2, 60);
const shapes = shapesOf(line(...range(0, 60).map((v) => [xy[2 * v], xy[2 * v + 1]])));
const levelsOf = (options: LevelsOptions) =>
  levelsOfScene({ layers: [{ shapes }] }, { scope: 'unconstrained', ...options });

test('tolerances may come in any order and repeat, and weights follow them', async () => {
  const sorted = await levelsOf({ tolerances: [2, 4, 6], weights: [1, 1, 50] });
  expect(await levelsOf({ tolerances: [6, 2, 6, 4], weights: [20, 1, 30, 1] })).toEqual(sorted);
  const other = await levelsOf({ tolerances: [6, 2, 4], weights: [1, 50, 1] });
  expect(other.levels[0].after).toBeLessThan(sorted.levels[0].after);
  expect(other.levels[2].after).toBeGreaterThan(sorted.levels[2].after);
});

test('a vertex that a rule keeps at a coarse level is in the finer ones', async () => {
  const road = shapesOf('LINESTRING (0 0, 20 3, 50 10, 80 3, 100 0)');
  const scene = { layers: [{ shapes: road }], context: [{ shapes: shapesOf('POINT (50 5)') }] };
  const { levels, before } = await levelsOfScene(scene, { tolerances: [0.1, 5, 50] });
  expect(levels.map(({ keep }) => pathTexts(road, keep[0])[0])).toEqual([
    '0 0, 20 3, 50 10, 80 3, 100 0',
    '0 0, 50 10, 100 0',
    '0 0, 50 10, 100 0',
  ]);
  expect([before, ...levels.map(({ after }) => after)]).toEqual([5, 5, 3, 3]);
});

test('falling back is reported, with a limit that would do', async () => {
  const { fallbacks, warnings } = await levelsOf({ tolerances: [2, 4, 6], maxCost: 0 });
  expect(fallbacks).toBe(1);
  const maxCost = Number(/bottom-up on 1 arc.* (\S+) steps.*--max-cost/.exec(warnings[0])?.[1]);
  expect(await levelsOf({ tolerances: [2, 4, 6], maxCost })).toMatchObject({ fallbacks: 0, warnings: [] });
});

test.each([
  [{ tolerances: [] }, /at least one tolerance/],
  [{ tolerances: [1, NaN] }, /numbers of 0 or more/],
  [{ tolerances: [1, 2], weights: [1] }, /each level: 2, not 1/],
  [{ tolerances: [1], weights: [-1] }, /Weights are numbers of 0 or more/],
  [{ tolerances: [1], weights: [1], strategy: 'dp' }, /takes no weights/],
  [{ tolerances: [1], strategy: 'best' }, /Choose from optimal, bottom-up/],
  [{ tolerances: range(0, 257) }, /more than the 256/],
])('refuses bad options: %#', async (options, message) => {
  await expect(levelsOf(options)).rejects.toThrow(message);
});
