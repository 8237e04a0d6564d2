import { readFileSync } from 'node:fs';
import iconv from 'iconv-lite';
import { describe, expect, test } from 'vitest';
import { listLayers, readLayer, selectFeatures } from '../../core/io/index.js';
import { columnsOf, expectRefusal, fileWith, idsOf, layerOf, roundTrip, saved, wktsOf } from './support.js';

const LINE = 'LINESTRING (0 0,1.5 1)';

describe('GeoJSON', () => {
  const geometry = '{"coordinates":[[0,0],[1.5,1]],"type":"LineString"}';
  const feature = (members: string) => `{"type":"Feature",${members},"geometry":${geometry}}`;
  const collection = (...features: string[]) =>
    fileWith('a.geojson', `{"type":"FeatureCollection","features":[${features}]}`);

  test.each([
    ['a bare geometry', geometry],
    ['a bare feature', feature('"properties":null')],
    ['a sequence with record separators', `\x1e${feature('"properties":{}')}\n`],
    ['a byte-order mark', `\ufeff${geometry}\r\n`],
    ['UTF-16', iconv.encode(geometry, 'utf16le', { addBOM: true })],
    ['TopoJSON', '{"type":"Topology","objects":{"o":{"type":"LineString","arcs":[0]}},"arcs":[[[0,0],[1.5,1]]]}'],
    [
      'Esri JSON',
      '{"geometryType":"esriGeometryPolyline","fields":[],"features":[{"attributes":{},"geometry":{"paths":[[[0,0],[1.5,1]]]}}]}',
    ],
  ])('reads %s', async (_, text) => {
    expect(wktsOf(await readLayer(fileWith('a.json', text)))).toEqual([LINE]);
  });

  test('fields get the narrowest type that holds their values', async () => {
    const path = collection(
      feature('"id":"a","properties":{"n":1,"r":1,"mixed":1,"day":"2020-01-31","list":[1, 2]}'),
      feature('"id":"b","properties":{"n":9007199254740993,"r":2.0,"mixed":"x\\u00e9","yes":true}'),
    );
    expect(await columnsOf(await readLayer(path))).toEqual({
      id: ['text', 'a', 'b'],
      n: ['integer64', 1, 9007199254740993n],
      r: ['real', 1, 2],
      mixed: ['text', '1', 'xé'],
      day: ['date', '2020-01-31', null],
      list: ['text', '[1, 2]', null],
      yes: ['boolean', null, true],
    });
  });

  test.each([false, true])(
    'ids, properties and foreign members are copied as they stand (viaGdal %s)',
    async (viaGdal) => {
      const members = ['"id":9,"properties":{"deep":{"n":1.10}},"style":"red"', '"id":4,"properties":null'];
      const layer = await readLayer(collection(...members.map(feature)), { viaGdal });
      const text = readFileSync((await saved(layer, 'b.geojson')).path, 'utf8');
      expect(idsOf(layer)).toEqual([9, 4]);
      for (const written of members) expect(text).toContain(written);
    },
  );

  test('arrays stay arrays in a selection of features', async () => {
    const layer = await readLayer(collection(feature('"properties":{"times":[1,2],"text":"[1]"}')));
    const { path } = await saved(selectFeatures(layer, [0]), 'b.geojson');
    expect(JSON.parse(readFileSync(path, 'utf8')).features[0].properties).toEqual({ times: [1, 2], text: '[1]' });
  });

  test('without a crs it is in longitude and latitude, unless its coordinates cannot be', async () => {
    expect((await readLayer(fileWith('a.geojson', geometry))).crs?.code).toBe('EPSG:4326');
    const projected = await readLayer(fileWith('a.geojson', geometry.replace('1.5', '500000')));
    expect([projected.crs, projected.warnings.join()]).toEqual([undefined, expect.stringMatching(/names no CRS/)]);
  });

  test.each([
    [geometry.replace('1.5', 'NaN'), /not a finite number/],
    [geometry.replace('1.5', '1e999'), /not a finite number/],
    [geometry.replace('1.5', 'null'), /not a finite number/],
    [geometry.replace('1.5,1', '1.5'), /a second coordinate on line 1/],
    [geometry.slice(0, 20), /cut short/],
    ['{"name":"settings"}', /no GeoJSON/],
    [`{"a":${'['.repeat(100_000)}`, /less nesting/],
  ])('refuses %#', async (text, message) => {
    await expectRefusal(readLayer(fileWith('a.geojson', text)), message);
  });
});

