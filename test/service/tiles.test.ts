import fc from 'fast-check';
import { describe, expect, it } from 'vitest';
import { distanceToSegment } from '../../core/geometry/distance.js';
import { featureAt } from '../../service/map/identify.js';
import { Outline } from '../../service/tiles/outline.js';
import { MOST_TRUE_VERTICES, shapeTile } from '../../service/tiles/shape-tile.js';
import { line, point, polygon, shapesOf } from '../support/shapes.js';
import { readTile } from './read-tile.js';

/** One map unit is one unit of the tile. */
const BOX = [0, 0, 4096, 4096];
const PIXEL = 8;

const cut = (shapes, box = BOX, only = undefined) => shapeTile({ outline: new Outline(shapes) }, box, only);
const range = (count, make) => Array.from({ length: count }, (_, i) => make(i));
const linesOf = ({ type, coordinates }) => (type === 'LineString' ? [coordinates] : coordinates);
const distanceToLines = ([x, y], lines) =>
  Math.min(...lines.flatMap((path) => path.slice(1).map((b, i) => distanceToSegment(x, y, ...path[i], ...b))));

/** A ring of many lobes around a centre. */
const flower = (count, [x, y], radius, lobes) =>
  range(count, (i) => {
    const angle = (2 * Math.PI * i) / count;
    const reach = radius * (1 + 0.6 * Math.sin(lobes * angle));
    return [x + reach * Math.cos(angle), y + reach * Math.sin(angle)];
  });

function isInside([x, y], ring) {
  let inside = false;
  ring.forEach(([bx, by], i) => {
    const [ax, ay] = ring.at(i - 1);
    if (ay > y !== by > y && x < ax + ((y - ay) / (by - ay)) * (bx - ax)) inside = !inside;
  });
  return inside;
}

const flowers = fc.record({
  count: fc.constantFrom(50, 700, 30_000),
  centre: fc.tuple(fc.integer({ min: -3000, max: 7000 }), fc.integer({ min: -3000, max: 7000 })),
  radius: fc.integer({ min: 300, max: 6000 }),
  lobes: fc.integer({ min: 2, max: 9 }),
});
const probes = range(64, (i) => [256 + 512 * (i % 8), 256 + 512 * (i >> 3)]);

