import { describe, expect, it } from 'vitest';
import { WGS84 } from '../../core/geometry/ellipsoid.js';
import { crsFromCode } from '../../core/io/crs.js';
import { firstTolerance } from '../../service/map/first-tolerance.js';
import { shapesOnMap } from '../../service/map/projection.js';
import { Outline } from '../../service/tiles/outline.js';
import { line, shapesOf } from '../support/shapes.js';

const EVERYWHERE = [-Infinity, -Infinity, Infinity, Infinity];

describe('on the map', () => {
  it('what a local CRS tears is left out, and every other vertex keeps its index', async () => {
    // Transverse Mercator cuts the far side of the globe open along the equator.
    const shapes = shapesOf('LINESTRING (-177 0.1, -177 -0.1)', 'LINESTRING (3 0, 3 50)');
    const onMap = await shapesOnMap(shapes, await crsFromCode('EPSG:4326'), await crsFromCode('EPSG:32631'));
    expect([...new Outline(onMap).pathsIn(EVERYWHERE)]).toEqual([1]);
    expect(onMap.xy[4]).toBeCloseTo(500_000);
  });

  it('nothing moves where either CRS is unknown', async () => {
    const [shapes, crs] = [shapesOf('POINT (3 50)'), await crsFromCode('EPSG:32631')];
    expect(await shapesOnMap(shapes, undefined, crs)).toBe(shapes);
    expect(await shapesOnMap(shapes, crs, undefined)).toBe(shapes);
  });
});

describe('the first tolerance', () => {
  const suggest = (shapes, ellipsoid) => firstTolerance(shapes, new Outline(shapes).extent, ellipsoid);
  const road = (step) => shapesOf(line(...Array.from({ length: 10_001 }, (_, i) => [i * step, 0])));

  it('is the same on the ground in degrees and in metres', () => {
    expect(suggest(road(8))).toEqual({ suggested: 20, min: 0.2, max: 2000 });
    expect(suggest(road(8 / 111_319), WGS84)).toEqual(suggest(road(8)));
  });

  it.each([[[]], [['POINT (1 2)']], [['LINESTRING (5 5, 5 5)']]])('is a usable number for %j', (features) => {
    expect(suggest(shapesOf(...features))).toEqual({ suggested: 1, min: 0.01, max: 100 });
  });
});
