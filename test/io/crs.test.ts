import { writeFileSync } from 'node:fs';
import { expect, test } from 'vitest';
import { crsFromCode, reproject, sameCrs, transformPoints } from '../../core/io/crs.js';
import { layerCrs } from '../../core/io/crs/common.js';
import { loadGdal } from '../../core/io/gdal/driver.js';
import { readLayer } from '../../core/io/index.js';
import { pathTexts, shapesOf } from '../support/shapes.js';
import { expectRefusal, ROADS, roundTrip, saved } from './support.js';

const ESRI_WGS84 =
  'GEOGCS["GCS_WGS_1984",DATUM["D_WGS_1984",SPHEROID["WGS_1984",6378137.0,298.257223563]],PRIMEM["Greenwich",0.0],UNIT["Degree",0.0174532925199433]]';
const esriMercator = (name: string, meridian: number) =>
  `PROJCS["${name}",${ESRI_WGS84},PROJECTION["Transverse_Mercator"],PARAMETER["False_Easting",500000.0],PARAMETER["False_Northing",0.0],PARAMETER["Central_Meridian",${meridian}],PARAMETER["Scale_Factor",0.9996],PARAMETER["Latitude_Of_Origin",0.0],UNIT["Meter",1.0]]`;
const ESRI_COLORADO =
  'PROJCS["NAD_1983_StatePlane_Colorado_Central_FIPS_0502_Feet",GEOGCS["GCS_North_American_1983",DATUM["D_North_American_1983",SPHEROID["GRS_1980",6378137.0,298.257222101]],PRIMEM["Greenwich",0.0],UNIT["Degree",0.0174532925199433]],PROJECTION["Lambert_Conformal_Conic"],PARAMETER["False_Easting",3000000.000316083],PARAMETER["False_Northing",999999.999996],PARAMETER["Central_Meridian",-105.5],PARAMETER["Standard_Parallel_1",38.45],PARAMETER["Standard_Parallel_2",39.75],PARAMETER["Latitude_Of_Origin",37.83333333333334],UNIT["Foot_US",0.3048006096012192]]';
const WKT2 =
  'GEOGCRS["NTF (Paris)",DATUM["Nouvelle Triangulation Francaise (Paris)",ELLIPSOID["Clarke 1880 (IGN)",6378249.2,293.466021293627,LENGTHUNIT["metre",1]]],PRIMEM["Paris",2.5969213,ANGLEUNIT["grad",0.0157079632679489]],CS[ellipsoidal,2],AXIS["latitude",north,ORDER[1],ANGLEUNIT["grad",0.0157079632679489]],AXIS["longitude",east,ORDER[2],ANGLEUNIT["grad",0.0157079632679489]],ID["EPSG",4807]]';
const crsOf = (wkt: string) => layerCrs(wkt).crs as NonNullable<ReturnType<typeof layerCrs>['crs']>;

test('the unit and the ellipsoid come from the WKT', async () => {
  expect(crsOf(ESRI_COLORADO)).toMatchObject({ metresPerUnit: 0.3048006096012192, unitName: 'US survey foot' });
  expect(crsOf(ESRI_WGS84)).toMatchObject({
    code: 'EPSG:4326',
    ellipsoid: { semiMajor: 6378137, radiansPerUnit: Math.PI / 180 },
  });
  expect(crsOf(WKT2)).toMatchObject({ code: 'EPSG:4807', unitName: 'grad', ellipsoid: { semiMajor: 6378249.2 } });
  expect(await crsFromCode('epsg:7405')).toMatchObject({ code: 'EPSG:7405', unitName: 'metre' });
  await expectRefusal(crsFromCode('EPSG:1'), /not a known CRS/);
});

test('a code is inferred from the definition, and never from the name alone', () => {
  expect(crsOf(esriMercator('WGS_1984_UTM_Zone_31N', 3)).code).toBe('EPSG:32631');
  expect(crsOf(esriMercator('WGS_1984_UTM_Zone_31N', 4)).code).toBeUndefined();
});

