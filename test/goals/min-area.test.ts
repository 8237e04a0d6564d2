import { expect, test } from 'vitest';
import { audit } from '../../core/audit/index.js';
import { simplifyScene } from '../../core/engine/simplify.js';
import { WGS84 } from '../../core/geometry/ellipsoid.js';
import { KEPT } from '../../core/model/result.js';
import type { Scene } from '../../core/model/scene.js';
import { randomSketch, staged } from '../rules/scenes.js';
import { counterexample, seeds } from '../rules/shrink.js';
import { line, point, polygon, shapesOf, type FeatureSketch } from '../support/shapes.js';

const square = (x: number, y: number, size: number) => [
  [x, y],
  [x + size, y],
  [x + size, y + size],
  [x, y + size],
  [x, y],
];
const MAINLAND = square(0, 0, 50);
const ISLAND = square(60, 0, 4);
const POND = square(10, 10, 4);
const withIsland = [...polygon(MAINLAND), ...polygon(ISLAND)];

const removedFrom = async (scene: Scene, minArea = 100) =>
  (await simplifyScene(scene, { goal: { tolerance: 0 }, minArea })).removed;

test.each<[string, FeatureSketch[], FeatureSketch[], number[]]>([
  ['an island', [withIsland], [], [1]],
  ['an empty hole', [polygon(MAINLAND, POND)], [], [1]],
  [
    'a hole that touches its own shell',
    [
      polygon(MAINLAND, [
        [0, 0],
        [4, 1],
        [1, 4],
      ]),
    ],
    [],
    [1],
  ],
  ['an island with its pond', [[...polygon(MAINLAND), ...polygon(ISLAND, square(61, 1, 1))]], [], [1, 2]],
  ['a pond with its islet', [[...polygon(MAINLAND, POND), ...polygon(square(11, 11, 1))]], [], [1, 2]],
  ['the contours of a hilltop', [line(...square(0, 0, 9)), line(...square(2, 2, 3))], [], [0, 1]],
  [
    'all but the largest part',
    [[...polygon(square(0, 0, 2)), ...polygon(ISLAND), ...polygon(POND.map(([x, y]) => [x / 2, y]))]],
    [],
    [0, 2],
  ],
  ['an island in the same context polygon as its mainland', [withIsland], [polygon(square(-9, -9, 99))], [1]],
  ['no ring of exactly that area', [polygon(MAINLAND, square(5, 5, 10))], [], []],
  ['no polygon of one part', [polygon(ISLAND)], [], []],
  ['no hole that an enclave fills', [polygon(MAINLAND, POND), polygon(POND)], [], []],
  ['no hole that holds another polygon', [polygon(MAINLAND, POND), polygon(square(11, 11, 1))], [], []],
  ['no island that a line touches between vertices', [withIsland, line([62, 4], [62, 9])], [], []],
  ['no island that holds a town', [withIsland], [point(62, 2)], []],
  ['no island with a town on its shore', [withIsland], [point(64, 2)], []],
  ['no island that a context line crosses', [withIsland], [line([62, -5], [62, 9])], []],
  ['no island that alone lies in a context polygon', [withIsland], [polygon(square(55, -5, 20))], []],
  [
    'no figure of eight whose lobes cancel',
    [line([0, 0], [50, 50], [50, -50], [0, 0], [-50, -50], [-50, 50], [0, 0])],
    [],
    [],
  ],
  ['no line that goes out and back', [line([0, 0], [50, 0], [90, 9], [50, 0], [0, 0])], [], []],
])('removes %s', async (_, features, context, paths) => {
  const removed = await removedFrom({
    layers: [{ shapes: shapesOf(...features) }],
    context: [{ shapes: shapesOf(...context) }],
  });
  expect(removed.map(({ path }) => path)).toEqual(paths);
});

test('reports what went, and leaves it out of the mask and the count', async () => {
  const layers = [{ shapes: shapesOf(line([0, 90], [9, 90])) }, { shapes: shapesOf(null, withIsland) }];
  const { removed, keep, after } = await simplifyScene({ layers }, { goal: { keep: { count: 7 } }, minArea: 17 });
  expect(removed).toEqual([{ layer: 1, feature: 1, path: 1, area: 16 }]);
  expect([...keep[1].subarray(5)]).toEqual([0, 0, 0, 0, 0]);
  expect(after).toBe(7);
});

test('leaves an island with a pinned vertex', async () => {
  const held = new Uint8Array(10).fill(KEPT.pin, 7, 8);
  expect(await removedFrom({ layers: [{ shapes: shapesOf(withIsland), held }] })).toEqual([]);
});

test('takes square metres in longitude/latitude', async () => {
  const scene = { layers: [{ shapes: shapesOf(line(...square(10, 60, 0.001))) }], ellipsoid: WGS84 };
  expect(await removedFrom(scene, 6200)).toEqual([]);
  expect(await removedFrom(scene, 6230)).toHaveLength(1);
});

test('breaks no rule on random scenes', async () => {
  let removals = 0;
  for (const seed of seeds(200)) {
    const fault = await counterexample(randomSketch(seed), async (sketch) => {
      const { scene, rules, tolerance } = staged(sketch);
      const minArea = sketch.geographic ? 20_000 : 60;
      const { keep, removed } = await simplifyScene(scene, { ...rules, goal: { tolerance }, minArea });
      removals += removed.length;
      return (await audit(scene, keep, { ...rules, tolerance, minArea })).faults[0]?.message;
    });
    expect(fault).toBeUndefined();
  }
  expect(removals).toBeGreaterThan(10);
});
