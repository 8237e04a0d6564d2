import { expect, test } from 'vitest';
import { audit } from '../../core/audit/index.js';
import { crsFromCode } from '../../core/io/crs.js';
import { sed } from '../../core/measures/sed.js';
import type { RuleOptions } from '../../core/model/scene.js';
import { applyInsideRules } from '../../core/stream/inside/index.js';
import { loadPolicy } from '../../core/stream/policy.js';
import { openStore } from '../../core/stream/stores/index.js';
import { line, polygon, shapesOf } from '../support/shapes.js';
import {
  chunks,
  islandsFile,
  largestSed,
  METRES,
  newFile,
  outline,
  seeded,
  serve,
  sketch,
  triangle,
  voyage,
} from './support.js';

async function simplified(fixes: string, settings: Parameters<typeof serve>[1]) {
  const server = await serve(newFile(), { tolerance: 20, ...settings });
  for (const fix of sketch('a', fixes)) await server.post([fix]);
  return outline(await server.track('a'));
}

const BEND = '0 0, 10 6, 20 0';
const land = (x: number, y: number, minDistance?: number) => [{ file: islandsFile(triangle(x, y, 1)), minDistance }];

test.each([
  ['stays off an island', () => ({ context: land(10, -0.5) }), BEND],
  ['stays on its side of an island', () => ({ context: land(10, 2) }), BEND],
  ['keeps its distance', () => ({ context: land(10, -3, 3) }), BEND],
  ['keeps its bearings', () => ({ context: land(10, 8).concat(land(40, 3)), direction: true }), BEND],
  ['keeps a pin', () => ({ pins: [[10, 6]] as [number, number][] }), BEND],
  ['is spared', () => ({ spares: ['id=a'] }), BEND],
  ['passes an island that is not in the way', () => ({ context: land(10, -3), spares: ['id=b'] }), '0 0, 20 0'],
  ['changes sides when told to ignore them', () => ({ context: land(10, 2), ignore: ['sides' as const] }), '0 0, 20 0'],
  [
    'sails over land when unconstrained',
    () => ({ context: land(10, -0.5), scope: 'unconstrained' as const }),
    '0 0, 20 0',
  ],
])('a track %s', async (_, settings, expected) => {
  expect(await simplified(BEND, settings())).toBe(expected);
});

test('a stay is exempt from the tolerance, but not from the rules', async () => {
  const stay = '0 0 moored, 10 60 moored, 20 0 moored';
  expect(await simplified(stay, {})).toBe('0 0, 20 0');
  expect(await simplified(stay, { context: land(10, 2) })).toBe('0 0, 10 60, 20 0');
});

test('a chord that closed long ago is split when the track comes back across it', async () => {
  const fixes = '0 0, 50 6, 100 0, 100 -90, 50 -90, 50 3';
  expect(await simplified(fixes, {})).toBe('0 0, 100 0, 100 -90, 50 -90, 50 3');
  expect(await simplified(fixes, { scope: 'independent' })).toBe(fixes);
});

test('the way out and the way back do not become one line', async () => {
  expect(await simplified('0 0, 50 3, 100 0, 50 -3, 0 0', { scope: 'independent' })).toBe('0 0, 50 3, 100 0, 0 0');
});

test.each(['context-only', 'independent'] as const)('the audit finds no fault in random tracks, %s', async (scope) => {
  const { below } = seeded(5);
  const islands = Array.from({ length: 25 }, () => triangle(below(60), below(60), 1 + below(3)));
  const voyages = Array.from({ length: 120 }, (_, seed) => voyage(String(1000 + seed), 50, seed, { size: 60 }));
  const scene = {
    layers: [{ shapes: shapesOf(...voyages.map((fixes) => line(...fixes.map(({ x, y }) => [x, y])))) }],
    context: [{ shapes: shapesOf(...islands.map((ring) => polygon(ring))), minDistance: 1 }],
  };
  const faultsUnder = async (rules: RuleOptions) => {
    const server = await serve(newFile(), {
      ...rules,
      tolerance: 4,
      context: [{ file: islandsFile(...islands), minDistance: 1 }],
    });
    for (const batch of chunks(
      voyages.flat().sort((a, b) => a.t - b.t),
      900,
    ))
      await server.post(batch);
    const { features } = await server.get('/tracks?limit=1000');
    const keep = voyages.flatMap((fixes, i) => fixes.map(({ t }) => Number(features[i].properties.times.includes(t))));
    expect(Math.max(...voyages.map((fixes, i) => largestSed(fixes, features[i])))).toBeLessThanOrEqual(4 + 1e-12);
    expect(keep.filter(Boolean).length).toBeLessThan(0.7 * keep.length);
    return (await audit(scene, [Uint8Array.from(keep)], { scope })).faults;
  };
  expect(await faultsUnder({ scope })).toEqual([]);
  expect(await faultsUnder({ scope: scope === 'independent' ? 'context-only' : 'unconstrained' })).not.toEqual([]);
});

test('the rules inside a track give the same legs however few fixes are in memory', async () => {
  const [whole, pieces] = [await serve(newFile(), { scope: 'independent' }), newFile()];
  const fixes = voyage('a', 500, 2, { size: 150 });
  const loose = await serve(pieces);
  await Promise.all([whole.post(fixes), loose.post(fixes)]);
  expect(await loose.track('a')).not.toEqual(await whole.track('a'));
  await loose.close();

  const crs = await crsFromCode(METRES);
  const { policy } = await loadPolicy({ tolerance: 2, scope: 'independent' }, crs, sed);
  const store = await openStore(pieces, crs, () => {});
  await store.write((tables) =>
    applyInsideRules(tables, { id: 'a', box: [0, 0, 150, 150], appended: false }, policy, 40),
  );
  await store.close();
  expect(await (await serve(pieces)).track('a')).toEqual(await whole.track('a'));
});
