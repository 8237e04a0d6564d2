import { describe, expect, it } from 'vitest';
import { InputError, simplify } from '../../core/index.js';
import { collection, feature, line, point, polygon, positions } from '../support/geojson.js';
import { pathTexts, shapesOf } from '../support/shapes.js';

const PLANE = { tolerance: 20, geographic: false };
const BUMP = line('0 0, 50 10, 100 0');
const STRAIGHT = line('0 0, 100 0');

function frozen<T>(value: T): T {
  if (typeof value === 'object' && value !== null) Object.values(Object.freeze(value)).forEach(frozen);
  return value;
}

describe('GeoJSON', () => {
  it('comes back in the form it had, with ids, properties and foreign members', async () => {
    const wrap = (geometry) => ({ ...collection({ ...feature(geometry, { a: 1 }), id: 'x' }), name: 'roads' });
    expect((await simplify(frozen(wrap(BUMP)), PLANE)).output).toEqual(wrap(STRAIGHT));
    expect((await simplify(feature(BUMP), PLANE)).output).toEqual(feature(STRAIGHT));
    expect(await simplify(BUMP, PLANE)).toMatchObject({ output: STRAIGHT, before: 3, after: 2, maxError: 10 });
  });

  it('carries points, nulls, empty parts and collections through', async () => {
    const around = (geometry) =>
      collection(
        feature(null),
        feature(point(500, 500)),
        feature({ type: 'Point', coordinates: [] }),
        feature({ type: 'MultiPoint', coordinates: positions('600 1, 600 2') }),
        feature({ type: 'MultiPolygon', coordinates: [] }),
        feature({ type: 'MultiLineString', coordinates: [[], positions('0 90, 9 90')] }),
        feature({ type: 'GeometryCollection', geometries: [point(700, 0), geometry] }),
      );
    expect((await simplify(around(BUMP), PLANE)).output).toEqual(around(STRAIGHT));
    expect(await simplify(collection(), PLANE)).toMatchObject({ output: collection(), before: 0, after: 0 });
  });

  it('keeps every ordinate, in arrays of its own', async () => {
    const input = line('0 0 1 2 3, 50 10 4, 100 0');
    const { output } = await simplify(input, PLANE);
    expect(output).toEqual(line('0 0 1 2 3, 100 0'));
    expect(output.coordinates[0]).not.toBe(input.coordinates[0]);
  });

  it('closes a ring that was left open, or that loses its first vertex', async () => {
    const { output } = await simplify(polygon('50 0, 100 0, 100 100, 0 100, 0 0'), PLANE);
    expect(output).toEqual(polygon('100 0, 100 100, 0 100, 0 0, 100 0'));
  });

  it('shares a junction between layers', async () => {
    const { output, keptBy } = await simplify([BUMP, feature(line('50 10, 51 50, 50 90'))], PLANE);
    expect(output).toEqual([BUMP, feature(line('50 10, 50 90'))]);
    expect(keptBy.shared).toBeGreaterThan(0);
  });

  it('drops what minArea removes, and the feature that has nothing left', async () => {
    const land = positions('0 0, 100 0, 100 100, 0 100, 0 0');
    const islands = { type: 'MultiPolygon', coordinates: [[positions('200 0, 203 0, 200 3, 200 0')], [land]] };
    const hilltop = line('300 0, 303 0, 300 3, 300 0');
    const { output, removed } = await simplify(collection(feature(hilltop), feature(islands)), {
      ...PLANE,
      minArea: 9,
    });
    expect(output).toEqual(collection(feature({ type: 'MultiPolygon', coordinates: [[land]] })));
    expect(removed.map(({ feature, area }) => [feature, area])).toEqual([
      [0, 4.5],
      [1, 4.5],
    ]);
  });
});

