import fc from 'fast-check';
import { join } from 'node:path';
import { describe, expect, test } from 'vitest';
import { sameCrs } from '../../core/io/crs.js';
import { createLayer, driverName, readLayer, selectFeatures, writeLayers } from '../../core/io/index.js';
import { tempFolder } from '../support/folder.js';
import { line, shapesOf } from '../support/shapes.js';
import { columnsOf, contentsOf, idsOf, layerOf, ROADS, roundTrip, saved, UTM, wktsOf } from './support.js';

const EVERY_TYPE = [
  'POINT (1 2)',
  'LINESTRING (0 0,1 1)',
  'POLYGON ((0 0,9 0,0 9,0 0),(1 1,1 2,2 1,1 1))',
  'MULTIPOINT ((1 2),(3 4))',
  'MULTILINESTRING ((0 0,1 1))',
  'MULTIPOLYGON (((0 0,9 0,0 9,0 0)),((20 0,29 0,20 9,20 0)))',
  'GEOMETRYCOLLECTION (POINT (1 2),GEOMETRYCOLLECTION (MULTILINESTRING ((0 0,1 1),(2 2,3 3))),LINESTRING (5 5,6 6))',
  'LINESTRING Z (0 0 5,1 1 6)',
  'LINESTRING EMPTY',
  null,
];
const LINES = ['LINESTRING (0 0,1 1)', 'LINESTRING (2 2,3 3)'];
const AWKWARD = layerOf(['LINESTRING (500000.12345678906 0.30000000000000004,500001.00000000006 5000000.000000001)']);

