import { writeFileSync } from 'node:fs';
import { join } from 'node:path';
import fc from 'fast-check';
import { describe, expect, test } from 'vitest';
import { holdsTracks, readTracks, type TrackOptions } from '../../../core/io/tracks/index.js';
import { InputError } from '../../../core/model/errors.js';
import { tempFolder, writeGeoJson } from '../../support/folder.js';
import { pathTexts } from '../../support/shapes.js';
import { fileOf, GPX, layerFile, NOON, rowsOf, SHIPS } from './support.js';

const read = (name: string, content: string | Buffer, options?: TrackOptions) =>
  readTracks(fileOf(name, content), options);
const semicolons = SHIPS.replaceAll(',', ';').replaceAll('.', ',');

describe('a table of fixes', () => {
  test.each<[string, string | Buffer]>([
    ['as it stands', SHIPS],
    ['with semicolons and decimal commas', semicolons],
    ['with tabs, in UTF-16', Buffer.from(`\uFEFF${SHIPS.replaceAll(',', '\t').replaceAll('\n', '\r\n')}`, 'utf16le')],
    ['in Windows-1252', Buffer.from(SHIPS, 'latin1')],
    ['with every cell quoted', SHIPS.replace(/[^,\n]+/g, '"$&"')],
    ['with quoted decimal commas', SHIPS.replace(/(\d+)\.(\d+)/g, '"$1,$2"')],
    ['with spaces after its commas', SHIPS.replaceAll(',', ', ').replaceAll(' Æ', 'Æ').replaceAll(' Bo', 'Bo')],
    ['under a title and a sep line', `sep=;\nPositions, May 2024\n;;;;\n${semicolons}`],
    [
      'with empty rows, a row of units and a repeated header',
      SHIPS.replace('\n', '\n,,deg,deg,UTC\n\n,,,,\n').replace(/\n$/, `\n${SHIPS.split('\n')[0]}\n`),
    ],
    ['with carriage returns alone', SHIPS.replaceAll('\n', '\r')],
    [
      'under the names of Movebank',
      SHIPS.replace(/.*/, 'individual-local-identifier,name,location-lat,location-long,timestamp'),
    ],
    ['with units in its names', SHIPS.replace(/.*/, '# Track ID,name,Latitude (°),Longitude [deg],Date/Time (UTC)')],
    [
      'with the date apart from the time',
      SHIPS.replace('BaseDateTime', 'Datum,Uhrzeit').replaceAll('2024-05-01T', '01.05.2024,'),
    ],
  ])('%s', async (_, content) => {
    const layer = await read('ships.csv', content);
    expect(pathTexts(layer.shapes)).toEqual(['4.1 52.5, 4.2 52.5, 4.3 52.5', '3.5 51.25, 3.5 51.75']);
    expect([...(layer.time ?? [])]).toEqual([0, 60, 120, 0, 90].map((seconds) => NOON + seconds));
    expect(layer.crs?.code).toBe('EPSG:4326');
    expect((await rowsOf(layer))[0]).toEqual([244, 'Ægir', '2024-05-01T12:00:00Z', '2024-05-01T12:02:00Z']);
  });

  test('rows without a position or a time are left out, with a warning', async () => {
    const layer = await read(
      'a.csv',
      `${SHIPS}244,,NA,NA,2024-05-01T13:00\n244,,91,181,2024-05-01T13:00\n244,,52,4,\nExported today`,
    );
    expect(layer.time).toHaveLength(5);
    expect(layer.warnings.join()).toMatch(
      /2 rows without a position, the first on line 7.*2 rows without a position or a time/,
    );
  });

  test('options name columns that are not usual', async () => {
    const text = 'boat,leg,a,b,when\nx,1,500000,10,5\nx,2,500020,30,1\nx,1,500010,20,3\n';
    await expect(read('a.csv', text)).rejects.toThrow('--xy X,Y. Its fields are boat, leg, a, b, when.');
    const layer = await read('a.csv', text, { xy: 'a,b', time: 'WHEN', id: 'boat,leg', crs: 'EPSG:32631' });
    expect(pathTexts(layer.shapes)).toEqual(['500010 20, 500000 10', '500020 30, 500020 30']);
    expect(layer.crs?.code).toBe('EPSG:32631');
    await expect(read('a.csv', text, { xy: 'a,b' })).rejects.toThrow('--time, or give the points as --context');
    expect((await read('a.csv', text, { xy: 'a,b', id: 'boat' })).untimed).toContain('--time');
  });

  test('an id that only numbers the rows makes no tracks', async () => {
    const layer = await read('a.csv', 'id,x,y,t\n1,0,0,0\n2,5,0,1\n3,9,0,2\n');
    expect(pathTexts(layer.shapes)).toEqual(['0 0, 5 0, 9 0']);
    expect(layer.warnings.join()).toContain('--id');
  });

  test.each([
    [SHIPS.replace('52.5', 'north'), /line 2: "north" in LAT is not a number/],
    [SHIPS.replace('52.5', '152.5'), /line 2: "152.5" in LAT is not a latitude/],
    [SHIPS.replace('Bo', 'Bo, jr'), /line 3: it has 6 cells/],
    [SHIPS.replace('Ægir', '"two\nlines"').replace('51.75', '?'), /line 7: "\?" in LAT/],
    [SHIPS.replace('Bo', '"Bo'), /line 3: a quotation mark is not closed/],
    [SHIPS.replaceAll('2024-05-01T', '01/05/2024 '), /--date-order/],
    ['x,y,time\n0,0,23:59\n1,1,00:01\n', /pass midnight/],
    ['x,y,time\n,,1\n,,2\n', /No row .* has a position/],
    ['Dear reader,\nthis is a letter.\n', /holds no rows of coordinates/],
  ])('%j is refused', async (text, message) => {
    await expect(read('a.csv', text)).rejects.toThrow(message);
  });

  test('one with WKT is left to the reader of layers', async () => {
    expect(await holdsTracks(fileOf('a.csv', 'shape,x,y\n"LINESTRING (0 0, 1 1)",0,0\n'))).toBe(false);
    expect(await holdsTracks(fileOf('a.CSV', SHIPS.replace('Bo', 'Point (north)')))).toBe(true);
  });
});

