import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { expect, test } from 'vitest';
import { readLayer } from '../../../core/io/index.js';
import { readTracks, writeTracks, type TrackOptions } from '../../../core/io/tracks/index.js';
import { tautlineJson } from '../../support/command.js';
import { tempFolder } from '../../support/folder.js';
import { pathTexts } from '../../support/shapes.js';
import { fileOf, GPX, layerFile, NOON, rowsOf, SHIPS } from './support.js';

/** Writes a file's tracks without their second vertex. */
async function thinned(source: string, name: string, options: TrackOptions = {}) {
  const layer = await readTracks(source, options);
  const target = join(tempFolder(), name);
  const keep = Uint8Array.from({ length: layer.shapes.xy.length / 2 }, (_, v) => Number(v !== 1));
  const { warnings } = await writeTracks(target, [{ layer, keep }], options);
  return { target, warnings, text: readFileSync(target, 'utf8') };
}

test('CSV gets its kept rows as they were written, in their order', async () => {
  const text = `Report\n${SHIPS.replaceAll(',', ';').replaceAll('.', ',').replace('Bo', '"B;o"')}`.replaceAll(
    '\n',
    '\r\n',
  );
  expect((await thinned(fileOf('a.csv', text), 'b.csv')).text).toBe(text.replace(/.*4,2.*\r\n/, ''));
});

test('text in a kept row does not become a formula', async () => {
  const { text, warnings } = await thinned(
    fileOf('a.csv', SHIPS.replace('Bo', '=1+1').replaceAll('3.5', '-3.5')),
    'b.csv',
  );
  expect(text).toContain("\n311,'=1+1,51.25,-3.5,");
  expect(warnings).toEqual([expect.stringContaining('formula')]);
});

test('text keeps the blank lines between its tracks, and other formats get a number for them', async () => {
  const source = fileOf('a.txt', '0 0 0\n1.0 0 1\n2.0  0 2\n\n5 5 0\n6 6 1\n');
  expect((await thinned(source, 'b.txt')).text).toBe('0 0 0\n2.0  0 2\n\n5 5 0\n6 6 1\n');
  const rows = await readLayer((await thinned(source, 'b.gpkg', { write: 'rows' })).target);
  expect((await rows.table()).fields.map(({ name }) => name)).toEqual(['track', 'x', 'y', 'time']);
  expect(await rowsOf(rows)).toEqual([
    [1, 0, 0, 0],
    [1, 2, 0, 2],
    [2, 5, 5, 0],
    [2, 6, 6, 1],
  ]);
});

test('GPX loses its dropped points and nothing else', async () => {
  const { text } = await thinned(fileOf('a.gpx', Buffer.from(GPX, 'latin1')), 'b.gpx');
  expect(text).toBe(GPX.replace(/.*lon="4.2".*\n/, '').replace('ISO-8859-1', 'UTF-8'));
});

test.each(['b.gpkg', 'b.shp', 'b.geojson', 'b.gpx', 'b.txt', 'b.csv'])(
  'fixes written as lines to %s read back with their times',
  async (name) => {
    const layer = await readTracks((await thinned(fileOf('a.csv', SHIPS), name, { write: 'lines' })).target);
    expect(pathTexts(layer.shapes)).toEqual(['4.1 52.5, 4.3 52.5', '3.5 51.25, 3.5 51.75']);
    expect([...(layer.time ?? [])]).toEqual([NOON, NOON + 120, NOON, NOON + 90]);
  },
);

test('the kept rows of a layer of points are whole', async () => {
  const source = await layerFile(['POINT (0 0)', 'POINT (1 0)', 'POINT (2 0)'], {
    time: ['0', '1', '2'],
    note: ['a', 'b', 'c'],
  });
  const rows = await readLayer((await thinned(source, 'b.gpkg', { write: 'rows' })).target);
  expect([pathTexts(rows.shapes), await rowsOf(rows)]).toEqual([
    ['0 0', '2 0'],
    [
      ['0', 'a'],
      ['2', 'c'],
    ],
  ]);
});

test('a field of times is thinned with its line, which has no rows to write', async () => {
  const source = await layerFile(['LINESTRING (0 0, 1 0, 2 0)'], { times: ['[5,6,7]'] });
  expect(await rowsOf(await readLayer((await thinned(source, 'b.gpkg')).target))).toEqual([['[5,7]']]);
  await expect(thinned(source, 'b.gpkg', { write: 'rows' })).rejects.toThrow('--write rows needs fixes');
});

test('nothing is overwritten unasked', async () => {
  const source = fileOf('a.gpx', GPX);
  await expect(writeTracks(source, [{ layer: await readTracks(source) }])).rejects.toThrow('--overwrite');
});

test('the command keeps a change of speed under sed, and drops it without', async () => {
  const source = fileOf('a.csv', 'x,y,time\n0,0,0\n10,0,10\n20,0,20\n500,0,30\n');
  const kept = async (...options: string[]) => {
    const target = join(tempFolder(), 'b.csv');
    await tautlineJson(['simplify', source, '-o', target, '--tolerance', 5, ...options]);
    return readFileSync(target, 'utf8');
  };
  expect(await kept('--measure', 'sed')).toBe('x,y,time\n0,0,0\n20,0,20\n500,0,30\n');
  expect(await kept()).toBe('x,y,time\n0,0,0\n500,0,30\n');
});

test('in GeoJSON the times are an array, and stay one', async () => {
  const once = await thinned(fileOf('a.txt', '0 0 5\n1 0 6\n2 0 7\n3 0 8\n'), 'b.geojson');
  expect(JSON.parse(once.text).features[0].properties.times).toEqual([5, 7, 8]);
  expect(JSON.parse((await thinned(once.target, 'c.geojson')).text).features[0].properties.times).toEqual([5, 8]);
});
