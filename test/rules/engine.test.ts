import { describe, expect, test } from 'vitest';
import { MEASURES } from '../../core/measures/index.js';
import { METHODS } from '../../core/methods/index.js';
import { engineObeys } from './properties.js';
import { randomSketch } from './scenes.js';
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
