import { expect, test } from 'vitest';
import { simplifyScene } from '../../core/engine/simplify.js';
import { convexHull } from '../../core/geometry/convex-hull.js';
import { balancedPath } from '../../core/goals/balance-table.js';
import { AreaGauge } from '../../core/measures/area.js';
import { Pace } from '../../core/model/pace.js';
import { signedAreaOf } from '../measures/definitions.js';
import { pathsOf, polygon, shapesOf } from '../support/shapes.js';
import { range } from '../support/walks.js';
import { everyPath, openWalk, overChords, pathOf, sceneOfLines, total } from './lines.js';

const areasOf = (xy: Float64Array, path: number[]) => overChords(path, (a, b) => signedAreaOf({ xy }, a, b));
const sumOf = (xy: Float64Array, path: number[]) => total(areasOf(xy, path).map(Math.abs));
const imbalanceOf = (xy: Float64Array, path: number[]) => Math.abs(total(areasOf(xy, path)));
const areaOf = (points: number[][]) =>
  Math.abs(signedAreaOf({ xy: Float64Array.from(points.flat()) }, 0, points.length - 1));
const hullAreaOf = (xy: Float64Array) =>
  areaOf(convexHull(xy, range(0, xy.length / 2)).map((v) => [xy[2 * v], xy[2 * v + 1]]));
const least = (xy: Float64Array, most: number, value: typeof sumOf) =>
  Math.min(
    ...everyPath(xy.length / 2)
      .filter((path) => path.length <= most)
      .map((path) => value(xy, path)),
  );

const spiral = Float64Array.from(range(0, 12).flatMap((i) => [(30 + i) * Math.cos(2 * i), (30 + i) * Math.sin(2 * i)]));
const LINES = [spiral, ...range(0, 40).map((seed) => openWalk(seed, 11))];
const FREE = { measure: 'area', scope: 'unconstrained' } as const;

test('sum is the least of brute force, over several lines', async () => {
  for (const seed of range(0, 30)) {
    const [a, b] = [openWalk(seed, 9), openWalk(seed + 50, 8)];
    const count = 4 + (seed % 10);
    const scene = sceneOfLines(a, b);
    const { keep, after } = await simplifyScene(scene, { ...FREE, areaTotal: 'sum', goal: { keep: { count } } });
    expect(after).toBeLessThanOrEqual(count);
    const best = Math.min(...range(2, count - 1).map((k) => least(a, k, sumOf) + least(b, count - k, sumOf)));
    expect(sumOf(scene.layers[0].shapes.xy, pathOf(keep[0]))).toBeCloseTo(best, 7);
  }
});

test.each([0.3, 0.01, 0.001])('the table comes within gamma = %d of the best balance', async (gamma) => {
  for (const [i, xy] of LINES.entries()) {
    const [most, last, bound] = [1 + (i % 5), xy.length / 2 - 1, gamma * hullAreaOf(xy)];
    const path = (await balancedPath(new AreaGauge({ xy }), { first: 0, last }, most, bound, new Pace())) as number[];
    expect(path.length).toBeLessThanOrEqual(most);
    expect(imbalanceOf(xy, [0, ...path, last])).toBeLessThanOrEqual(least(xy, most + 2, imbalanceOf) + bound);
  }
});

test.each([0.1, 0.001])('balance comes within gamma = %d of the best', async (gamma) => {
  for (const [i, xy] of LINES.entries()) {
    const count = 3 + (i % 6);
    const { keep, after } = await simplifyScene(sceneOfLines(xy), {
      ...FREE,
      areaTotal: 'balance',
      gamma,
      goal: { keep: { count } },
    });
    expect(after).toBeLessThanOrEqual(count);
    expect(imbalanceOf(xy, pathOf(keep[0]))).toBeLessThanOrEqual(
      least(xy, count, imbalanceOf) + gamma * hullAreaOf(xy),
    );
  }
});

test('a balanced border leaves both neighbours their area', async () => {
  const border = range(0, 301).map((x) => [x, 20 * Math.sin(x / 17) + 9 * Math.sin(x / 5 + 1) + x / 9]);
  const shapes = shapesOf(polygon([...border, [300, 900], [0, 900]]), polygon([...border, [300, -900], [0, -900]]));
  const changeWith = async (areaTotal?: 'balance') => {
    const { keep } = await simplifyScene(
      { layers: [{ shapes }] },
      { measure: 'area', areaTotal, goal: { keep: { count: 30 } } },
    );
    return Math.abs(areaOf(pathsOf(shapes, keep[0])[0]) - areaOf(pathsOf(shapes)[0]));
  };
  expect(await changeWith()).toBeGreaterThan(20);
  expect(await changeWith('balance')).toBeLessThan(1);
});

test('a balance too fine for the table is refused where the bound is promised, and approached elsewhere', async () => {
  const scene = sceneOfLines(openWalk(1, 200).map((value, i) => value + Math.sin(i)));
  const options = { ...FREE, areaTotal: 'balance', gamma: 1e-14, goal: { keep: { count: 4 } } } as const;
  await expect(simplifyScene(scene, options)).rejects.toThrow('Give a larger --gamma');
  expect((await simplifyScene(scene, { ...options, scope: 'context-only' })).after).toBe(4);
});