describe('longitude and latitude', () => {
  // The bend is 111 m.
  const coast = line('0 0, 0.01 0.001, 0.02 0');
  const named = (name: string) => ({ ...coast, crs: { type: 'name', properties: { name } } });

  it('is what GeoJSON means, with distances in metres', async () => {
    expect(await simplify(coast, { tolerance: 100 })).toMatchObject({ after: 3, geographic: true });
    expect(await simplify(coast, { tolerance: 120 })).toMatchObject({ after: 2 });
  });

  it.each([
    ['urn:ogc:def:crs:OGC:1.3:CRS84', true],
    ['EPSG:4269', true],
    ['http://www.opengis.net/def/crs/EPSG/0/4326', true],
    ['urn:ogc:def:crs:EPSG::32631', false],
    ['EPSG:24326', false],
  ])('under the name %s: %s', async (name, geographic) => {
    expect(await simplify(named(name), { tolerance: 1 })).toMatchObject({ geographic });
  });

  it('is not assumed of coordinates beyond the globe, nor of flat arrays', async () => {
    const projected = line('500000 4000000, 500050 4000010, 500100 4000000');
    expect(await simplify(projected, { tolerance: 20 })).toMatchObject({ after: 2, geographic: false });
    expect(await simplify(shapesOf('LINESTRING (0 0, 1 1, 2 0)'), { tolerance: 2 })).toMatchObject({ after: 2 });
    await expect(simplify(coast, { tolerance: 20, context: projected })).rejects.toThrow(/one CRS/);
  });
});

describe('flat arrays', () => {
  it('come back as flat arrays with Z and M, beside a mask', async () => {
    const { output, masks } = await simplify(shapesOf('LINESTRING ZM (0 0 1 4, 50 10 2 5, 100 0 3 6)', null), PLANE);
    expect(output).toEqual(shapesOf('LINESTRING ZM (0 0 1 4, 100 0 3 6)', null));
    expect(Array.from(masks[0], Boolean)).toEqual([true, false, true]);
  });

  it('may be mixed with GeoJSON', async () => {
    const { output } = await simplify(shapesOf('LINESTRING (0 0, 50 10, 100 0)'), { ...PLANE, context: point(50, 5) });
    expect(pathTexts(output)).toEqual(['0 0, 50 10, 100 0']);
  });
});

describe('options', () => {
  const after = async (options, input = BUMP) => (await simplify(input, { ...PLANE, ...options })).after;

  it('keep context on its side, unless that rule is off', async () => {
    expect(await after({ context: point(50, 5) })).toBe(3);
    expect(await after({ context: point(50, 5), ignore: ['sides'] })).toBe(2);
    expect(await after({ context: point(50, 5), scope: 'unconstrained' })).toBe(2);
  });

  it('give each context its own distance, or the common one', async () => {
    const house = point(50, -2);
    expect(await after({ context: [house] })).toBe(2);
    expect(await after({ context: [house], minDistance: 3 })).toBe(3);
    expect(await after({ context: [{ layer: house, minDistance: 1 }], minDistance: 3 })).toBe(2);
  });

  it('pin and spare', async () => {
    expect(await after({ pins: [[50, 10]] })).toBe(3);
    expect(await after({ spare: (feature, layer) => feature === 0 && layer === 0 })).toBe(3);
    expect((await simplify(BUMP, { ...PLANE, pins: [[51, 10]] })).warnings).toEqual([
      expect.stringContaining('51, 10'),
    ]);
  });

  it('take a budget', async () => {
    const zigzag = line('0 0, 10 1, 20 0, 30 50, 40 0');
    expect((await simplify(zigzag, { keep: 3, geographic: false })).output).toEqual(line('0 0, 30 50, 40 0'));
    expect((await simplify(zigzag, { keepEach: '40%', geographic: false })).after).toBe(2);
  });

  it('take a function as the measure', async () => {
    const highest = (run) => Math.max(...run.map(([, y]) => y));
    expect(await after({ measure: highest, tolerance: 5 })).toBe(3);
    expect(await after({ measure: highest, tolerance: 5 }, line('0 0, 50 -99, 100 0'))).toBe(2);
  });

  it('read time from the fourth ordinate, or else the third', async () => {
    const late = line('0 0 0 0, 50 0 5 9, 100 0 10 10');
    expect(await after({ measure: 'sed' }, late)).toBe(3);
    expect(await after({ measure: 'sed', time: 'z' }, late)).toBe(2);
    expect(await after({ measure: 'sed' }, line('0 0 0, 50 0 9, 100 0 10'))).toBe(3);
  });
});

