import { readdirSync, readFileSync, renameSync, rmSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import iconv from 'iconv-lite';
import * as oracle from 'shapefile';
import { describe, expect, onTestFinished, test } from 'vitest';
import { listLayers, readLayer } from '../../core/io/index.js';
import { SHAPEFILE_BYTES } from '../../core/io/shapefile/write.js';
import { columnsOf, editFile, expectRefusal, idsOf, layerOf, ROADS, roundTrip, saved, wktsOf } from './support.js';

const LINE = 'LINESTRING (0 0,1 1)';
const square = (x: number, y: number, size: number) =>
  `(${x} ${y},${x} ${y + size},${x + size} ${y + size},${x + size} ${y},${x} ${y})`;
const turned = (ring: string) => `(${ring.slice(1, -1).split(',').reverse()})`;

/** A polygon shapefile of one feature whose rings stand exactly as given. */
async function withRings(...rings: string[]) {
  const { path } = await saved(layerOf([`MULTILINESTRING (${rings})`]), 'a.shp');
  editFile(path, (bytes) => (bytes[32] = bytes[108] = 5));
  return path;
}

test('another reader sees the same features', async () => {
  const layer = layerOf(['POLYGON ((0 0,9 0,0 9,0 0),(1 1,1 2,2 1,1 1))', null], {
    name: ['text', 'Åby', 'b'],
    size: ['real', 1e-20, null],
  });
  const { path, beside } = await saved(layer, 'a.shp');
  const { features } = await oracle.read(path, beside('.dbf'), { encoding: 'utf-8' });
  expect(features.map(({ properties }) => properties)).toEqual([
    { name: 'Åby', size: 1e-20 },
    { name: 'b', size: null },
  ]);
  expect(features.map(({ geometry }) => JSON.stringify(geometry?.coordinates))).toEqual([
    '[[[0,0],[0,9],[9,0],[0,0]],[[1,1],[2,1],[1,2],[1,1]]]',
    undefined,
  ]);
});

describe('rings', () => {
  const [shell, hole, island, apart] = [square(0, 0, 10), turned(square(1, 1, 8)), square(3, 3, 2), square(20, 0, 5)];

  test.each([false, true])('holes go behind their shells (viaGdal %s)', async (viaGdal) => {
    const layer = await readLayer(await withRings(shell, apart, island, hole), { viaGdal });
    expect(wktsOf(layer)).toEqual([`MULTIPOLYGON ((${shell},${hole}),(${apart}),(${island}))`]);
    expect(layer.warnings).toEqual([]);
  });

  test.each([
    ['all the wrong way', [turned(shell), turned(hole)]],
    ['a hole like its shell', [shell, turned(hole)]],
    ['a lone shell', [turned(shell)]],
  ])('wound wrongly: %s', async (_, rings) => {
    const layer = await readLayer(await withRings(...rings));
    expect(wktsOf(layer)).toEqual([`POLYGON (${rings})`]);
    expect(layer.warnings.join()).toMatch(/wound the wrong way in 1 feature/);
  });

  test('a hole that touches its shell is a hole, and an island in a bay is not', async () => {
    const bay = '(0 0,0 10,10 10,10 8,2 8,2 2,10 2,10 0,0 0)';
    const [touching, inBay] = ['(0 0,1 3,0.5 4,0 0)', square(5, 4, 1)];
    const layer = await readLayer(await withRings(bay, inBay, touching));
    expect(wktsOf(layer)).toEqual([`MULTIPOLYGON ((${bay},${touching}),(${inBay}))`]);
  });

  test('hundreds of holes find their own shells', async () => {
    const shells = Array.from({ length: 150 }, (_, i) => square(10 * i, 0, 8));
    const holes = shells.map((_, i) => turned(square(10 * i + 1, 1, 2)));
    const layer = await readLayer(await withRings(...holes, ...shells));
    expect(wktsOf(layer)).toEqual([`MULTIPOLYGON (${shells.map((ring, i) => `(${ring},${holes[i]})`)})`]);
  });

  test('an open ring is closed', async () => {
    const layer = await readLayer(await withRings('(0 0,0 9,9 0)'));
    expect(wktsOf(layer)).toEqual(['POLYGON ((0 0,0 9,9 0,0 0))']);
    expect(layer.warnings.join()).toMatch(/closed 1 open ring/);
  });
});

describe('companions', () => {
  test.each(['.shx', '.dbf', '.prj'].flatMap((extension) => [[extension, false] as const, [extension, true] as const]))(
    '%s may be missing (viaGdal %s)',
    async (extension, viaGdal) => {
      const { path, beside, folder } = await saved(ROADS, 'a.shp');
      rmSync(beside(extension));
      const layer = await readLayer(path, { viaGdal });
      expect(wktsOf(layer)).toEqual(wktsOf(ROADS));
      expect(await columnsOf(layer)).toEqual(extension === '.dbf' ? {} : await columnsOf(ROADS));
      expect(layer.crs?.code).toBe(extension === '.prj' ? undefined : 'EPSG:32631');
      expect(readdirSync(folder)).toHaveLength(4);
    },
  );

  test('extensions may be in any case', async () => {
    const { beside, folder } = await saved(ROADS, 'a.shp');
    for (const extension of ['.shp', '.dbf', '.prj']) renameSync(beside(extension), beside(extension.toUpperCase()));
    const layer = await readLayer(join(folder, 'a.SHP'));
    expect([await columnsOf(layer), layer.crs?.code]).toEqual([await columnsOf(ROADS), 'EPSG:32631']);
  });

  test('the .shx decides which records count, and in what order', async () => {
    const { path, beside } = await saved(ROADS, 'a.shp');
    editFile(beside('.shx'), (bytes) =>
      Buffer.concat([bytes.subarray(0, 100), bytes.subarray(108), bytes.subarray(100, 108)]),
    );
    expect(wktsOf(await readLayer(path))).toEqual(wktsOf(ROADS).reverse());
  });

  test('a deleted row takes its shape with it', async () => {
    const { path, beside } = await saved(ROADS, 'a.shp');
    editFile(beside('.dbf'), (bytes) => bytes.write('*', bytes.readUInt16LE(8)));
    const layer = await readLayer(path);
    expect([idsOf(layer), wktsOf(layer)]).toEqual([[1], wktsOf(ROADS).slice(1)]);
    expect(await listLayers(path)).toEqual([{ name: 'a', spec: path, geometry: 'line', features: 1 }]);
    expect((await columnsOf((await roundTrip(layer, 'b.shp')).back)).name).toEqual(['text', 'Zürich']);
  });

  test('a .dbf of another shapefile is refused', async () => {
    const [{ path, beside }, other] = [await saved(ROADS, 'a.shp'), await saved(layerOf([LINE]), 'a.shp')];
    renameSync(other.beside('.dbf'), beside('.dbf'));
    await expectRefusal(readLayer(path), /has 2 shapes, but its .dbf has 1 row\b/);
  });

  test('attributes that changed since the shapes were read are not paired with them', async () => {
    const { back, beside } = await roundTrip(ROADS, 'a.shp');
    editFile(beside('.dbf'), (bytes) => Buffer.concat([bytes, Buffer.of(0)]));
    await expectRefusal(saved(back, 'b.shp'), /has changed since it was read/);
  });
});

describe('code pages', () => {
  async function encoded(text: string, encoding: string, { cpg = '', language = 0 }) {
    const { path, beside } = await saved(layerOf([LINE], { name: ['text', '#'.repeat(20)] }), 'a.shp');
    editFile(beside('.dbf'), (bytes) => {
      bytes[29] = language;
      iconv.encode(text.padEnd(20), encoding).copy(bytes, bytes.indexOf('#'.repeat(20)), 0, 20);
    });
    if (cpg) writeFileSync(beside('.cpg'), cpg);
    else rmSync(beside('.cpg'));
    return path;
  }

  test.each([
    ['臺北', 'big5', { cpg: 'Big-5' }],
    ['Łódź', 'cp1250', { cpg: '1250\r\n', language: 0x57 }],
    ['Москва', 'cp1251', { cpg: 'ANSI 1251' }],
    ['Łódź', 'iso-8859-2', { cpg: '88592' }],
    ['北京', 'gbk', { language: 0x7a }],
    ['Köln', 'cp850', { language: 0x02 }],
    ['Köln €', 'utf8', {}],
  ])('%s in %s', async (text, encoding, marks) => {
    const layer = await readLayer(await encoded(text, encoding, marks));
    expect([await columnsOf(layer), layer.warnings]).toEqual([{ name: ['text', text] }, []]);
  });

  test('a guess is announced', async () => {
    const layer = await readLayer(await encoded('Köln €', 'cp1252', {}));
    expect(await columnsOf(layer)).toEqual({ name: ['text', 'Köln €'] });
    expect(layer.warnings.join()).toMatch(/Windows-1252.*--encoding/);
  });

  test('an encoding that is given wins, and is noted beside a copy', async () => {
    const path = await encoded('Москва', 'koi8-r', { cpg: 'UTF-8' });
    const copy = await roundTrip(await readLayer(path, { encoding: 'koi8-r' }), 'b.shp');
    expect(await columnsOf(copy.back)).toEqual({ name: ['text', 'Москва'] });
    expect(readFileSync(copy.beside('.dbf'))).toEqual(readFileSync(path.replace('.shp', '.dbf')));
    await expectRefusal(readLayer(path, { encoding: 'klingon' }), /"klingon" is unknown/);
  });
});

describe('what a shapefile cannot hold', () => {
  test('long names, long text and types are named', async () => {
    const layer = layerOf([LINE], {
      population_2010: ['integer', 1],
      population_2020: ['integer', 2],
      note: ['text', 'é'.repeat(200)],
      open: ['boolean', true],
      seen: ['datetime', '2020-06-04T12:30:00.500Z'],
      photo: ['blob', Uint8Array.of(0, 255)],
    });
    const { back, warnings } = await roundTrip(layer, 'a.shp');
    expect(await columnsOf(back)).toEqual({
      population: ['integer', 1],
      populati_1: ['integer', 2],
      note: ['text', 'é'.repeat(127)],
      open: ['integer', 1],
      seen: ['text', '2020/06/04 12:30:00.500+00'],
      photo: ['text', '00FF'],
    });
    for (const name of ['population_2010', 'population_2020', 'note', 'open', 'seen', 'photo'])
      expect(warnings).toContain(`"${name}"`);
  });

  test('dates and the widest numbers come through', async () => {
    const columns = {
      day: ['date', '1999-12-31'],
      most: ['integer64', -9223372036854775808n],
      tiny: ['real', 1e-300 / 7],
    } as const;
    const { back, warnings } = await roundTrip(layerOf([LINE], columns as never), 'a.shp');
    expect([await columnsOf(back), warnings]).toEqual([columns, '']);
  });

  test('points among lines are refused', async () => {
    await expectRefusal(saved(layerOf([LINE, 'POINT (1 1)']), 'a.shp'), /mixes points, lines or polygons/);
  });

  test('2 GB is a warning, and 4 GB a refusal', async () => {
    const real = { ...SHAPEFILE_BYTES };
    onTestFinished(() => void Object.assign(SHAPEFILE_BYTES, real));
    SHAPEFILE_BYTES.portable = 200;
    expect((await saved(ROADS, 'a.shp')).warnings).toMatch(/over 2 GB/);
    SHAPEFILE_BYTES.most = 200;
    await expectRefusal(saved(ROADS, 'a.shp'), /4 GB/);
  });
});

test('measures that only stand for none are no M', async () => {
  const { back } = await roundTrip(layerOf(['LINESTRING ZM (0 0 1 -1e39,1 1 2 -1e39)']), 'a.shp');
  expect(wktsOf(back)).toEqual(['LINESTRING Z (0 0 1,1 1 2)']);
});