test("Esri's spelling of a system gets its EPSG code, unless a number was changed", async () => {
  const { path, beside } = await saved(ROADS, 'a.shp');
  writeFileSync(beside('.prj'), ESRI_COLORADO);
  expect((await roundTrip(await readLayer(path), 'b.gpkg')).back.crs?.code).toBe('EPSG:2232');
  writeFileSync(beside('.prj'), ESRI_COLORADO.replace('-105.5', '-105.6'));
  expect((await readLayer(path)).crs?.code).toBeUndefined();
});

test('one system is the same in any spelling, and two are not', async () => {
  expect(await sameCrs(crsOf(ESRI_COLORADO), await crsFromCode('EPSG:2232'))).toBe(true);
  expect(await sameCrs(crsOf(ESRI_COLORADO), await crsFromCode('EPSG:26954'))).toBe(false);
  expect(await sameCrs(crsOf(esriMercator('Mine', 3)), await crsFromCode('EPSG:32631'))).toBe(true);
  expect(await sameCrs(crsOf(esriMercator('Mine', 3.001)), await crsFromCode('EPSG:32631'))).toBe(false);
  expect(await sameCrs(undefined, crsOf(ESRI_WGS84))).toBe(false);
});

test.each([
  [32631, 4, 50],
  [32755, 147, -42],
  [3857, -170, 70],
  [25832, 9, 47],
  [26986, -71, 42],
  [2232, -105, 39.7],
])('the quick way to EPSG:%i agrees with GDAL', async (code, x, y) => {
  const [from, to, xy] = [await crsFromCode('4326'), await crsFromCode(`${code}`), Float64Array.of(x, y)];
  const gdal = await loadGdal();
  const expected = gdal.transform(xy, from.wkt, gdal.wktOf(`EPSG:${code}`) ?? '');
  const moved = await transformPoints(xy, from, to);
  expect(Math.hypot(moved[0] - expected[0], moved[1] - expected[1])).toBeLessThan(1e-3);
});

test('another datum is shifted: the Greenwich meridian of 1936 lies 100 m west of that of GPS', async () => {
  const [longitude] = await transformPoints(
    Float64Array.of(0, 51.4778),
    await crsFromCode('4277'),
    await crsFromCode('4326'),
  );
  expect(longitude).toBeCloseTo(-0.0016, 4);
});

test('a feature with no place in the other CRS is left out', async () => {
  const [from, to] = [await crsFromCode('4326'), await crsFromCode('2154')];
  const shapes = await reproject(shapesOf('POINT (3 -90)', 'POINT (3 46.5)'), from, to);
  expect([...shapes.featureStart]).toEqual([0, 0, 1]);
  expect([...shapes.xy].map(Math.round)).toEqual([700000, 6600000]);
  expect(pathTexts(shapes)).toHaveLength(1);
  await expectRefusal(reproject(shapesOf('POINT (3 -90)'), from, to), /Cannot convert/);
});

test.each(['gpkg', 'shp', 'geojson', 'csv', 'fgb'])(
  'a CRS without a code, and one in WKT 2, survive %s',
  async (extension) => {
    for (const crs of [crsOf(esriMercator('Mine', 4.5)), crsOf(WKT2)]) {
      const { back } = await roundTrip({ ...ROADS, crs }, `a.${extension}`);
      expect(await sameCrs(back.crs, crs)).toBe(true);
    }
  },
);

test('a CRS without a code survives GeoJSON by way of GDAL too', async () => {
  const crs = crsOf(esriMercator('Mine', 4.5));
  const { back } = await roundTrip({ ...ROADS, crs }, 'a.geojson', { viaGdal: true });
  expect(await sameCrs(back.crs, crs)).toBe(true);
});

test('a .prj that is not understood is announced, and copied', async () => {
  const { path, beside } = await saved(ROADS, 'a.shp');
  writeFileSync(beside('.prj'), 'Projection UTM\nZone 31\n');
  const layer = await readLayer(path);
  expect([layer.crs, layer.warnings.join()]).toEqual([undefined, expect.stringMatching(/is not WKT/)]);
  expect((await roundTrip(layer, 'b.shp')).back.unknownCrs).toBe('Projection UTM\nZone 31\n');
});
