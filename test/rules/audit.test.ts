import { expect, test } from 'vitest';
import { FAULT_KINDS } from '../../core/audit/index.js';
import { auditAgrees } from './properties.js';
import { randomSketch } from './scenes.js';
import { counterexample, seeds } from './shrink.js';

test('the audit finds just the rules broken that the oracle does, and the scenes break them all', async () => {
  const seen = new Set<string>();
  for (const seed of seeds(1200))
    expect(await counterexample(randomSketch(seed), auditAgrees(seed, seen))).toBeUndefined();
  expect(seen).toEqual(new Set(['tolerance', ...Object.values(FAULT_KINDS).map(({ rule }) => rule)]));
});
