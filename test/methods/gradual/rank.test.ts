import { describe, expect, test } from 'vitest';
import { applyMask } from '../../../core/geometry/mask.js';
import { LINE, type Shapes } from '../../../core/geometry/shapes.js';
import { measureNamed } from '../../../core/measures/index.js';
import {
  ALGORITHM_NAMES,
  LevelIndex,
  maskAfter,
  OBJECTIVE_NAMES,
  rankDocument,
  rankScene,
  stepsToKeep,
  stepsWithin,
  type RankOptions,
} from '../../../core/methods/gradual/index.js';
import { KEPT } from '../../../core/model/result.js';
import { pathTexts, shapesOf } from '../../support/shapes.js';
import { range, walk } from '../../support/walks.js';
import { definedCosts, leastCosts, permutations } from './definitions.js';

const lineOf = (xy: Float64Array): Shapes => ({
  xy,
  pathStart: Uint32Array.of(0, xy.length / 2),
  pathKind: Uint8Array.of(LINE),
  featureStart: Uint32Array.of(0, 1),
});

async function ranked(shapes: Shapes, options: RankOptions = {}, held?: Uint8Array) {
  const rank = await rankScene({ layers: [{ shapes, held }] }, options);
  const { paths } = rankDocument(shapes, rank);
  const after = (steps: number) => pathTexts(shapes, maskAfter(rank.step[0], steps));
  return { rank, paths, order: paths[0].order, cost: paths[0].cost, step: [...rank.step[0]], after };
}

const alone = (xy: Float64Array, options: RankOptions, held?: Uint8Array) =>
  ranked(lineOf(xy), { scope: 'unconstrained', ...options }, held);

function errorsOf(xy: Float64Array, measure = 'hausdorff') {
  const gauge = measureNamed(measure).gauge({ xy });
  return (first: number, last: number) => gauge.error(first, last);
}

/** Walks that do not end where they start, since a closed line keeps a triangle. */
const openWalks = (walks: number, count: number) =>
  range(0, walks)
    .map((seed) => walk(seed, count))
    .filter((xy) => xy.at(-1) !== 0 || xy.at(-2) !== 0);

const EXACT_OBJECTIVES = ['max', 'sum', 'sum-max-active'];

describe.each(['hausdorff', 'frechet', 'discrete-frechet'])('under %s', (measure) => {
  test('exact equals brute force, repeated vertices and all', async () => {
    for (const xy of openWalks(40, 8)) {
      const least = leastCosts(8, errorsOf(xy, measure));
      for (const objective of EXACT_OBJECTIVES) {
        const { cost, order } = await alone(xy, { algorithm: 'exact', objective, measure });
        expect(order).toHaveLength(6);
        expect(cost).toBeCloseTo(least[objective], 9);
      }
    }
  });

  test.each(ALGORITHM_NAMES)('the costs that %s reports are those of the definitions', async (algorithm) => {
    const served =
      algorithm === 'exact' ? EXACT_OBJECTIVES : OBJECTIVE_NAMES.slice(algorithm.startsWith('dnc-') ? 4 : 0);
    for (const xy of openWalks(4, 18))
      for (const objective of served)
        for (const scope of ['unconstrained', 'all'] as const) {
          const { cost, order } = await alone(xy, { algorithm, objective, measure, scope });
          if (scope === 'unconstrained') expect(order.toSorted((a, b) => a - b)).toEqual(range(1, 17));
          expect(cost).toBeCloseTo(definedCosts(18, order, errorsOf(xy, measure))[objective], 8);
        }
  });
});

test('exact is exact for the whole path when a pin divides it', async () => {
  const held = new Uint8Array(9).fill(KEPT.pin, 4, 5);
  for (const xy of range(0, 20).map((seed) => walk(2 * seed, 9))) {
    const least = leastCosts(9, errorsOf(xy), permutations([1, 2, 3, 5, 6, 7]));
    for (const objective of EXACT_OBJECTIVES)
      expect((await alone(xy, { algorithm: 'exact', objective }, held)).cost).toBeCloseTo(least[objective], 9);
  }
});

test('exact on a convex ring is the best way down to a triangle with its first vertex', async () => {
  for (const seed of range(0, 15)) {
    const angles = [...walk(2 * seed, 5).subarray(2)].map((value) => Math.abs(value * 7) % 6.28).sort();
    const xy = Float64Array.from([...angles, angles[0]].flatMap((angle) => [3 * Math.cos(angle), Math.sin(angle)]));
    const orders = permutations(range(1, 8)).map((order) => order.slice(0, 5));
    const least = leastCosts(9, errorsOf(xy), orders);
    for (const objective of EXACT_OBJECTIVES)
      expect((await alone(xy, { algorithm: 'exact', objective })).cost).toBeCloseTo(least[objective], 9);
  }
});

test('under Fréchet, greedy is within 4 times the best sum, and practical-greedy within 8 and a bit', async () => {
  for (const xy of openWalks(40, 40)) {
    const cost = async (algorithm: string) => (await alone(xy, { algorithm, measure: 'frechet' })).cost;
    expect(await cost('greedy')).toBeLessThanOrEqual(4 * (await cost('exact')));
    expect(await cost('practical-greedy')).toBeLessThanOrEqual((8 + 1 / 40) * (await cost('exact')));
  }
});

