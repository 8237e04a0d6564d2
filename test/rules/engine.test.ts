import { describe, expect, test } from 'vitest';
import { audit } from '../../core/audit/index.js';
import { simplifyScene } from '../../core/engine/simplify.js';
import { MEASURES } from '../../core/measures/index.js';
import { METHODS } from '../../core/methods/index.js';
import { engineObeys } from './properties.js';
import { crowdedSketch, randomSketch, staged } from './scenes.js';
import { counterexample, seeds } from './shrink.js';

describe.each(METHODS.map(({ name }, m) => ({ name, m })))('$name', ({ name, m }) => {
  test.each(MEASURES.map((measure, e) => ({ measure, e })))(
    'keeps every rule with $measure.name',
    async ({ measure, e }) => {
      const property = engineObeys(name, measure);
      for (const seed of seeds(m + e === 0 ? 500 : 40))
        expect(await counterexample(randomSketch(seed + 1e6 * (10 * m + e)), property)).toBeUndefined();
    },
  );
});

test('crowded scenes have no fault by the audit', async () => {
  for (const seed of seeds(12)) {
    const { scene, rules, tolerance } = staged(crowdedSketch(seed));
    const { keep } = await simplifyScene(scene, {
      ...rules,
      goal: { tolerance },
      method: METHODS[seed % METHODS.length].name,
    });
    expect((await audit(scene, keep, { ...rules, tolerance, flaws: false })).faults, `seed ${seed}`).toEqual([]);
  }
});

test('so have the results of a budget, within the error that they report, and of minArea', async () => {
  for (const seed of seeds(150)) {
    const { scene, rules, tolerance } = staged(randomSketch(seed));
    const goal = [{ keep: { share: 0.8 } }, { keepEach: { share: 0.8 } }, { tolerance }][seed % 3];
    const options = { ...rules, minArea: 'tolerance' in goal ? 20 : undefined };
    const { keep, maxError } = await simplifyScene(scene, {
      ...options,
      goal,
      method: METHODS[seed % METHODS.length].name,
    });
    expect((await audit(scene, keep, { ...options, tolerance: maxError })).faults, `seed ${seed}`).toEqual([]);
  }
});
