import { copyFileSync, readdirSync, statSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { describe, expect, test } from 'vitest';
import { loadGdal } from '../../core/io/gdal/driver.js';
import { openDatabase, readDatabase } from '../../core/io/geopackage/sqlite.js';
import { listLayers, readLayer, writeLayers } from '../../core/io/index.js';
import { tempFolder } from '../support/folder.js';
import {
  blobOf,
  columnsOf,
  expectRefusal,
  idsOf,
  layerOf,
  rawGeoPackage,
  ROADS,
  roundTrip,
  saved,
  wktsOf,
} from './support.js';

const [LINE_STRING, CIRCULAR_STRING] = [2, 8];

function rawFile(rows: [number, Uint8Array | null, string][], more = '', srsId = 4326) {
  const path = join(tempFolder(), 'raw.gpkg');
  const database = rawGeoPackage(path, srsId);
  for (const row of rows) database.run('INSERT INTO raw VALUES (?, ?, ?)', row);
  database.exec(more);
  database.close();
  return path;
}

test('every type of field comes through, and through a second GeoPackage', async () => {
  const columns = {
    fid: ['text', 'not the id'],
    geom: ['boolean', false],
    'a "b"; DROP': ['blob', Uint8Array.of(0, 1)],
    day: ['date', '2020-01-31'],
    time: ['datetime', '2020-01-31T10:00:00.250Z'],
    big: ['integer64', -9223372036854775808n],
  } as const;
  const first = await roundTrip(layerOf(['POINT (1 2)'], columns as never), 'a.gpkg');
  const second = await roundTrip(first.back, 'b.gpkg');
  expect([await columnsOf(second.back), first.warnings, second.warnings]).toEqual([columns, '', '']);
});

test('ids, column names and declared types survive', async () => {
  const path = rawFile(
    [
      [5, blobOf(LINE_STRING, 0, 0, 1, 1), 'a'],
      [80, null, 'b'],
    ],
    'ALTER TABLE raw ADD tiny TINYINT DEFAULT 3',
  );
  const copy = await roundTrip(await readLayer(path), 'b.gpkg');
  expect([idsOf(copy.back), wktsOf(copy.back)]).toEqual([
    [5, 80],
    ['LINESTRING (0 0,1 1)', null],
  ]);
  const columns = readDatabase(copy.path, (database) =>
    database.all("SELECT name || ' ' || type AS c FROM pragma_table_info('raw')"),
  );
  expect(columns.map(({ c }) => c)).toEqual(['id INTEGER', 'shape GEOMETRY', 'label TEXT', 'tiny TINYINT']);
  expect((await columnsOf(copy.back)).tiny).toEqual(['integer', 3, 3]);
});

test('a view is a layer', async () => {
  const path = rawFile(
    [
      [5, blobOf(LINE_STRING, 0, 0, 1, 1), 'a'],
      [6, null, 'b'],
    ],
    `CREATE VIEW first AS SELECT shape, label FROM raw WHERE label = 'a';
     INSERT INTO gpkg_contents (table_name, data_type) VALUES ('first', 'features');
     INSERT INTO gpkg_geometry_columns VALUES ('first', 'shape', 'GEOMETRY', 4326, 0, 0)`,
  );
  const { back } = await roundTrip(await readLayer(`${path}:first`), 'b.gpkg');
  expect([wktsOf(back), await columnsOf(back)]).toEqual([['LINESTRING (0 0,1 1)'], { label: ['text', 'a'] }]);
});

test('true curves are made linear, with a warning', async () => {
  const layer = await readLayer(rawFile([[3, blobOf(CIRCULAR_STRING, 1, 0, 0, 1, -1, 0), 'arc']]));
  const { xy } = layer.shapes;
  expect(xy.length).toBeGreaterThan(80);
  for (let i = 0; i < xy.length; i += 2) expect(Math.hypot(xy[i], xy[i + 1])).toBeCloseTo(1, 9);
  expect(layer.warnings.join()).toMatch(/true curves, which were made linear/);
  expect([idsOf(layer), await columnsOf(layer)]).toEqual([[3], { label: ['text', 'arc'] }]);
});

test.each([0, -1])('the undefined CRS %i is none, and stays what it was', async (srsId) => {
  const layer = await readLayer(rawFile([], '', srsId));
  const { path } = await saved(layer, 'b.gpkg');
  expect(layer.crs).toBeUndefined();
  expect(readDatabase(path, (database) => database.get('SELECT srs_id FROM gpkg_contents'))).toEqual({ srs_id: srsId });
});

test.each([false, true])(
  'a write-ahead log is read, left alone, and not written over (viaGdal %s)',
  async (viaGdal) => {
    const live = join(tempFolder(), 'live.gpkg');
    const database = rawGeoPackage(live);
    database.exec('PRAGMA journal_mode = WAL');
    database.run('INSERT INTO raw VALUES (1, ?, ?)', [blobOf(LINE_STRING, 0, 0, 1, 1), 'only in the log']);
    const folder = tempFolder();
    const path = join(folder, 'open.gpkg');
    for (const suffix of ['', '-wal']) copyFileSync(live + suffix, path + suffix);
    database.close();

    const { back } = await roundTrip(await readLayer(path, { viaGdal }), 'b.gpkg');
    expect(await columnsOf(back)).toEqual({ label: ['text', 'only in the log'] });
    await expectRefusal(writeLayers(`${path}:new`, [{ layer: ROADS }], { overwrite: true }), /has it open/);
    expect(readdirSync(folder).sort()).toEqual(['open.gpkg', 'open.gpkg-wal']);
    const closed = await roundTrip(await readLayer(live, { viaGdal }), 'b.gpkg');
    expect(wktsOf(closed.back)).toEqual(['LINESTRING (0 0,1 1)']);
  },
);

test('the lock of another reader, or of a killed one, is no obstacle', async () => {
  const { path } = await saved(ROADS, 'a.gpkg');
  const other = openDatabase(path);
  other.get('SELECT * FROM gpkg_contents');
  expect(wktsOf(await readLayer(path))).toEqual(wktsOf(ROADS));
  other.close();
});

describe.each([false, true])('an existing GeoPackage (viaGdal %s)', (viaGdal) => {
  test('keeps its other layers and styles when a layer is added and replaced', async () => {
    const path = rawFile(
      [[1, null, 'kept']],
      "CREATE TABLE layer_styles (f_table_name, styleQML); INSERT INTO layer_styles VALUES ('roads', '<qgis/>')",
    );
    await writeLayers(`${path}:roads`, [{ layer: ROADS }], { viaGdal });
    await expectRefusal(writeLayers(`${path}:ROADS`, [{ layer: ROADS }]), /layer "ROADS" .* exists/);
    await writeLayers(`${path}:roads`, [{ layer: layerOf(['POINT (1 2)']) }], { overwrite: true, viaGdal });
    expect((await listLayers(path)).map(({ name, geometry }) => `${name} ${geometry}`)).toEqual([
      'raw none',
      'roads point',
    ]);
    expect(await columnsOf(await readLayer(`${path}:raw`))).toEqual({ label: ['text', 'kept'] });
    expect(readDatabase(path, (database) => database.all('SELECT styleQML FROM layer_styles'))).toEqual([
      { styleQML: '<qgis/>' },
    ]);
  });
});

test('a table that is no layer is never replaced', async () => {
  const path = rawFile([], 'CREATE TABLE notes (text)');
  await expectRefusal(writeLayers(`${path}:notes`, [{ layer: ROADS }], { overwrite: true }), /needs that name/);
});

test('the spatial index, three levels deep, is one that SQLite accepts and searches', async () => {
  const points = Array.from({ length: 3000 }, (_, i) => `POINT (${(i % 60) - 30.1} ${Math.floor(i / 60) + 0.1})`);
  const { path, folder } = await saved(layerOf([...points, null]), 'a.gpkg');
  const sql = `SELECT rtreecheck('rtree_sketch_geom') AS state, group_concat(id) AS found, (SELECT geom FROM sketch) AS geom
    FROM (SELECT id FROM rtree_sketch_geom WHERE maxx >= -28.1 AND minx <= -27.1 AND maxy >= 1.1 AND miny <= 1.1 ORDER BY id)`;
  await (
    await loadGdal()
  ).translate(path, join(folder, 'answer.geojson'), ['-f', 'GeoJSON', '-sql', sql, '-a_srs', 'EPSG:4326']);
  expect(await columnsOf(await readLayer(join(folder, 'answer.geojson')))).toEqual({
    state: ['text', 'ok'],
    found: ['text', '63,64'],
  });
});

test('a new GeoPackage has the permissions of any new file', async () => {
  const { path, beside } = await saved(ROADS, 'a.gpkg');
  writeFileSync(beside('.txt'), '');
  expect(statSync(path).mode).toBe(statSync(beside('.txt')).mode);
});

test('ids that do not rise give way to the order of the features', async () => {
  const { back, warnings } = await roundTrip({ ...ROADS, fid: (feature) => 9 - feature }, 'a.gpkg');
  expect([wktsOf(back), idsOf(back)]).toEqual([wktsOf(ROADS), [1, 2]]);
  expect(warnings).toMatch(/numbered afresh/);
});
