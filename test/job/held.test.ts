import fc from 'fast-check';
import { expect, it } from 'vitest';
import { WGS84 } from '../../core/geometry/ellipsoid.js';
import { holdPins } from '../../core/job/held.js';
import { line, shapesOf } from '../support/shapes.js';

const sceneOf = (...wkts: string[]) => ({ layers: wkts.map((wkt) => ({ shapes: shapesOf(wkt) })) });
const heldIn = (scene) => scene.layers.map(({ held = [] }) => [...held.keys()].filter((vertex) => held[vertex]));

it('holds every vertex at a pin, in every layer, and none that is merely near', () => {
  const scene = sceneOf('LINESTRING (0 0, 5 5, 5.01 5, 9 0, 5 5)', 'LINESTRING (5 5, 5 9)');
  expect(holdPins(scene, [[5, 5]], 1)).toEqual([]);
  expect(heldIn(scene)).toEqual([[1, 4], [0]]);
});

it('snaps within 10 cm, whatever the unit', () => {
  const pin: [number, number][] = [[5, 5.2]];
  expect(holdPins(sceneOf('LINESTRING (0 0, 5 5, 9 0)'), pin, 1)).toEqual(pin);
  expect(holdPins(sceneOf('LINESTRING (0 0, 5 5, 9 0)'), pin, 0.3048)).toEqual([]);
});

it('snaps degrees that were rounded to six decimals, but not to four', () => {
  const scene = { ...sceneOf('LINESTRING (0 0, 1.23456749 2.34567849, 3 0)'), ellipsoid: WGS84 };
  expect(holdPins(scene, [[1.2346, 2.3457]], 1)).toHaveLength(1);
  expect(holdPins(scene, [[1.234567, 2.345678]], 1)).toEqual([]);
  expect(heldIn(scene)).toEqual([[1]]);
});

it('holds what a search of every pair holds', () => {
  const position = fc.tuple(fc.nat(12), fc.nat(12)).map(([x, y]): [number, number] => [x / 16, y / 16]);
  fc.assert(
    fc.property(fc.array(position, { minLength: 2 }), fc.array(position), (vertices, pins) => {
      const scene = { layers: [{ shapes: shapesOf(line(...vertices)) }] };
      holdPins(scene, pins, 1);
      const apart = (a, b) => Math.hypot(a[0] - b[0], a[1] - b[1]);
      const isHeld = (vertex) =>
        pins.some((pin) => apart(vertex, pin) <= Math.min(0.1, ...vertices.map((other) => apart(other, pin))));
      expect(heldIn(scene)).toEqual([[...vertices.keys()].filter((i) => isHeld(vertices[i]))]);
    }),
    { seed: 1 },
  );
});
