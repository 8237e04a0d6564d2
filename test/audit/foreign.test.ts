/** Results as other tools write them. */
import { expect, test } from 'vitest';
import { audit } from '../../core/audit/index.js';
import { isRing } from '../../core/geometry/shapes.js';
import { simplifyScene } from '../../core/engine/simplify.js';
import { applyMask } from '../../core/geometry/mask.js';
import { Dice, randomSketch, staged } from '../rules/scenes.js';
import { seeds } from '../rules/shrink.js';
import { pathsOf, shapesOf } from '../support/shapes.js';
import { auditOf, faultsOf } from './support.js';

const SQUARE = 'POLYGON ((0 0, 5 1, 10 0, 10 10, 0 10, 0 0))';
const BEND = 'LINESTRING (0 0, 10 4, 20 0)';
const FAR = 'LINESTRING (0 50, 10 54, 20 50)';

test('a ring may start anywhere and run either way', async () => {
  const found = await auditOf([SQUARE], ['POLYGON ((10 10, 10 0, 0 0, 0 10, 10 10))'], { tolerance: 1 });
  expect(found).toMatchObject({ before: 6, after: 5, maxError: 1, faults: [], notes: [] });
});

test('so may the rings of any result of the engine', async () => {
  for (const seed of seeds(300)) {
    const { scene, rules, tolerance } = staged(randomSketch(seed));
    const { keep } = await simplifyScene(scene, { ...rules, goal: { tolerance }, threads: 1 });
    const dice = new Dice(seed);
    const results = scene.layers.map((layer, i) => {
      const { shapes } = applyMask(layer.shapes, keep[i]);
      const turned = pathsOf(shapes).flatMap((points, path) => {
        if (!isRing(shapes.pathKind[path])) return points;
        const start = dice.int(0, points.length - 2);
        const ring = [...points.slice(start, -1), ...points.slice(0, start + 1)];
        return dice.chance(0.5) ? ring : ring.reverse();
      });
      return { ...shapes, xy: Float64Array.from(turned.flat()) };
    });
    expect((await audit(scene, results, { ...rules, tolerance })).faults, `seed ${seed}`).toEqual([]);
  }
});

test('parts may come in another order', async () => {
  const before = 'MULTILINESTRING ((0 0, 10 4, 20 0), (0 50, 10 54, 20 50), (0 90, 9 90))';
  expect(await faultsOf([before], ['MULTILINESTRING ((0 90, 9 90), (0 50, 20 50), (0 0, 20 0))'])).toEqual([]);
});

test('a vertex that a path passes twice is read as the visit that fits', async () => {
  const found = await auditOf(['LINESTRING (0 0, 10 0, 5 1, 10 0, 10 30)'], ['LINESTRING (0 0, 10 0, 10 30)']);
  expect(found.maxError).toBe(1);
});

test('a ring that collapsed, or turned over and was wound back, is a fault', async () => {
  expect(await faultsOf([SQUARE], ['POLYGON ((0 0, 10 10, 0 0))'], { scope: 'unconstrained' })).toEqual([
    'collapsed 0 0',
  ]);
  expect(await faultsOf([SQUARE], ['POLYGON ((0 0, 10 0, 5 1, 0 0))'])).toContain('collapsed 0 0');
});

test('features that were dropped are named, and the others still checked', async () => {
  const found = await auditOf([BEND, null, FAR, SQUARE], [null, 'LINESTRING (0 50, 20 50)'], { tolerance: 3 });
  expect(found.faults.map(({ kind, features }) => [kind, features[0].feature])).toEqual([
    ['feature-lost', 0],
    ['feature-lost', 3],
    ['tolerance', 2],
  ]);
  expect(found.notes).toEqual([expect.stringContaining('matched by their geometry')]);
});

test('features that were added or reordered are one fault each time', async () => {
  expect(await faultsOf([BEND, FAR], [FAR, BEND])).toEqual(['feature-lost 0 0']);
  expect(await faultsOf([BEND], [FAR, BEND])).toEqual(['feature-lost 0 50']);
  expect(await faultsOf([BEND, FAR], [null, FAR])).toEqual(['feature-lost 0 0']);
});