describe('a tile', () => {
  it('holds points, lines and polygons with holes, whichever way they are wound', () => {
    const shapes = shapesOf(
      'POINT (5 6)',
      null,
      'MULTILINESTRING ((0 0, 100 50), (200 0, 300 50))',
      'MULTIPOLYGON (((0 0, 900 0, 900 900, 0 900, 0 0), (100 100, 200 100, 200 200, 100 100)), ((1000 0, 1000 90, 1090 0, 1000 0)))',
    );
    const [dot, lines, areas] = readTile(cut(shapes), BOX);
    expect(dot).toMatchObject({ feature: 0, coordinates: [5, 6] });
    expect(lines).toMatchObject({ feature: 2, type: 'MultiLineString' });
    expect(areas.coordinates.map((rings) => rings.length)).toEqual([2, 1]);
    expect(areas.geometry.getArea()).toBe(900 * 900 - 5000 + 4050);
  });

  it('is empty for an empty layer, and away from the data', () => {
    expect(cut(shapesOf())).toHaveLength(0);
    expect(cut(shapesOf('LINESTRING (9000 0, 9900 50)'))).toHaveLength(0);
  });

  it('can hold one feature alone', () => {
    const shapes = shapesOf('LINESTRING (0 0, 99 0)', 'LINESTRING (0 9, 99 9)');
    expect(readTile(cut(shapes, BOX, 1), BOX)).toMatchObject([{ feature: 1 }]);
  });

  it('shows vertices a millimetre apart, far from the origin, on segments of 100 km', () => {
    const [x, y] = [500_000, 4_600_000];
    const track = [
      [x - 1e5, y],
      [x, y],
      [x + 0.001, y],
      [x + 0.001, y + 0.001],
      [x + 1e5, y + 1e5],
    ];
    const box = [x - 0.004, y - 0.004, x + 0.004, y + 0.004];
    const vertices = readTile(cut(shapesOf(line(...track)), box), box, 'vertices');
    expect(vertices.map(({ vertex }) => vertex)).toEqual([1, 2, 3]);
    for (const { vertex, coordinates } of vertices)
      expect(Math.hypot(coordinates[0] - track[vertex][0], coordinates[1] - track[vertex][1])).toBeLessThan(2e-6);
  });

  it('keeps the vertices of a straight line when there are few, and none when there are many', () => {
    const straight = (count) => shapesOf(line(...range(count, (i) => [(4000 * i) / (count - 1), 64])));
    expect(readTile(cut(straight(101)), BOX)[0].coordinates).toHaveLength(101);
    const dense = cut(straight(MOST_TRUE_VERTICES + 1));
    expect(readTile(dense, BOX, 'vertices')).toEqual([]);
    expect(readTile(dense, BOX)[0].coordinates.length).toBeLessThan(5);
  });

  it('draws one speck for all that is smaller than a pixel, in each pixel', () => {
    const crowd = range(20_000, (i) => polygon(flower(5, [2004 + (i % 2) * 80, 2004], 1, 2)));
    expect(readTile(cut(shapesOf(...crowd)), BOX)).toHaveLength(2);
    expect(readTile(cut(shapesOf(...range(20_000, () => point(9, 9)))), BOX)).toHaveLength(1);
  });

  it('draws a crowd at half the resolution', () => {
    const grid = range(200 * 200, (i) => point(4 + PIXEL * (i % 200), 4 + PIXEL * Math.floor(i / 200)));
    expect(readTile(cut(shapesOf(...grid)), BOX)).toHaveLength(100 * 100);
  });

  it('passes within a pixel of every vertex of a line that lies in it, and nowhere else', () => {
    fc.assert(
      fc.property(flowers, ({ count, centre, radius, lobes }) => {
        const path = flower(count, centre, radius, lobes);
        const drawn = readTile(cut(shapesOf(line(...path))), BOX).flatMap(linesOf);
        const sampled = path.filter(
          ([x, y], i) => i % Math.ceil(count / 200) === 0 && Math.min(x, y) >= 0 && Math.max(x, y) <= 4096,
        );
        for (const vertex of sampled) expect(distanceToLines(vertex, drawn)).toBeLessThan(PIXEL);
        for (const piece of drawn) {
          const middle = [0, 1].map((axis) => (piece[0][axis] + piece[1][axis]) / 2);
          expect(distanceToLines(middle, [path])).toBeLessThan(PIXEL);
        }
      }),
      { seed: 1, numRuns: 25 },
    );
  });

  it('fills what the polygon fills, and a click finds the same', () => {
    fc.assert(
      fc.property(flowers, ({ count, centre, radius, lobes }) => {
        const ring = flower(count, centre, radius, lobes);
        const hole = flower(count, centre, radius / 5, lobes);
        const shapes = shapesOf(polygon(ring, hole));
        const outline = new Outline(shapes);
        const [drawn] = readTile(cut(shapes), BOX);
        for (const probe of probes) {
          const inside = isInside(probe, ring) && !isInside(probe, hole);
          expect(featureAt(outline, probe, 0)).toBe(inside ? 0 : undefined);
          if ((drawn?.geometry.intersectsCoordinate(probe) ?? false) !== inside)
            expect(distanceToLines(probe, [ring, hole])).toBeLessThan(PIXEL);
        }
      }),
      { seed: 2, numRuns: 20 },
    );
  });
});

describe('a click', () => {
  const outline = new Outline(
    shapesOf(
      'POLYGON ((0 0, 10 0, 10 10, 0 10, 0 0))',
      'POLYGON ((10 0, 20 0, 20 10, 10 10, 10 0))',
      'LINESTRING (2 5, 5 5)',
    ),
  );

  it.each([
    ['the side of a border that it is on', [9.9, 5], 0],
    ['the other side', [10.1, 5], 1],
    ['a line over a polygon', [3, 5.5], 2],
    ['a polygon from just outside', [20.5, 5], 1],
    ['nothing from further off', [22, 5], undefined],
  ])('finds %s', (_, at, feature) => expect(featureAt(outline, at, 1)).toBe(feature));
});