test.runIf(process.env.TAUTLINE_GDAL === 'native')('the native driver is the one in use', () => {
  expect(driverName()).toMatch(/^gdal-async \(GDAL \d/);
});

describe.each([{ viaGdal: false }, { viaGdal: true }])('with viaGdal $viaGdal', (options) => {
  test.each(['gpkg', 'geojson', 'geojsonl', 'csv'])('%s keeps every type of geometry', async (extension) => {
    const { back } = await roundTrip(layerOf(EVERY_TYPE), `a.${extension}`, options);
    expect(wktsOf(back)).toEqual(EVERY_TYPE);
    expect(back.geometry).toBe('mixed');
  });

  test.each(['gpkg', 'shp', 'zip', 'csv', 'fgb', 'sqlite'])('%s keeps Z and M', async (extension) => {
    for (const wkt of [
      'LINESTRING ZM (0 0 0.1 7,1 1 -3 1600000000.25)',
      'LINESTRING M (0 0 7,1 1 8)',
      'POINT Z (1 2 3)',
    ]) {
      const { back, warnings } = await roundTrip(layerOf([wkt]), `a.${extension}`, options);
      expect([wktsOf(back), warnings]).toEqual([[wkt], '']);
    }
  });

  test.each(['gpkg', 'shp', 'geojson', 'csv', 'fgb', 'gml', 'sqlite'])(
    '%s keeps attributes and the CRS',
    async (extension) => {
      const columns = {
        name: ['text', 'Ærø "x", <y> & 北', "it's"],
        small: ['integer', -5, null],
        big: ['integer64', 9007199254740993n, 4],
        real: ['real', 0.25, 3],
      } as const;
      const { back } = await roundTrip(layerOf(LINES, columns as never), `a.${extension}`, options);
      expect(await columnsOf(back)).toMatchObject(columns);
      expect(await sameCrs(back.crs, UTM)).toBe(true);
    },
  );

  test.each(['gpkg', 'geojson'])('%s keeps feature ids', async (extension) => {
    const ids = [7, 9007199254740993n];
    const { back } = await roundTrip({ ...ROADS, fid: (feature) => ids[feature] }, `a.${extension}`, options);
    expect(idsOf(back)).toEqual(ids);
  });

  test.each(['gpkg', 'shp', 'geojson', 'geojsonl', 'csv', 'kml'])(
    '%s holds a layer with no features',
    async (extension) => {
      const { back } = await roundTrip(selectFeatures(ROADS, []), `a.${extension}`, options);
      expect(wktsOf(back)).toEqual([]);
    },
  );

  test.each(['gpkg', 'shp', 'geojson', 'csv', 'fgb', 'gml', 'mif', 'dxf'])('%s loses no digit', async (extension) => {
    const { back } = await roundTrip(AWKWARD, `a.${extension}`, options);
    expect(back.shapes.xy).toEqual(AWKWARD.shapes.xy);
  });

  test('a shapefile gives the same files', async () => {
    const polygons = layerOf([EVERY_TYPE[2], null, EVERY_TYPE[5]], { name: ['text', 'a', 'b', 'ü'] });
    const first = await saved(polygons, 'a.shp');
    const second = await saved(await readLayer(first.path, options), 'a.shp', options);
    expect(contentsOf(second.folder)).toEqual(contentsOf(first.folder));
  });
});

describe.each(['gpkg', 'shp', 'geojson', 'csv'])('%s', (extension) => {
  test('keeps any finite coordinate bit for bit', async () => {
    const number = fc.double({ noNaN: true, noDefaultInfinity: true });
    const decimal = fc.tuple(fc.integer(), fc.nat(9)).map(([digits, places]) => digits / 10 ** places);
    const points = fc.sample(fc.array(fc.oneof(number, decimal), { minLength: 3, maxLength: 3 }), {
      seed: 1,
      numRuns: 2000,
    });
    const layer = createLayer({ name: 'a', shapes: shapesOf(line(...points)), crs: UTM });
    const { back } = await roundTrip(layer, `a.${extension}`);
    expect([back.shapes.xy, back.shapes.z]).toEqual([layer.shapes.xy, layer.shapes.z]);
  });

  test('is written from a mask, which may move the start of a ring and remove a feature', async () => {
    const rings = ['POLYGON ((0 0,0 1,1 0,0 0))', 'POLYGON ((5 0,0 0,0 9,9 9,9 0,5 0),(1 1,2 1,1 2,1 1))'];
    const source = await roundTrip(layerOf(rings, { name: ['text', 'gone', 'stays'] }), `a.${extension}`);
    const keep = Uint8Array.of(0, 0, 0, 0, 0, 1, 1, 1, 1, 0, 0, 0, 0, 0);
    const path = join(tempFolder(), `b.${extension}`);
    await writeLayers(path, [{ layer: source.back, keep }]);
    const back = await readLayer(path);
    expect(wktsOf(back)).toEqual(['POLYGON ((0 0,0 9,9 9,9 0,0 0))']);
    expect(await columnsOf(back)).toEqual({ name: ['text', 'stays'] });
  });

  test('is the same bytes each time', async () => {
    const [a, b] = [await saved(ROADS, `a.${extension}`), await saved(ROADS, `a.${extension}`)];
    expect(contentsOf(a.folder)).toEqual(contentsOf(b.folder));
  });
});

test.each(['gpkg', 'shp'])('text that %s cuts at a NUL is named', async (extension) => {
  const { warnings } = await saved(layerOf([LINES[0]], { name: ['text', 'a\0b'] }), `a.${extension}`);
  expect(warnings).toMatch(/NUL character, so "name" is cut/);
});

test('measures that are given with an output become M', async () => {
  const path = join(tempFolder(), 'a.gpkg');
  await writeLayers(path, [{ layer: layerOf([LINES[0]]), m: Float64Array.of(4, Infinity) }]);
  expect((await readLayer(path)).shapes.m).toEqual(Float64Array.of(4, Infinity));
});

test('selected features keep their ids, rows and collections', async () => {
  const layer = selectFeatures(layerOf([EVERY_TYPE[0], null, EVERY_TYPE[6]], { n: ['integer', 10, 11, 12] }), [2, 0]);
  expect(wktsOf(layer)).toEqual([EVERY_TYPE[6], EVERY_TYPE[0]]);
  expect([idsOf(layer), await columnsOf(layer)]).toEqual([[3, 1], { n: ['integer', 12, 10] }]);
});

test.each([
  ['geojson', /no M/],
  ['kml', /no M/],
  ['kml', /converted from WGS 84 \/ UTM zone 31N/],
  ['gml', /does not keep M/],
  ['gdb', /changes the value of "big"/],
  ['tab', /rounds coordinates/],
  ['dxf', /does not keep the CRS.*drops or renames 1 field: "big"/s],
  ['shp', /no feature ids/],
])('what %s cannot hold is named: %s', async (extension, warning) => {
  const layer = layerOf(['LINESTRING M (500000.123456 0 7,500001 1 8)'], { big: ['integer64', 9007199254740993n] });
  expect((await saved({ ...layer, fid: () => 40 }, `a.${extension}`)).warnings).toMatch(warning);
});
