import { expect, test } from 'vitest';
import { maskAfter, rankScene, type RankOptions } from '../../../core/methods/gradual/index.js';
import { brokenRules } from '../../rules/oracle/index.js';
import { randomSketch, staged } from '../../rules/scenes.js';
import { counterexample, seeds, type Property } from '../../rules/shrink.js';

const everyPrefixObeys =
  (options: RankOptions): Property =>
  async (sketch) => {
    const { scene, rules } = staged(sketch);
    const rank = await rankScene(scene, { ...rules, ...options });
    for (let steps = 0; steps <= rank.steps; steps++) {
      const masks = rank.step.map((step) => maskAfter(step, steps));
      const broken = brokenRules({ ...sketch, tolerance: Infinity }, masks);
      if (broken.length > 0) return `After ${steps} steps: ${broken.join(', ')}. Steps: ${rank.step.join(' | ')}`;
    }
    return undefined;
  };

test.each([
  { algorithm: 'greedy', scenes: 60 },
  { algorithm: 'exact', scenes: 15 },
  { algorithm: 'random', scenes: 25 },
])('every prefix of a $algorithm order keeps every rule', async ({ algorithm, scenes }) => {
  for (const seed of seeds(scenes))
    expect(await counterexample(randomSketch(seed + 1000 * scenes), everyPrefixObeys({ algorithm }))).toBeUndefined();
});