test.each(['greedy', 'greedy-difference'])('%s takes the least key at every step', async (algorithm) => {
  const xy = walk(2, 60);
  const error = errorsOf(xy);
  const left = range(0, 60);
  const key = (i: number) =>
    error(left[i - 1], left[i + 1]) -
    (algorithm === 'greedy' ? 0 : error(left[i - 1], left[i]) + error(left[i], left[i + 1]));
  for (const vertex of (await alone(xy, { algorithm })).order) {
    expect(key(left.indexOf(vertex))).toBeCloseTo(Math.min(...range(1, left.length - 1).map(key)), 12);
    left.splice(left.indexOf(vertex), 1);
  }
});

test('the orders that do not look at the line', async () => {
  const order = async (algorithm: string, seed?: number) => (await alone(walk(2, 9), { algorithm, seed })).order;
  expect(await order('in-order')).toEqual([1, 2, 3, 4, 5, 6, 7]);
  expect(await order('tree')).toEqual([7, 5, 3, 1, 6, 2, 4]);
  expect(await order('random', 5)).toEqual(await order('random', 5));
  expect(await order('random', 5)).not.toEqual(await order('random', 6));
});

test('a removal waits for the vertex in its way, and follows it at once', async () => {
  const shapes = shapesOf(
    'LINESTRING (0 0, 5 1, 10 0)',
    'LINESTRING (4 -2, 5 0.5, 6 -2)',
    'LINESTRING (0 9, 5 19, 10 9)',
  );
  expect((await ranked(shapes)).step).toEqual([4, 2, 4, 4, 1, 4, 4, 3, 4]);
  expect((await ranked(shapes, { scope: 'unconstrained' })).step).toEqual([4, 1, 4, 4, 2, 4, 4, 3, 4]);
});

test('a shared vertex goes from both sides in one step, and so does a shared repeat', async () => {
  const shapes = shapesOf(
    'POLYGON ((0 0, 5 0, 5.1 2, 5.1 2, 4.7 4, 5 6, 0 6, 0 0))',
    'POLYGON ((5 0, 20 0, 20 6, 5 6, 4.7 4, 5.1 2, 5.1 2, 5 0))',
  );
  const { after, rank } = await ranked(shapes);
  expect(after(1)).toEqual(['0 0, 5 0, 5.1 2, 4.7 4, 5 6, 0 6, 0 0', '5 0, 20 0, 20 6, 5 6, 4.7 4, 5.1 2, 5 0']);
  expect(after(2)).toEqual(['0 0, 5 0, 4.7 4, 5 6, 0 6, 0 0', '5 0, 20 0, 20 6, 5 6, 4.7 4, 5 0']);
  expect([...rank.written]).toEqual([16, 14, 12, 10, 9, 8]);
  expect([stepsToKeep(rank, 13), stepsToKeep(rank, 16), stepsToKeep(rank, 1)]).toEqual([2, 0, 5]);
  expect([stepsWithin(rank, 0), stepsWithin(rank, 0.31), stepsWithin(rank, 99)]).toEqual([1, 3, 5]);
});

test.each(['all', 'unconstrained'] as const)('a ring keeps its first vertex and a triangle (%s)', async (scope) => {
  const { after, rank } = await ranked(shapesOf('POLYGON ((5 0, 10 0, 10 9, 1 8, 0 0, 5 0))'), { scope });
  expect(after(rank.steps)[0]).toMatch(/^5 0, [^,]+, [^,]+, 5 0$/);
});

test('a refusal names an algorithm that will do', async () => {
  const refusal = (options: RankOptions, count = 5) => expect(alone(walk(2, count), options)).rejects;
  await refusal({ algorithm: 'exact', objective: 'sum-max-total' }).toThrow(/does not serve.*--algorithm dnc/);
  await refusal({ algorithm: 'dnc-gtd', objective: 'sum' }).toThrow(/does not serve.*--algorithm exact/);
  await refusal({ algorithm: 'exact' }, 3001).toThrow(/up to 3000 vertices.*3001.*--algorithm greedy/);
  await refusal({ algorithm: 'dnc', objective: 'sum-sum-total' }, 251).toThrow(/--algorithm dnc-gtd-exact, or greedy/);
  await refusal({ objective: 'least' }).toThrow(/no objective "least". Choose from max, sum,/);
});

describe('LevelIndex', () => {
  test('cuts the same shapes as a mask does, at every step', async () => {
    const shapes = shapesOf(
      'LINESTRING ZM (0 0 1 2, 1 3 3 4, 1 3 5 6, 2 -1 7 8, 3 2 9 1, 4 0 2 3)',
      null,
      'POLYGON ((10 0, 20 0, 21 5, 20 9, 15 11, 10 9, 10 0), (14 4, 14 6, 15 7, 16 6, 16 4, 14 4))',
      'POINT (30 30)',
    );
    const { rank } = await ranked(shapes);
    const index = new LevelIndex(shapes, rank.step[0]);
    for (const steps of range(0, rank.steps + 1)) {
      const masked = applyMask(shapes, maskAfter(rank.step[0], steps));
      expect(index.shapesAfter(steps)).toEqual(masked.shapes);
      expect(index.verticesAfter(steps)).toEqual(masked.sourceVertex);
    }
    expect([...index.verticesAfter(Infinity, 0)]).toEqual([0, 5]);
  });

  test('reads a few steps for each vertex of the level, however long the line', async () => {
    const xy = walk(2, 20_000);
    const { rank } = await alone(xy, {});
    let reads = 0;
    const counted = new Proxy(rank.step[0], { get: (step, key) => (reads++, Reflect.get(step, key)) });
    const index = new LevelIndex(lineOf(xy), counted);
    reads = 0;
    expect(index.verticesAfter(stepsToKeep(rank, 50))).toHaveLength(50);
    expect(reads).toBeLessThanOrEqual(3 * 50);
  });
});
