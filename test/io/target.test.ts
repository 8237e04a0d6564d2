import { existsSync, lstatSync, mkdirSync, readdirSync, symlinkSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { expect, test } from 'vitest';
import { loadGdal } from '../../core/io/gdal/driver.js';
import { checkTarget, listLayers, parseSpec, readLayer, writeLayers } from '../../core/io/index.js';
import { tempFolder } from '../support/folder.js';
import { expectRefusal, fileWith, layerOf, ROADS, roundTrip, saved, wktsOf } from './support.js';

const TWO = [
  { layer: ROADS, name: 'roads' },
  { layer: ROADS, name: 'rivers' },
];

test.each([
  ['map.gpkg:roads', 'map.gpkg', 'roads'],
  ['C:\\My maps\\map.gpkg', 'C:\\My maps\\map.gpkg', undefined],
  ['C:\\My maps\\map.GPKG:a:b', 'C:\\My maps\\map.GPKG', 'a:b'],
  ['12:30/köln.shp', '12:30/köln.shp', undefined],
  ['nc.gpkg:nc.gpkg', 'nc.gpkg', 'nc.gpkg'],
])('%s is split', (spec, path, layer) => {
  expect(parseSpec(spec)).toEqual({ path, layer });
});

test.each(['shp', 'gpkg', 'fgb'])('a path to a %s may have spaces, colons and accents', async (extension) => {
  const folder = join(tempFolder(), process.platform === 'win32' ? 'é 12' : 'é 12:30');
  mkdirSync(folder);
  const path = join(folder, `São Tomé #1?.${extension}`);
  await writeLayers(path, [{ layer: ROADS }]);
  expect(wktsOf(await readLayer(path))).toEqual(wktsOf(ROADS));
});

test('several layers go into one GeoPackage, of which one must then be named', async () => {
  const path = join(tempFolder(), 'a.gpkg');
  await writeLayers(path, TWO);
  expect((await listLayers(path)).map(({ spec }) => spec)).toEqual([`${path}:roads`, `${path}:rivers`]);
  await expectRefusal(readLayer(path), /has 2 layers: roads, rivers/);
  await expectRefusal(readLayer(`${path}:lakes`), /no layer "lakes". Name one of: roads, rivers/);
});

test('in a folder each layer keeps its format, and its name leads nowhere else', async () => {
  const folder = join(tempFolder(), 'new');
  const { back } = await roundTrip(ROADS, 'a.geojson');
  const { files } = await writeLayers(folder, [{ layer: back }, { layer: ROADS, name: '../b' }]);
  expect(files).toEqual([join(folder, 'a.geojson'), join(folder, '_._b.gpkg')]);
});

test('if one layer of several cannot be written, none is', async () => {
  const folder = join(tempFolder(), 'new');
  const mixed = { ...layerOf(['POINT (0 0)', 'LINESTRING (0 0,1 1)']), spec: 'mixed.shp' };
  await expectRefusal(writeLayers(folder, [TWO[0], { layer: mixed }]), /mixes/);
  expect(existsSync(folder)).toBe(false);
});

test.each([
  ['a.shp', ['a', 'b'], /2 layers .* holds one/],
  ['a.gpkg', ['a', 'A'], /Two layers would be called "A"/],
  ['a.shp:b', ['a'], /only a GeoPackage/],
  ['a.docx', ['a'], /Cannot tell a format/],
  ['missing/a.shp', ['a'], /does not exist/],
])('%s for %j is refused early', async (name, layers, message) => {
  await expectRefusal(checkTarget(join(tempFolder(), name), {}, layers), message);
});

test.each(['a.shp', 'a.gpkg', 'a.geojson', 'a.fgb'])('%s is replaced only on request', async (name) => {
  const path = fileWith(name, 'precious');
  await expectRefusal(writeLayers(path, [{ layer: ROADS }]), /exists.*--overwrite/);
  await writeLayers(path, [{ layer: ROADS }], { overwrite: true });
  expect(wktsOf(await readLayer(path))).toEqual(wktsOf(ROADS));
});

test('a lone companion counts as existing, and stale ones go with the old shapefile', async () => {
  const folder = tempFolder();
  for (const name of ['a.DBF', 'a.prj', 'a.qix', 'a.qml']) writeFileSync(join(folder, name), 'old');
  const write = (overwrite: boolean) =>
    writeLayers(join(folder, 'a.shp'), [{ layer: { ...ROADS, crs: undefined } }], { overwrite });
  await expectRefusal(write(false), /exists/);
  await write(true);
  expect(readdirSync(folder).sort()).toEqual(['a.cpg', 'a.dbf', 'a.qml', 'a.shp', 'a.shx']);
});

test('a CSV leaves the .prj of a shapefile of the same name alone', async () => {
  const { path, beside } = await saved(ROADS, 'a.shp');
  await writeLayers(beside('.csv'), [{ layer: ROADS }]);
  const other = { ...ROADS, crs: (await readLayer(fileWith('p.geojson', '{"type":"Point","coordinates":[0,0]}'))).crs };
  await expectRefusal(writeLayers(beside('.csv'), [{ layer: other }], { overwrite: true }), /a\.prj/);
  expect((await readLayer(path)).crs?.code).toBe('EPSG:32631');
});

test('an input is replaced only by a target that names it', async () => {
  const { back, folder, path } = await roundTrip(ROADS, 'a.shp');
  const overwrite = true;
  await expectRefusal(writeLayers(folder, [{ layer: back }], { overwrite }), /would replace the input/);
  await expectRefusal(
    writeLayers(folder, [{ layer: { ...back, spec: 'elsewhere/a.shp' } }], { overwrite, inputs: [path] }),
    /would replace the input/,
  );
  await writeLayers(path, [{ layer: back, keep: Uint8Array.of(1, 0, 1, 1, 1, 1) }], { overwrite });
  expect((await readLayer(path)).shapes.xy).toHaveLength(10);

  const map = join(folder, 'map.gpkg');
  await writeLayers(map, TWO);
  const roads = await readLayer(`${map}:roads`);
  await expectRefusal(writeLayers(map, [{ layer: roads }], { overwrite }), /would replace the input/);
  await writeLayers(`${map}:simple`, [{ layer: roads }]);
  await writeLayers(`${map}:roads`, [{ layer: roads }], { overwrite });
  expect((await listLayers(map)).map(({ name }) => name)).toEqual(['rivers', 'simple', 'roads']);
});

test('replacing one layer of a GeoPackage says that the others stay', async () => {
  const path = join(tempFolder(), 'a.gpkg');
  await writeLayers(path, TWO);
  const { warnings } = await writeLayers(path, [TWO[0]], { overwrite: true });
  expect(warnings).toEqual([`${path}: It keeps its other layers: rivers.`]);
});

test('a file that cannot keep its other layers is not replaced by one', async () => {
  const { path, beside } = await saved(ROADS, 'a.gpkg');
  await writeLayers(`${path}:more`, [{ layer: ROADS }]);
  await (await loadGdal()).translate(path, beside('.sqlite'), ['-f', 'SQLite']);
  await expectRefusal(
    writeLayers(beside('.sqlite'), [{ layer: ROADS }], { overwrite: true }),
    /2 layers, which would all be lost/,
  );
  const zip = fileWith('a.zip', 'several layers');
  await expectRefusal(
    checkTarget(zip, { overwrite: true, inputs: [`${zip}:roads`] }, ['roads']),
    /all its other layers/,
  );
});

test('of two exports into one GeoPackage at once, none is lost in silence', async () => {
  const { path } = await saved(ROADS, 'a.gpkg');
  const slow = { ...ROADS, table: async () => (await writeLayers(`${path}:first`, [{ layer: ROADS }]), ROADS.table()) };
  await expectRefusal(writeLayers(`${path}:second`, [{ layer: slow }]), /Another program wrote/);
  expect((await listLayers(path)).map(({ name }) => name)).toEqual(['sketch', 'first']);
});

test('a link stays a link', async () => {
  const { path, beside } = await saved(layerOf([null]), 'a.geojson');
  symlinkSync(path, beside('.json'));
  await writeLayers(beside('.json'), [{ layer: ROADS }], { overwrite: true });
  expect([lstatSync(beside('.json')).isSymbolicLink(), wktsOf(await readLayer(path))]).toEqual([true, wktsOf(ROADS)]);
});
