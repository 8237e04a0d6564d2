import { describe, expect, it } from 'vitest';
import { continuousLevels, levels, rank } from '../../core/index.js';
import { line, point, polygon } from '../support/geojson.js';
import { pathTexts, shapesOf } from '../support/shapes.js';

const geographic = false;
const HILLS = line('0 0, 10 1, 20 0, 30 50, 40 0');
const [PEAK, FLAT] = [line('0 0, 20 0, 30 50, 40 0'), line('0 0, 40 0')];

it('makes levels, finest first, under the rules', async () => {
  const made = await levels(HILLS, { tolerances: [60, 2, 60], geographic });
  expect(made.levels).toEqual([
    { output: PEAK, tolerance: 2, after: 4, maxError: 1 },
    { output: FLAT, tolerance: 60, after: 2, maxError: 50 },
  ]);
  const held = await levels(HILLS, { tolerances: [60], geographic, context: point(30, 20) });
  expect(held.levels[0].output).toEqual(line('0 0, 30 50, 40 0'));
  await expect(levels(HILLS, {} as never)).rejects.toThrow(/at least one tolerance/);
});

it('finds the continuous optimum of one line', async () => {
  const bump = line('0 0, 50 10, 100 0');
  expect(await continuousLevels(bump, { geographic })).toEqual({
    cost: 30,
    levels: [
      { output: bump, tolerance: 0, after: 3 },
      { output: line('0 0, 100 0'), tolerance: 10, after: 2 },
    ],
  });
  await expect(continuousLevels(polygon('0 0, 1 0, 0 1, 0 0'))).rejects.toThrow(/a single line/);
});

describe('a rank', () => {
  it('is cut by a count, a share, a tolerance or a number of steps', async () => {
    const ranking = await rank(HILLS, { geographic });
    expect(ranking).toMatchObject({ before: 5, steps: 3, step: [Uint32Array.of(4, 1, 2, 3, 4)] });
    for (const cut of [{ keep: 4 }, { keep: '80%' }, { tolerance: 2 }, { steps: 1 }] as const)
      expect(ranking.level(cut)).toEqual({ output: PEAK, steps: 1, after: 4, maxError: 1 });
    for (const cut of [{ keep: 1 }, { steps: 99 }]) expect(ranking.level(cut).output).toEqual(FLAT);
    expect(() => ranking.level({ keep: 4, steps: 1 })).toThrow(/exactly one/);
  });

  it('gives each layer in its own form', async () => {
    const ranking = await rank([HILLS, shapesOf('LINESTRING (0 99, 5 98, 9 99)')] as const, { geographic });
    const [hills, flat] = ranking.level({ keep: 4 }).output;
    expect([hills, pathTexts(flat)]).toEqual([FLAT, ['0 99, 9 99']]);
  });
});