test('minArea lets small rings and closed lines go, but no last part, and none that another feature touches', async () => {
  const [main, islet] = ['((0 0, 9 0, 9 9, 0 0))', '((20 0, 22 0, 22 2, 20 0))'];
  const [both, one] = [`MULTIPOLYGON (${main}, ${islet})`, `MULTIPOLYGON (${main})`];
  const ferry = 'LINESTRING (22 2, 30 30)';
  expect(await faultsOf([both], [one])).toEqual(['part-lost 20 0']);
  expect(await faultsOf([both], [one], { minArea: 2 })).toEqual(['part-lost 20 0']);
  expect(await faultsOf([both, 'LINESTRING (50 0, 51 0, 51 1, 50 0)'], [one], { minArea: 3 })).toEqual([]);
  expect(await faultsOf([both, ferry], [one, ferry], { minArea: 3 })).toEqual(['part-lost 20 0']);
  expect(await faultsOf([one], [null], { minArea: 99 })).toEqual(['feature-lost 0 0']);
  expect(await faultsOf([both], [one], { minArea: 3 }, ['POINT (21.5 1)'])).toEqual(['relation 21.5 1']);
});

test('moved vertices are said so, and distance, crossings and context still checked', async () => {
  const other = 'LINESTRING (9 -3, 9 2)';
  const found = await auditOf([BEND, other], ['LINESTRING (0 0, 12 0, 20 0)', other], { tolerance: 3 }, [
    'POINT (10 4)',
  ]);
  expect(found.faultCounts).toEqual({ 'vertex-moved': 1, tolerance: 1, 'new-crossing': 1, relation: 1 });
  expect(found.maxError).toBe(4);
  expect(found.notes).toEqual([expect.stringContaining("1 of the result's 2 paths")]);
});

test('moved features are matched by their places when others were dropped', async () => {
  const found = await auditOf([BEND, FAR], ['LINESTRING (0 50.5, 20 50.5)']);
  expect(
    found.faults.filter(({ kind }) => kind !== 'end-lost').map(({ kind, features }) => [kind, features[0].feature]),
  ).toEqual([
    ['feature-lost', 0],
    ['vertex-moved', 1],
  ]);
});

test('a polygon whose vertices moved may not swallow its neighbour', async () => {
  const islet = 'POLYGON ((12 4, 13 4, 13 5, 12 4))';
  expect(await faultsOf([SQUARE, islet], ['POLYGON ((0 0, 15 0, 15 10, 0 10, 0 0))', islet])).toEqual([
    'vertex-moved 15 0',
    'new-touch 12 4',
  ]);
});

test('a line keeps its ends and its direction, also a closed one', async () => {
  expect(await faultsOf([BEND], ['LINESTRING (0 0, 10 4)'])).toEqual(['end-lost 20 0']);
  expect(await faultsOf([BEND], ['LINESTRING (20 0, 0 0)'])).toEqual(['end-lost 20 0']);
  const loop = 'LINESTRING (0 0, 9 0, 9 9, 0 9, 0 0)';
  expect(await faultsOf([loop], ['LINESTRING (9 0, 9 9, 0 9, 9 0)'])).toEqual(['end-lost 0 0']);
});

test('Z and M belong to a vertex', async () => {
  const before = 'LINESTRING ZM (0 0 1 5, 5 0 2 6, 5 0 3 7, 9 9 4 8)';
  expect(await faultsOf([before], ['LINESTRING ZM (0 0 1 5, 5 0 3 7, 9 9 4 8)'])).toEqual([]);
  expect(await faultsOf([before], ['LINESTRING ZM (0 0 1 5, 5 0 3 6, 9 9 4 8)'])).toEqual(['vertex-moved 5 0']);
  expect((await auditOf([before], ['LINESTRING Z (0 0 1, 9 9 4)'])).faults).toMatchObject([
    { message: 'The result has no M values.' },
  ]);
});

test('results that do not fit the scene are refused', async () => {
  const scene = { layers: [{ shapes: shapesOf(BEND) }] };
  await expect(audit(scene, [])).rejects.toThrow('give one for each');
  await expect(audit(scene, [new Uint8Array(2)])).rejects.toThrow('2 entries for 3 vertices');
});