describe('CSV with WKT', () => {
  const plain = `name,WKT\nÅby,"${LINE}"\n`;

  test.each([
    ['plain', plain],
    ['a byte-order mark and CRLF', `\ufeff${plain.replaceAll('\n', '\r\n')}`],
    ['CR alone', plain.replaceAll('\n', '\r')],
    ['Windows-1252', iconv.encode(plain, 'cp1252')],
    ['UTF-16 with tabs', iconv.encode(`name\tWKT\r\nÅby\t${LINE}\r\n`, 'utf16le', { addBOM: true })],
    ['semicolons and a sep line', `sep=;\nname;geometry\nÅby;${LINE}\n`],
    ['a title, empty rows and empty columns', `Roads 2024;;\n;;\nname;outline;\nÅby;${LINE};\n;;\n`],
    ['WKT without quotation marks', `WKT,name\n${LINE},Åby`],
    ['lower case and spaces', `name , wkt\nÅby, " linestring( 0 0 , 1.5  1 ) "\n`],
  ])('reads %s', async (_, contents) => {
    const layer = await readLayer(fileWith('a.csv', contents));
    expect([wktsOf(layer), await columnsOf(layer)]).toEqual([[LINE], { name: ['text', 'Åby'] }]);
  });

  test('reads the spellings of PostGIS and QGIS', async () => {
    const layer = await readLayer(
      fileWith('a.csv', 'geom\n"SRID=4326;MULTIPOINT(1 2,3 4)"\n"LineStringM (0 0 1, 1 1 2)"\nPOINT(1 2 3)'),
    );
    expect(wktsOf(layer)).toEqual(['MULTIPOINT ((1 2),(3 4))', 'LINESTRING M (0 0 1,1 1 2)', 'POINT Z (1 2 3)']);
    expect(layer.crs?.code).toBe('EPSG:4326');
  });

  test('a stray byte and a row of totals are announced, and spoil nothing else', async () => {
    const text = Buffer.concat([Buffer.from(`${plain}Zürich`), Buffer.of(0x96), Buffer.from(',\n')]);
    const layer = await readLayer(fileWith('a.csv', text));
    expect(await columnsOf(layer)).toEqual({ name: ['text', 'Åby', 'Zürich\ufffd'] });
    expect(layer.warnings.join()).toMatch(/not UTF-8.*1 row without geometry, the first on line 3/);
  });

  test('makes curves linear', async () => {
    const layer = await readLayer(fileWith('a.csv', 'name;WKT\narc;CIRCULARSTRING (1 0,0 1,-1 0)\n'));
    expect(layer.shapes.xy.length).toBeGreaterThan(80);
    expect(layer.warnings.join()).toMatch(/made linear/);
    expect(await columnsOf(layer)).toEqual({ name: ['text', 'arc'] });
  });

  test('columns of longitude and latitude are points', async () => {
    const layer = await readLayer(fileWith('a.csv', 'town;lat;lon\nVaduz;47,14;9,52\n'));
    expect([wktsOf(layer), layer.crs?.code]).toEqual([['POINT (9.52 47.14)'], 'EPSG:4326']);
  });

  test.each([
    [`${plain}b,"LINESTRING (0 0,1"\n`, /line 3: its WKT is cut short/],
    [`${plain}b,"LINESTRING (0 0,1 x)"\n`, /line 3: its WKT has "x"/],
    [`${plain}b,"${LINE}",extra\n`, /line 3: it has 3 cells/],
    [`${plain}b,"${LINE}\n`, /quotation mark is not closed/],
  ])('refuses %#', async (text, message) => {
    await expectRefusal(readLayer(fileWith('a.csv', text)), message);
  });

  test('text does not become a formula, and numbers stay numbers', async () => {
    const texts = ['=1+1', '+cmd|x', '-2+3', '@SUM(A1)', ' =1', '\tx', '-12.5', 'a=b'];
    const layer = layerOf(
      texts.map(() => LINE),
      { '=name': ['text', ...texts], n: ['integer', ...texts.map(() => -1)] },
    );
    const { back, warnings } = await roundTrip(layer, 'a.csv');
    const columns = await columnsOf(back);
    expect(columns["'=name"]).toEqual(['text', ...texts.slice(0, 6).map((text) => `'${text}`), '-12.5', 'a=b']);
    expect(columns.n[1]).toBe(-1);
    expect(warnings).toMatch(/formula/);
  });
});

describe('KML', () => {
  const kml = `<?xml version="1.0" encoding="ISO-8859-1"?><kml><Document>
    <Schema><SimpleField name="lanes" type="int"/></Schema>
    <Folder><name>roads</name><Placemark><name>Åby</name>
      <ExtendedData><Data name="note"><value><![CDATA[<b>]]></value></Data><SchemaData><SimpleData name="lanes">2</SimpleData></SchemaData></ExtendedData>
      <LineString><coordinates>0,0
        1.5, 1</coordinates></LineString></Placemark></Folder>
    <Folder><name>lakes</name><Placemark><Polygon>
      <outerBoundaryIs><LinearRing><coordinates>0,0,1 9,0,1 0,9,1 0,0,1</coordinates></LinearRing></outerBoundaryIs>
      <innerBoundaryIs><LinearRing><coordinates>1,1,1 1,2,1 2,1,1 1,1,1</coordinates></LinearRing></innerBoundaryIs>
    </Polygon></Placemark></Folder></Document></kml>`;

  test('folders are layers, extended data are fields, and both are written back', async () => {
    const path = fileWith('a.kml', Buffer.from(kml, 'latin1'));
    expect((await listLayers(path)).map(({ name }) => name)).toEqual(['roads', 'lakes']);
    const roads = await roundTrip(await readLayer(`${path}:roads`), 'b.kml');
    expect(await columnsOf(roads.back)).toEqual({
      Name: ['text', 'Åby'],
      note: ['text', '<b>'],
      lanes: ['integer', 2],
    });
    expect([wktsOf(roads.back), roads.warnings]).toEqual([[LINE], '']);
    const lakes = await roundTrip(await readLayer(`${path}:lakes`), 'b.kml');
    expect(wktsOf(lakes.back)).toEqual(['POLYGON Z ((0 0 1,9 0 1,0 9 1,0 0 1),(1 1 1,1 2 1,2 1 1,1 1 1))']);
  });

  test('a layer without a CRS is refused', async () => {
    await expectRefusal(saved({ ...layerOf([LINE]), crs: undefined }, 'a.kml'), /no CRS/);
  });
});
