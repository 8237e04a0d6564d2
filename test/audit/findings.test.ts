import { expect, test } from 'vitest';
import { audit } from '../../core/audit/index.js';
import { LINE } from '../../core/geometry/shapes.js';
import { Pace } from '../../core/model/pace.js';
import type { Scope } from '../../core/model/scene.js';
import { line, shapesOf } from '../support/shapes.js';
import { range } from '../support/walks.js';
import { auditOf, faultsOf } from './support.js';

const BEND = 'LINESTRING (0 0, 10 4, 20 0)';
const STRAIGHT = 'LINESTRING (0 0, 20 0)';

test('an error equal to the tolerance passes', async () => {
  expect(await faultsOf([BEND], [STRAIGHT], { tolerance: 4 })).toEqual([]);
  expect(await faultsOf([BEND], [STRAIGHT], { tolerance: 3.999 })).toEqual(['tolerance 10 4']);
});

test('a fault on a border is listed once, with both owners', async () => {
  const { faults } = await auditOf([BEND, 'LINESTRING (20 0, 10 4, 0 0)'], [STRAIGHT, 'LINESTRING (20 0, 0 0)'], {}, [
    'POINT (10 1)',
  ]);
  const features = [
    { layer: 0, feature: 0 },
    { layer: 0, feature: 0, context: true },
    { layer: 0, feature: 1 },
  ];
  expect(faults).toMatchObject([{ kind: 'side', x: 10, y: 1, features }]);
});

test('a crossing that moved is one fault, which says how far', async () => {
  const road = 'LINESTRING (5 -9, 5 9)';
  expect((await auditOf([BEND, road], [STRAIGHT, road])).faults).toMatchObject([
    { kind: 'crossing-moved', x: 5, y: 2, message: 'The crossing here moved by 2 units.' },
  ]);
  expect(await faultsOf([BEND, road], [STRAIGHT, road], { relax: 2 })).toEqual([]);
});

test('the flaws of the original are no faults', async () => {
  const features = [
    'POLYGON ((0 0, 9 9, 9 0, 0 3, 0 0))',
    'LINESTRING (20 0, 30 0, 30 0)',
    'LINESTRING (25 -5, 25 5)',
    'LINESTRING (22 0, 22 5)',
    'LINESTRING (40 0, 40 0)',
  ];
  const found = await auditOf(features, features);
  expect(found.faults).toEqual([]);
  expect(found.flaws.map(({ kind, x, y }) => `${kind} ${x} ${y}`)).toEqual([
    'crossing 25 0',
    'touch 22 0',
    'self-crossing 2.25 2.25',
    'invalid-polygon 2.25 2.25',
    'degenerate 40 0',
    'repeated-vertex 30 0',
    'repeated-vertex 40 0',
  ]);
  expect((await auditOf(features, features, { flaws: false })).flawCounts).toEqual({});

  const always = ['invalid-polygon', 'degenerate', 'repeated-vertex'];
  const shapes = shapesOf(...features);
  const scene = { layers: [{ shapes, time: new Float64Array(shapes.xy.length / 2) }] };
  const kindsUnder = async (scope: Scope, timed = true) =>
    Object.keys((await audit(scene, [shapes], { scope, timed })).flawCounts);
  expect(await kindsUnder('context-only', false)).toEqual(await kindsUnder('all', false));
  expect(await kindsUnder('independent')).toEqual(['self-crossing', ...always]);
  expect(await kindsUnder('context-only')).toEqual(always);
});

const SHELL = '(0 0, 12 0, 12 12, 0 12, 0 0)';
test.each([
  [`POLYGON (${SHELL}, (0 6, 4 4, 4 8, 0 6), (4 4, 8 2, 8 4, 4 4))`, undefined],
  [
    `MULTIPOLYGON ((${SHELL}, (2 2, 10 2, 10 10, 2 2)), ((6 3, 9 3, 9 6, 6 3)), ((12 12, 14 12, 14 14, 12 12)))`,
    undefined,
  ],
  ['POLYGON ((0 0, 8 0, 4 4, 8 8, 0 8, 4 4, 0 0))', 'a ring touches itself'],
  [`POLYGON (${SHELL}, (0 2, 4 4, 0 6, 0 2))`, 'a ring runs along another'],
  [`POLYGON (${SHELL}, (0 2, 4 4, 0 6, -4 4, 0 2))`, 'a ring crosses another'],
  [`POLYGON (${SHELL}, (12 6, 16 4, 16 8, 12 6))`, 'a hole lies outside its shell'],
  [`POLYGON (${SHELL}, (2 2, 10 2, 10 10, 2 2), (6 3, 9 3, 9 6, 6 3))`, 'a hole lies inside another'],
  [`MULTIPOLYGON ((${SHELL}), ((0 6, 6 0, 12 6, 0 6)))`, 'a part lies inside another'],
  [`POLYGON (${SHELL}, (0 6, 6 5, 6 7, 0 6), (6 5, 12 6, 9 2, 6 5))`, 'holes cut the interior in two'],
])('%s: %s', async (polygon, reason) => {
  const { flaws } = await auditOf([polygon], [polygon]);
  expect(flaws.find(({ kind }) => kind === 'invalid-polygon')?.message).toBe(reason && `It is invalid: ${reason}.`);
});

test('the limit shortens the list and not the count', async () => {
  const bends = (...middle: number[][]) =>
    range(0, 50).map((i) => line(...[[0, 0], ...middle, [20, 0]].map(([x, y]) => [x, y + 10 * i])));
  const found = await auditOf(bends([10, 4]), bends(), { tolerance: 1, limit: 3 });
  expect([found.faultCount, found.faultCounts, found.faults.length]).toEqual([50, { tolerance: 50 }, 3]);
});

test('a fault in one of 20,000 laps is found', async () => {
  const lap = [
    [0, 0],
    [50, 1],
    [100, 0],
    [100, 100],
    [0, 100],
  ];
  const shapes = shapesOf([{ kind: LINE, points: range(0, 100_001).map((i) => lap[i % 5]) }]);
  const keep = Uint8Array.from(range(0, 100_001), (i) => Number(i % 5 !== 1));
  const scene = { layers: [{ shapes }] };
  expect((await audit(scene, [keep])).faults).toEqual([]);
  keep[70_001] = 1;
  expect((await audit(scene, [keep])).faults).toMatchObject([{ kind: 'border-split', x: 50, y: 1 }]);
});

test('a cancelled audit leaves the scene fit for another', async () => {
  const scene = { layers: [{ shapes: shapesOf(BEND, 'LINESTRING (10 4, 10 9)') }] };
  const keep = [Uint8Array.of(1, 0, 1, 1, 1)];
  const controller = new AbortController();
  const onProgress = ({ stage }: { stage: string }) =>
    stage.includes('original') && controller.abort(new Error('Stopped'));
  await expect(audit(scene, keep, {}, new Pace({ onProgress, signal: controller.signal }))).rejects.toThrow('Stopped');
  expect((await audit(scene, keep)).faultCounts).toEqual({ 'junction-dropped': 1 });
});