describe('text of x y time', () => {
  test.each([
    '0 0 0\n10.5 0 5\n\n\n7 7 1\n8 8 2\n',
    '# two tracks\r\n  0\t0\t0\r\n  10,5\t0\t5\r\n\r\n7\t7\t1\r\n8\t8\t2',
    '# columns: x y t\n0 0 0\n10.5 0 5\n\n7 7 1\n8 8 2\n',
    '# y (m) x (m) t (s)\n0 0 0\n0 10.5 5\n\n7 7 1\n8 8 2\n',
    'date time x y knots\n1970-01-01 0:00 0 0 3\n1970-01-01 0:00:05 10.5 0 3\n\n1970-01-01 0:00:01 7 7 3\n1970-01-01 0:00:02 8 8 3',
    '0, 0, 0\n10.5, 0, 5\n\n7, 7, 1\n8, 8, 2\n',
    'x y t\n0 0 0\n10,5 0 5\n \n7 7 1\n8 8 2\n',
    '0 0 1970-01-01 00:00:00\n10.5 0 1970-01-01 00:00:05\n\n7 7 1970-01-01 00:00:01\n8 8 1970-01-01 00:00:02\n',
  ])('%j', async (text) => {
    const layer = await read('a.txt', text);
    expect(pathTexts(layer.shapes)).toEqual(['0 0, 10.5 0', '7 7, 8 8']);
    expect([...(layer.time ?? [])]).toEqual([0, 5, 1, 2]);
    expect(layer.crs).toBeUndefined();
  });

  test('degrees are recognised, and an axis order in doubt is pointed out', async () => {
    const text = '52.5001 4.1001 0\n52.5002 4.1003 1\n';
    const doubtful = await read('a.txt', text);
    expect(doubtful.crs?.code).toBe('EPSG:4326');
    expect(doubtful.warnings.join()).toMatch(/--crs.*--axis-order/);
    const settled = await read('a.txt', text, { axisOrder: 'yx', crs: 'EPSG:4326' });
    expect([pathTexts(settled.shapes), settled.warnings]).toEqual([['4.1001 52.5001, 4.1003 52.5002'], []]);
    await expect(read('a.txt', text.replaceAll(' 4.', ' 104.'))).rejects.toThrow('--axis-order yx');
    expect((await read('a.txt', text, { crs: 'none' })).crs).toBeUndefined();
  });

  test('more columns are named by number', async () => {
    const text = '7 0 0 0\n8 5 5 0\n7 1 1 1\n8 6 6 1\n';
    await expect(read('a.txt', text)).rejects.toThrow('--id 1 --xy 2,3 --time 4');
    expect(pathTexts((await read('a.txt', text, { id: '1', xy: '2,3', time: '4' })).shapes)).toEqual([
      '0 0, 1 1',
      '5 5, 6 6',
    ]);
  });
});

