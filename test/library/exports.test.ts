import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { expect, it } from 'vitest';
import * as library from '../../core/index.js';
import { MEASURES } from '../../core/measures/index.js';
import { ALGORITHM_NAMES, OBJECTIVE_NAMES } from '../../core/methods/gradual/index.js';
import { METHODS } from '../../core/methods/index.js';
import { STRATEGY_NAMES } from '../../core/methods/progressive/index.js';
import { ROOT } from '../support/command.js';

const source = (file: string) => readFileSync(join(ROOT, file), 'utf8');

// A release keeps whatever it has offered: add to these lists, and never take away.
it('exports these values', () => {
  expect(Object.keys(library).sort()).toEqual([
    'InputError',
    'check',
    'continuousLevels',
    'levels',
    'rank',
    'simplify',
  ]);
});

it('exports these types', () => {
  const types = [...source('core/index.ts').matchAll(/type (?:\{(.*?)\}|(\w+))/gs)].flatMap(([, list, name]) =>
    (list ?? name).match(/\w+/g),
  );
  expect(types.sort().join(' ')).toBe(
    'Audit Budget CheckOptions Layer Layers Level Levels LevelsOptions MeasureFunction Progress RankCut RankOptions ' +
      'Ranking Shapes Simplified SimplifyOptions',
  );
});

it.each([
  ['core/library/types.ts', [...METHODS, ...MEASURES].map(({ name }) => name)],
  ['core/library/levels.ts', STRATEGY_NAMES],
  ['core/library/rank.ts', [...OBJECTIVE_NAMES, ALGORITHM_NAMES[0]]],
])('the types in %s admit every name that the engine has', (file, names) => {
  for (const name of names) expect(source(file)).toContain(`'${name}'`);
});