describe('long work', () => {
  it('reports its stages, and stops with the reason of its signal', async () => {
    const controller = new AbortController();
    const stages = new Set();
    const onProgress = ({ stage }) => stages.add(stage).size === 2 && controller.abort(new Error('Enough.'));
    await expect(simplify(BUMP, { ...PLANE, onProgress, signal: controller.signal })).rejects.toThrow('Enough.');
    expect(stages.size).toBe(2);
  });

  it('does not start under a signal that has fired', async () => {
    await expect(simplify(BUMP, { ...PLANE, signal: AbortSignal.abort() })).rejects.toMatchObject({
      name: 'AbortError',
    });
  });
});

describe('refuses', () => {
  const flat = shapesOf('LINESTRING (0 0, 1 1, 2 0)');
  it.each([
    [BUMP, undefined, /options: expected object/],
    [BUMP, {}, /exactly one/],
    [BUMP, { tolerance: 1, keep: 5 }, /exactly one/],
    [BUMP, { tolerence: 1 }, /no options.tolerence. Choose from tolerance/],
    [BUMP, { tolerance: '20' }, /options.tolerance: expected number/],
    [BUMP, { tolerance: -1 }, /options.tolerance/],
    [BUMP, { tolerance: NaN }, /options.tolerance/],
    [BUMP, { keep: 0.1 }, /options.keep "0.1" is not a budget/],
    [BUMP, { ...PLANE, method: 'best' }, /no method "best"/],
    [BUMP, { ...PLANE, ignore: ['side'] }, /options.ignore.0/],
    [BUMP, { ...PLANE, signal: new AbortController() }, /expected an AbortSignal/],
    [BUMP, { ...PLANE, context: null }, /as context 0/],
    [BUMP, { ...PLANE, context: [{ layer: BUMP, minDistance: -1 }] }, /options.context.0.minDistance/],
    [BUMP, { ...PLANE, measure: 'sed' }, /vertex 0 of path 0 has no z/],
    [line('0 0 5, 1 1 4'), { ...PLANE, measure: 'sed' }, /falls at vertex 1/],
    ['roads.shp', PLANE, /files are read by the tautline command/],
    [BUMP.coordinates, PLANE, /not positions/],
    [{ type: 'Topology' }, PLANE, /type Topology/],
    [collection(feature(BUMP), BUMP), PLANE, /Feature 1 of the input is not a GeoJSON Feature/],
    [collection(feature(BUMP), feature(line('0 0, 1 NaN'))), PLANE, /Feature 1 .* \[1,NaN\]/],
    [{ type: 'Polygon', coordinates: BUMP.coordinates }, PLANE, /0 where an array belongs/],
    [{ ...flat, xy: [0, 0] }, PLANE, /xy must be a Float64Array/],
    [{ ...flat, xy: Float64Array.of(0, 0, 1, Infinity, 2, 0) }, PLANE, /vertex 1 has the coordinate Infinity/],
    [{ ...flat, z: new Float64Array(2) }, PLANE, /z must be a Float64Array of 3/],
    [{ ...flat, pathStart: Uint32Array.of(0, 6) }, PLANE, /pathStart must rise from 0 to the number of vertices, 3/],
    [{ ...flat, featureStart: Uint32Array.of(0, 2) }, PLANE, /featureStart/],
    [{ ...flat, pathKind: Uint8Array.of(2) }, PLANE, /must repeat its first vertex/],
    [{ ...shapesOf('POLYGON ((0 0, 1 0, 0 1, 0 0))'), pathKind: Uint8Array.of(3) }, PLANE, /must follow a ring/],
  ])('case %#', async (input, options, message) => {
    const refusal = await simplify(input as never, options as never).catch((error) => error);
    expect(refusal).toBeInstanceOf(InputError);
    expect(refusal.message).toMatch(message);
  });
});