describe('GPX', () => {
  test('a track is a feature, and its segments are parts', async () => {
    const layer = await read('ride.gpx', Buffer.from(GPX, 'latin1'));
    expect(pathTexts(layer.shapes)).toEqual(['4.1 52.5, 4.2 52.5, 4.3 52.5', '5 53, 5 53']);
    expect([[...layer.shapes.featureStart], [...(layer.shapes.z ?? [])]]).toEqual([
      [0, 2],
      [1, 2, 3, 4, 4],
    ]);
    expect([...(layer.time ?? [])]).toEqual([0, 60, 120, 600, 600].map((seconds) => NOON + seconds));
    expect([(await rowsOf(layer))[0][0], layer.warnings]).toEqual(['Café & back', []]);
  });

  test('a point without a time is named, and a cut file is refused', async () => {
    expect((await read('a.gpx', GPX.replace(/<time>[^<]*12:01[^<]*<.time>/, ''))).untimed).toContain('line 7');
    await expect(read('a.gpx', GPX.slice(0, 400))).rejects.toThrow('is damaged');
  });
});

describe('a layer', () => {
  const lineWith = (properties: object) =>
    writeGeoJson(join(tempFolder(), 'a.geojson'), [
      {
        type: 'Feature',
        properties,
        geometry: {
          type: 'LineString',
          coordinates: [
            [0, 0],
            [30, 0],
            [30, 10],
          ],
        },
      },
    ]);
  const timesOf = async (file: string, options?: TrackOptions) => [...((await readTracks(file, options)).time ?? [])];

  test('of lines has its time in M, in Z or in fields', async () => {
    const both = await layerFile(['LINESTRING (0 0 9 1, 1 1 10 5)']);
    expect([await timesOf(both), await timesOf(both, { time: 'z' })]).toEqual([
      [1, 5],
      [9, 10],
    ]);
    expect(await timesOf(await layerFile(['LINESTRING (0 0 3, 1 1 4)']))).toEqual([3, 4]);
    expect(await timesOf(lineWith({ times: [1, 2, 4] }))).toEqual([1, 2, 4]);
    expect(
      await timesOf(lineWith({ at: '2024-05-01T12:00Z, 2024-05-01T12:00Z, 2024-05-01T12:01Z' }), { time: 'at' }),
    ).toEqual([NOON, NOON, NOON + 60]);
    expect(await timesOf(lineWith({ a: 100, b: 140 }), { time: 'a,b' })).toEqual([100, 130, 140]);
  });

  test('of lines says why it has no time', async () => {
    expect((await readTracks(await layerFile(['LINESTRING (0 0 4, 1 1 3)']))).untimed).toContain('--time z');
    expect((await readTracks(await layerFile(['LINESTRING M (0 0 4, 1 1 5, 2 2 3)']))).untimed).toContain(
      'feature 1, vertex 3',
    );
    await expect(readTracks(lineWith({ at: [1, 2] }), { time: 'at' })).rejects.toThrow('each of the 3 vertices');
    await expect(readTracks(lineWith({}), { time: 'm' })).rejects.toThrow('has no M');
  });

  test('of points is grouped and put in order', async () => {
    const file = await layerFile(['POINT (1 1)', 'POINT (5 5)', null, 'POINT (0 0)', 'POINT (6 6)'], {
      boat: ['a', 'b', 'a', 'a', 'b'],
      seen: ['12:01', '12:00', '12:02', '12:00', '12:05'].map((clock) => `2024-05-01T${clock}:00Z`),
    });
    const layer = await readTracks(file, { id: 'boat', time: 'seen' });
    expect(pathTexts(layer.shapes)).toEqual(['0 0, 1 1', '5 5, 6 6']);
    expect([...(layer.shapes.m ?? [])]).toEqual([NOON, NOON + 60, NOON, NOON + 300]);
    await expect(readTracks(file, { id: 'ship' })).rejects.toThrow('no such field. Its fields are boat, seen.');
  });
});

test.each([
  ['a.csv', SHIPS],
  ['a.txt', '0 0 0\n1.5 2 10:00\n\n3 4 5\n'],
  ['a.gpx', GPX],
])('a damaged %s is read or refused with a message', async (name, text) => {
  const file = join(tempFolder(), name);
  const edit = fc.tuple(
    fc.nat(text.length),
    fc.nat(12),
    fc.constantFrom('', '"', '\n', ',', ';', ' ', '<', '1e999', '\0', '-'),
  );
  const property = fc.asyncProperty(fc.array(edit, { minLength: 1, maxLength: 5 }), async (edits) => {
    writeFileSync(
      file,
      edits.reduce((sum, [at, length, put]) => sum.slice(0, at) + put + sum.slice(at + length), text) + ' ',
    );
    const layer = await readTracks(file).catch((error) => void expect(error).toBeInstanceOf(InputError));
    if (layer) expect([...layer.shapes.xy, ...(layer.time ?? [])].every(Number.isFinite)).toBe(true);
    if (layer) await rowsOf(layer);
  });
  await fc.assert(property, { seed: 1, numRuns: 120 });
});
