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

test('so have the results of minArea, and of a budget within the error that it reports', async () => {
  let finished = 0;
  const tried = seeds(150);
  for (const seed of tried) {
    const { scene, rules, tolerance } = staged(randomSketch(seed));
    const goal = [{ keep: { share: 0.9 } }, { keepEach: { share: 0.9 } }, { tolerance }][seed % 3];
    const options = { ...rules, minArea: 'tolerance' in goal ? 20 : undefined };
    const method = METHODS[seed % METHODS.length].name;
    const result = await simplifyScene(scene, { ...options, goal, method }).catch((error) => {
      expect(error.message).toMatch(/ need [\d,]+ vertices/);
    });
    if (!result) continue;
    finished++;
    const { faults } = await audit(scene, result.keep, { ...options, tolerance: result.maxError });
    expect(faults, `seed ${seed}`).toEqual([]);
  }
  expect(finished).toBeGreaterThan(tried.length / 2);
});
