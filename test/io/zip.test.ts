import { readdirSync, readFileSync } from 'node:fs';
import { join } from 'node:path';
import { zipSync } from 'fflate';
import { expect, test } from 'vitest';
import { listLayers, readLayer } from '../../core/io/index.js';
import { columnsOf, editFile, expectRefusal, fileWith, ROADS, saved, wktsOf } from './support.js';

/** The files of ROADS in a format, under a name for the zip. */
async function members(prefix: string, extension = 'shp') {
  const { folder } = await saved(ROADS, `a.${extension}`);
  return Object.fromEntries(
    readdirSync(folder).map((name) => [prefix + name.slice(1), readFileSync(join(folder, name))]),
  );
}

test('a shapefile in a folder is found, among the litter of a Mac and notes', async () => {
  const litter = { '__MACOSX/export/._väg.shp': Buffer.from('x'), 'fields.csv': Buffer.from('name,meaning') };
  const layer = await readLayer(fileWith('a.zip', zipSync({ ...(await members('export/väg')), ...litter })));
  expect([layer.name, wktsOf(layer), await columnsOf(layer)]).toEqual(['väg', wktsOf(ROADS), await columnsOf(ROADS)]);
});

test('several layers need a name, and those that share one are told by their folders', async () => {
  const path = fileWith(
    'a.zip',
    zipSync({ ...(await members('2020/roads')), ...(await members('2024/roads')), ...(await members('more', 'gpkg')) }),
  );
  const layers = await listLayers(path);
  expect(layers.map(({ name }) => name)).toEqual(['2020/roads', '2024/roads', 'sketch']);
  for (const { spec } of layers) expect(wktsOf(await readLayer(spec))).toEqual(wktsOf(ROADS));
  await expectRefusal(readLayer(path), /has 3 layers: 2020\/roads, /);
});

test('a KMZ is a zip', async () => {
  expect((await readLayer(fileWith('a.kmz', zipSync(await members('doc', 'kml'))))).shapes.xy).toHaveLength(12);
});

test('a message names the file by its place in the zip', async () => {
  const files = await members('roads');
  const path = fileWith('a.zip', zipSync({ ...files, 'roads.shp': files['roads.shp'].subarray(0, 150) }));
  await expectRefusal(readLayer(path), /a\.zip.roads\.shp is damaged: it is cut short/);
});

test('a changed byte, a name that leads outside and a false size are refused', async () => {
  const files = await members('roads');
  const changed = fileWith('a.zip', zipSync(files, { level: 0 }));
  editFile(changed, (bytes) => bytes.write('X', bytes.indexOf('Zürich')));
  await expectRefusal(readLayer(changed), /fails its checksum/);
  await expectRefusal(
    readLayer(fileWith('a.zip', zipSync({ ...files, '../out.txt': Buffer.of(1) }))),
    /cannot be unzipped/,
  );
  const understated = fileWith('a.zip', zipSync({ 'a.shp': new Uint8Array(1e6) }));
  editFile(understated, (bytes) => bytes.writeUInt32LE(10, bytes.indexOf('PK\x01\x02') + 24));
  await expectRefusal(readLayer(understated), /cannot be unzipped/);
});

test('a zip that would unzip past the limit is refused before any of it is', async () => {
  const path = fileWith(
    'a.zip',
    zipSync(Object.fromEntries([...'abcde'].map((name) => [`${name}.shp`, new Uint8Array(9)]))),
  );
  editFile(path, (bytes) => {
    for (let at = bytes.indexOf('PK\x01\x02'); at >= 0; at = bytes.indexOf('PK\x01\x02', at + 1))
      bytes.writeUInt32LE(4e9, at + 24);
  });
  await expectRefusal(readLayer(path), /past the limit of 16 GB when unzipped/);
});
